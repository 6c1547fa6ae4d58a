"""A user's target spectrum: a column of periods and one of acceleration."""

import os
import re
from pathlib import Path

import numpy as np

from sdof.errors import InputError
from sdof.motion.target import TargetSpectrum
from sdof.records.header import has_multiplier, other_quantity, read_header, stated_unit
from sdof.records.read import settled_unit, unit_factor
from sdof.records.source import naming, text_lines
from sdof.records.table import read_table
from sdof.text_input import read_bytes

_MAX_BYTES = 1_000_000


def read_spectrum(
    path: str | os.PathLike[str],
    *,
    unit: str | None = None,
    damping: float = 0.05,
    period_range: tuple[float, float] = (0.1, 5.0),
) -> TargetSpectrum:
    """Read periods in s and absolute accelerations, and keep the part within `period_range`."""
    given_unit = unit_factor(unit)
    with naming(path):
        table = read_table(text_lines(read_bytes(path, _MAX_BYTES), str(path)), preamble=False)
        if table.width != 2:
            raise InputError(f"a spectrum has two columns, period and acceleration, not {table.width}")
        (across, heading), (periods, values) = table.headings or ("", ""), table.columns()
        if stated_unit(across) or re.match(r"(?i)period|周期", heading):
            across, heading, periods, values = heading, across, values, periods
        if re.search(r"(?i)freq|hz|振動数|周波数|time|時刻", across):
            raise InputError(f"the first column must be the period in s, not {across!r}")
        if other_quantity(re.sub(r"^[^(\[]*", "", heading)) in ("velocity", "displacement"):
            raise InputError(f"the second column must be acceleration, not {heading!r}")
        stated = stated_unit(heading) or (None if has_multiplier(heading) else read_header(table.header).unit)
        factor = settled_unit(stated, given_unit)

        direction = 1 if periods[-1] > periods[0] else -1
        bad = (periods < 0) | (values <= 0) | np.append(False, direction * np.diff(periods) <= 0)
        if bad.any():
            raise InputError(f"line {table.lines[bad.argmax()]}: periods must be in order, and accelerations positive")
        periods, values = periods[periods > 0][::direction], values[periods > 0][::direction]
        whole = TargetSpectrum(periods, values * factor, damping, Path(path).name)
        shortest, longest = max(period_range[0], periods[0]), min(period_range[1], periods[-1])
        if not shortest < longest:
            raise InputError(f"has no periods between {period_range[0]:g} and {period_range[1]:g} s")
        kept = np.unique(np.clip(periods, shortest, longest))
        return TargetSpectrum(kept, whole.at(kept), damping, whole.name)
