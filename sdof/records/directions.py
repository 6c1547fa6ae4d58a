"""The many names of the three directions."""

import re

from sdof.records.trace import plain

_JAPANESE = {"南北": "NS", "東西": "EW", "上下": "UD", "鉛直": "UD"}
_WITHIN_TEXT = re.compile(rf"(?i)(?<![a-z])(?:N-?S|E-?W|U-?D)[12]?(?![a-z\d])|{'|'.join(_JAPANESE)}")
# Letters, words, azimuths and SEED channel codes, which name a direction only when they stand alone.
_WHOLE_LABEL = {
    "NS": r"0+|360|180|N|S|NORTH(?:SOUTH)?|[BHE][HLNG]N",
    "EW": r"0?90|270|E|W|EAST(?:WEST)?|[BHE][HLNG]E",
    "UD": r"U|Z|UP(?:DOWN)?|DWN|DOWN|V|VERT?|VERTICAL|[BHE][HLNG]Z",
}


def direction_in(text: str) -> str:
    """NS, EW or UD, with KiK-net's 1 or 2, where the text spells one out; otherwise nothing."""
    found = _WITHIN_TEXT.search(text)
    return _JAPANESE.get(found[0], plain(found[0])) if found else ""


def axis_names(label: str) -> tuple[str, ...]:
    """NS, EW or UD, where a label such as N, 090 or HNZ lies along one of them."""
    return tuple(axis for axis, pattern in _WHOLE_LABEL.items() if re.fullmatch(pattern, plain(label)))


def axis_asked_for(component: str) -> str:
    """NS, EW or UD for the user's 南北, N or up. An azimuth or a channel code asks for itself alone."""
    if plain(component) in ("N", "NORTH", "E", "EAST", "U", "UP", "Z", "VERTICAL"):
        return axis_names(component)[0]
    return "" if component.isascii() else direction_in(component)
