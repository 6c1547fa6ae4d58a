"""K-NET and KiK-net ASCII: labelled header lines, then integer counts."""

import re
from contextlib import suppress

import numpy as np

from sdof.errors import InputError
from sdof.motion.motion import Location
from sdof.records.quantities import NUMBER, other_quantity, units_in
from sdof.records.trace import Lines, NotAcceleration, Trace, check_count, check_peak, plain
from sdof.units import FloatArray

NAME = "K-NET ASCII"
_KIKNET_CHANNELS = ("NS1", "EW1", "UD1", "NS2", "EW2", "UD2")
_HEADER_LINES = 30
_GAP = r"[\s,;:=\"]*"
_COUNT = re.compile(r"[-+]?\d{1,12}", re.ASCII)


def recognises(lines: Lines) -> bool:
    labels = [plain(text[:40]) for _, text in lines[:_HEADER_LINES]]
    known = ("ORIGINTIME", "STATIONCODE", "SAMPLINGFREQHZ", "DURATIONTIME", "SCALEFACTOR", "LASTCORRECTION")
    return sum(any(label.startswith(start) for label in labels) for start in known) >= 3


def sensor(direction: str) -> tuple[str, Location | None]:
    """The component and its position. KiK-net numbers the borehole sensor 1 to 3, the surface one 4 to 6."""
    name = plain(direction)
    if name in ("1", "2", "3", "4", "5", "6"):
        name = _KIKNET_CHANNELS[int(name) - 1]
    if name in _KIKNET_CHANNELS[:3]:
        return name, "within"
    return name, "surface" if name in (*_KIKNET_CHANNELS[3:], "NS", "EW", "UD") else None


def read(lines: Lines) -> list[Trace]:
    head = lines[:_HEADER_LINES]
    scale_line, scale = _field(head, "Scale Factor", rf"scale\W*factor{_GAP}({NUMBER})\s*\((.+?)\)\s*/\s*({NUMBER})")
    units = units_in(scale[2])
    if len(units) != 1:
        raise NotAcceleration.holding(other_quantity(f"({scale[2]})") or f"values in {scale[2]}", scale_line)
    rate_line, rate = _field(head, "Sampling Freq(Hz)", rf"sampling\W*freq[a-z.]*\s*(?:\(hz\))?{_GAP}({NUMBER})")
    _, duration = _field(head, "Duration Time(s)", rf"duration[a-z ]*(?:\(s(?:ec)?\))?{_GAP}(\d{{1,6}}\.?\d*)")
    _, direction = _field(head, "Dir.", rf"dir(?:ection)?\.?{_GAP}([\w-]+)")
    peak_line, peak = _field(head, "Max. Acc. (gal)", rf"max\W*acc[a-z.]*\s*(?:\(.*?\))?{_GAP}({NUMBER})")
    if not 0 < float(rate[1]) < 1e6:
        raise InputError(f"line {rate_line}: the sampling frequency must be positive")
    if not (0 < float(scale[1]) < 1e15 and 1e-15 < float(scale[3]) < 1e15):
        raise InputError(f"line {scale_line}: the scale factor must be positive")

    closing = [index for index, (_, text) in enumerate(head) if re.match(r"(?i)\W*(memo|last\W*corr|max)", text)]
    counts = _counts(lines[closing[-1] + 1 :])
    check_count(counts.size, max(round(float(duration[1]) * float(rate[1])), 2), lines[-1][0])
    values = (counts - counts.mean()) * (float(scale[1]) / float(scale[3]))
    check_peak(values, peak[1], peak_line, tolerance=0.005)
    name, location = sensor(direction[1])
    return [Trace(values, 1 / float(rate[1]), units.pop(), name, (direction[1],), location)]


def _field(head: Lines, label: str, pattern: str) -> tuple[int, re.Match[str]]:
    for number, text in head:
        if found := re.match(rf"(?i)\W*{pattern}", text):
            return number, found
    where = next((f"line {number}: " for number, text in head if plain(text).startswith(plain(label)[:6])), "")
    raise InputError(f"{where}the K-NET header has no readable {label!r}")


def _counts(lines: Lines) -> FloatArray:
    separators = str.maketrans(',;"', "   ")
    block = " ".join(text for _, text in lines).translate(separators).replace("-", " -")
    if not block.encode().translate(None, b"0123456789+- \t"):
        with suppress(ValueError, OverflowError):
            return np.array(block.split(), dtype=np.int64).astype(np.float64)
    for number, text in lines:
        for cell in text.translate(separators).replace("-", " -").split():
            if not _COUNT.fullmatch(cell):
                raise InputError(f"line {number} holds something that is not an integer count: {cell[:40]!r}")
    raise InputError("holds something that is not an integer count")
