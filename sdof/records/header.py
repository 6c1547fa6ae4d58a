"""What the free-form lines above the samples say about quantity, unit, step, count and peak.

A line either states what the samples are, or is a title. A statement is believed, and an option that contradicts
it is refused. A title only gives a guess, which the user's own word outranks.
"""

import re
from dataclasses import dataclass
from typing import cast

from sdof.errors import InputError
from sdof.motion.motion import Location
from sdof.records.quantities import (
    ACCELERATION,
    DISPLACEMENT_WORD,
    NUMBER,
    VELOCITY_WORD,
    has_own_figure,
    other_quantity,
    stated_unit,
    units_in,
)
from sdof.records.trace import Lines, StatedPeak

_QUANTITY = rf"(?:{VELOCITY_WORD}|{DISPLACEMENT_WORD})"
# "Velocity record", "Kobe velocity (cm/s)", "NS (cm/s)" and "Fourier spectrum" say what the samples are.
_DECLARATION = re.compile(
    rf"{_QUANTITY}\W*(?:record|time|histor|series|waveform|data|trace|波形|時刻歴|記録|データ)"
    rf"|(?:history|series|record) of (?:ground )?{_QUANTITY}"
    rf"|{_QUANTITY}\s*(?:[(\[]|in )(?:[cm]?m\b|kine)"
    rf"|^\W*(?:{_QUANTITY}|(?:[neu]-?[swd]|[a-z]|ch\W?\d+|南北|東西|上下)?\W*(?:[cm]?m(?:/s|/sec)?|kine))\W*$"
    r"|(?:fourier|フーリエ)\W*(?:amplitude|振幅)?\W*(?:spectr|transform|スペクトル|変換)|^\W*fft(?: of|\W*$)"
)
_OF_SOMETHING_ELSE = re.compile(r"max|peak|最大|shear|[sp][- ]?wave|[sp]波|せん断|match|fitt|inverse|適合|逆")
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
    """Each is None where the lines do not say.

    `other` is a quantity stated instead of acceleration, and its line. The `guessed` ones come from a title.
    """

    unit: float | None
    dt: float | None
    count: int | None
    peaks: tuple[StatedPeak, ...]
    location: Location | None
    other: tuple[str, int] | None
    guessed_unit: float | None
    guessed_other: tuple[str, int] | None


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

    with_units = [text for _, text in statements or mentions if units_in(text)]
    units = set(map(stated_unit, with_units))
    unit = units.pop() if len(units) == 1 else None
    is_stated = bool(statements) or any(map(_labels_samples, with_units))
    if with_units or (not statements and ACCELERATION.search(whole)):
        statements, titles = [], []
    else:
        titles = [line for line in lines if not _describes_something_else(line[1])]
    location = _LOCATION.search(whole)
    count, step = _count_and_step(whole)
    return Header(
        unit=unit if is_stated else None,
        dt=step,
        count=count,
        peaks=tuple(peaks),
        location=cast(Location, location[1]) if location else None,
        other=_first_other(statements or [line for line in titles if _DECLARATION.search(line[1])]),
        guessed_unit=unit,
        guessed_other=_first_other(titles),
    )


def _labels_samples(text: str) -> bool:
    """A unit in brackets, beside the word acceleration or nearly alone is a label. One in prose is not."""
    in_brackets = any(map(units_in, re.findall(r"[(\[][^)\]]*", text)))
    return in_brackets or bool(ACCELERATION.search(text)) or len(text.split()) <= 2


def _first_other(lines: Lines) -> tuple[str, int] | None:
    return next(((name, number) for number, text in lines if (name := other_quantity(text))), None)


def _describes_something_else(text: str) -> bool:
    """Such as the step, the filter, the site's Vs or the velocity that the record was scaled to."""
    about_step = _RATE.search(text) or _STEP.search(text) or "frequency range" in text
    return bool(about_step or has_own_figure(text) or _OF_SOMETHING_ELSE.search(text))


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
