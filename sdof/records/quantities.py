"""The units and the quantities that a piece of text names."""

import re
import unicodedata

from sdof.units import GAL, GRAVITY

SPECTRUM = "a spectrum"
NUMBER = r"[-+]?(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d{1,3})?"
ACCELERATION = re.compile(r"(?i)(?<![a-z])acc|加速度")

_LENGTHS = {"m": 1.0, "cm": 0.01, "mm": 0.001, "um": 1e-6, "μm": 1e-6, "nm": 1e-9}
_LENGTHS |= {"in": 0.0254, "inch": 0.0254, "ft": 0.3048}
_LENGTH = rf"(?<![a-z])({'|'.join(_LENGTHS)})"
_SECOND = r"s(?:ec(?:ond)?)?"
_LENGTH_PER_SECOND_SQUARED = re.compile(
    rf"{_LENGTH}(?:\s*[/_]\s*\(?{_SECOND}(?:\s*(?:\^|\*\*)?\s*2|[/*_]?{_SECOND})|[ .·*]?s\^?-2|p?s2)"
    r"(?![a-z\d])"
)
_GAL = re.compile(r"(?<![a-z])gals?(?![a-z])|ガル")
# A lone letter is a unit only where one is expected.
_G = re.compile(
    r"(?:[(\[]|(?<![a-z])(?:units?(?: of| are| is)?|in|acc[a-z.]*)[\s:=,_/]+"
    r"|単位[\s:=]*|\d\s*|^)\s*"
    r"(mg|%\s?g|g)(?:'?s)?(?![a-z\d-])"
)
_G_FACTORS = {"g": GRAVITY, "mg": GRAVITY / 1000, "%g": GRAVITY / 100}
# Such as 0.1 gal, g/10 or ×10^-3: which way the factor goes is anybody's guess.
_MULTIPLIER = re.compile(
    r"[x×*]\s*10|10\s*(?:\^|\*\*)|1/10|(?:g|gal|s2|s\^2|\))\s*[/*x×]\s*\d|\d\s*\*?\s*(?:gal|[cm]*m/s|g\b)"
)

_SPEED = rf"(?:(?<![a-z])kine(?![a-z])|カイン|{_LENGTH}\s*/\s*{_SECOND}\b)"
VELOCITY_WORD = r"(?<![a-z])(?:veloc[a-z]*|vel(?![a-z]))|(?<!加)速度"
DISPLACEMENT_WORD = r"(?<![a-z])dis(?:p[a-z]*|\.)|変位"
_OTHER_QUANTITIES = {
    SPECTRUM: r"spectr|スペクトル|period|周期|freq|振動数|周波数|fourier|フーリエ|fft|^\W*f?\W*hz\W*$"
    r"|(?<![a-z])(?:p?s[av]|sd)(?![a-z])",
    "velocity": rf"{VELOCITY_WORD}|{_SPEED}",
    "displacement": rf"{DISPLACEMENT_WORD}|(?:[(\[]|units?(?: of)?[\s:=]+)[cm]?m(?:[)\]]|[\s.,]*$)",
}
# Vs=400m/s, 50 kine, Height (m): 12. A unit that has a figure of its own is not the unit of the samples.
_UNIT_OF_A_FIGURE = re.compile(
    rf"(?<![\d.])[1-9][\d.]*\s*{_SPEED}"
    rf"|[(\[](?:{_SPEED}|[cm]?m)[)\]](?:\s*[:=]\s*{NUMBER}|[\s,;\"]+{NUMBER}(?=\s*(?:$|[,;\"])))"
)


def units_in(text: str) -> set[float]:
    """m/s² for each acceleration unit that the text names."""
    text = unicodedata.normalize("NFKC", text).lower().strip()
    found = {_LENGTHS[length] for length in _LENGTH_PER_SECOND_SQUARED.findall(text)}
    found |= {_G_FACTORS[unit.replace(" ", "")] for unit in _G.findall(text)}
    return found | {GAL} if _GAL.search(text) else found


def stated_unit(text: str) -> float | None:
    """The one plain acceleration unit that the text names."""
    units = units_in(text)
    return units.pop() if len(units) == 1 and not has_multiplier(text) else None


def has_multiplier(text: str) -> bool:
    return bool(_MULTIPLIER.search(text.lower()))


def has_own_figure(text: str) -> bool:
    """Whether the text gives the value of a speed or a length."""
    return bool(_UNIT_OF_A_FIGURE.search(_without_acceleration_units(text)))


def other_quantities(text: str) -> list[str]:
    """What the text names that is not an acceleration history."""
    rest = _UNIT_OF_A_FIGURE.sub(" ", _without_acceleration_units(text))
    return [name for name, pattern in _OTHER_QUANTITIES.items() if re.search(pattern, rest)]


def other_quantity(text: str) -> str | None:
    return next(iter(other_quantities(text)), None)


def _without_acceleration_units(text: str) -> str:
    return _LENGTH_PER_SECOND_SQUARED.sub(" ", text.lower())
