"""What free-form header lines and column headings say about unit, step, count and peak."""

import re
from dataclasses import dataclass
from typing import cast

from sdof.errors import InputError
from sdof.motion.motion import Location
from sdof.records.trace import Lines, StatedPeak
from sdof.units import GAL, GRAVITY

NUMBER = r"[-+]?(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d{1,3})?"

_LENGTHS = {"m": 1.0, "cm": 0.01, "mm": 0.001, "in": 0.0254, "inch": 0.0254, "ft": 0.3048}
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

_ACCELERATION = re.compile(r"(?<![a-z])acc|加速度")
_OTHER_QUANTITIES = {
    "a spectrum": r"spectr|スペクトル|period|周期|freq|振動数|周波数|(?<![a-z])(?:p?s[av]|sd)(?![a-z])",
    "velocity": rf"(?<![a-z])(?:veloc|(?:vel|kine)(?![a-z]))|(?<!加)速度|{_LENGTH}\s*/\s*{_SECOND}\b",
    "displacement": r"(?<![a-z])dis(?:p|\.)|変位|(?:[(\[]|units?(?: of)?[\s:=]+)[cm]?m(?:[)\]]|[\s.,]*$)",
}
_UNIT_STATEMENT = re.compile(r"(?<![a-z])units?(?![a-z])|単位")
_PEAK_STATEMENT = re.compile(r"(?<![a-z])pga|(?:peak|max)[a-z.]*[\s_]*(?:ground )?acc|最大加速度|(?<![a-z])amax")

_IS = r"[\s:=,;\"]*"
STEP_LABEL = (
    r"(?:(?<![a-z])(?:dt|delta[ _]?t|time[ _]?(?:step|increment|interval)"
    r"|sampl(?:e|ing)[ _](?:interval|period)|(?:spacing|intervals) of)"
    r"|δt|時間刻み|時間間隔|刻み時間|サンプリング間隔)(?:_s|\s*[(\[](?:s|sec|秒)[)\]])?"
)
_STEP = re.compile(rf"{STEP_LABEL}{_IS}({NUMBER})\s*(ms(?:ec)?\b)?")
_RATE = re.compile(
    rf"(?:sampl(?:e|ing)[ _]?(?:rate|freq[a-z.]*)|サンプリング周波数)\s*(?:[(\[]hz[)\]])?"
    rf"{_IS}({NUMBER})(?![\d.]|\s*k)"
)
_COUNT = re.compile(
    rf"(?:(?<![a-z])(?:npts|ndata|(?:number|no\.?) of (?:data )?(?:points|samples))|データ[個点]?数)"
    rf"{_IS}(\d{{1,9}})(?![\d.])"
    r"|(?<![\d.])(\d{1,9}) points at"
)
_COUNT_THEN_STEP = re.compile(rf"(?<![\d.])(\d{{1,9}})[\s,]+({NUMBER})[\s,]+npts[\s,]+dt")
_LOCATION = re.compile(r"location\s*[=:]\s*(outcrop|within|surface)")


@dataclass(frozen=True)
class Header:
    """Each is None where the lines do not say. `other` is a quantity named instead, and its line."""

    unit: float | None
    dt: float | None
    count: int | None
    peaks: tuple[StatedPeak, ...]
    location: Location | None
    other: tuple[str, int] | None


def units_in(text: str) -> set[float]:
    """m/s² for each acceleration unit that the text names."""
    text = text.lower().strip()
    found = {_LENGTHS[length] for length in _LENGTH_PER_SECOND_SQUARED.findall(text)}
    found |= {_G_FACTORS[unit.replace(" ", "")] for unit in _G.findall(text)}
    return found | {GAL} if _GAL.search(text) else found


def stated_unit(text: str) -> float | None:
    """The one plain acceleration unit that the text names."""
    units = units_in(text)
    return units.pop() if len(units) == 1 and not has_multiplier(text) else None


def has_multiplier(text: str) -> bool:
    return bool(_MULTIPLIER.search(text.lower()))


def other_quantity(text: str) -> str | None:
    """What a heading or a unit names, if that is not an acceleration history."""
    rest = _LENGTH_PER_SECOND_SQUARED.sub(" ", text.lower())
    return next((name for name, pattern in _OTHER_QUANTITIES.items() if re.search(pattern, rest)), None)


def read_header(lines: Lines) -> Header:
    # A decimal comma: 0,01 but not the list 1200,0.01.
    lines = [(number, re.sub(r"(?<![\d.,])0,(?=\d+(?![\d.]))", "0.", text.lower())) for number, text in lines]
    whole = "\n".join(text for _, text in lines)
    peaks, statements, mentions = [], [], []
    for number, text in lines:
        if peak := _PEAK_STATEMENT.search(text):
            peaks += _stated_peak(text[peak.start() :], number)
            text = text[: peak.start()]
        statement = _UNIT_STATEMENT.search(text)
        if statement and (units_in(text) or other_quantity(text[statement.start() :])):
            statements.append((number, text[statement.start() :] if not units_in(text) else text))
        elif units_in(text) and not re.search(r"max|peak|最大|gravit|重力", text):
            mentions.append((number, text))

    units = {stated_unit(text) for _, text in statements or mentions if units_in(text)}
    names_acceleration = bool(units) or (not statements and bool(_ACCELERATION.search(whole)))
    suspects = [] if names_acceleration else statements or [line for line in lines if not _is_about_step(line[1])]
    others = ((name, number) for number, text in suspects if (name := other_quantity(text)))
    location = _LOCATION.search(whole)
    count, step = _count_and_step(whole)
    return Header(
        unit=units.pop() if len(units) == 1 else None,
        dt=step,
        count=count,
        peaks=tuple(peaks),
        location=cast(Location, location[1]) if location else None,
        other=next(others, None),
    )


def _is_about_step(text: str) -> bool:
    return bool(_RATE.search(text) or _STEP.search(text) or "frequency range" in text)


def _stated_peak(text: str, line: int) -> list[StatedPeak]:
    """The first number after the label, with the unit that stands before the next figure."""
    value = re.search(rf"(?<![a-z^/\d*])({NUMBER})([^,;=:@]*)", text)
    units = units_in(text[: value.end()]) if value else set()
    return [StatedPeak(value[1], units.pop(), line)] if value and len(units) == 1 else []


def _count_and_step(text: str) -> tuple[int | None, float | None]:
    if both := _COUNT_THEN_STEP.search(text):
        return int(both[1]), float(both[2])
    counts = {int(labelled or leading) for labelled, leading in _COUNT.findall(text)}
    steps = [float(value) / (1000 if milliseconds else 1) for value, milliseconds in _STEP.findall(text)]
    steps += [1 / float(rate) for rate in _RATE.findall(text) if float(rate) > 0]
    steps = [step for step in steps if 0 < step < 1]
    if steps and max(steps) > 1.01 * min(steps):
        raise InputError(f"the header gives two time steps, {min(steps):g} and {max(steps):g} s")
    return counts.pop() if len(counts) == 1 else None, steps[-1] if steps else None
