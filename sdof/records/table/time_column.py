"""The time step of a column of times."""

import numpy as np

from sdof.errors import InputError
from sdof.units import FloatArray

_DAY = 86400.0


def rises(column: FloatArray) -> bool:
    """Whether a column climbs as times or row numbers do, a few faults allowed, and as no shaking does."""
    steps = np.diff(column)
    return steps.size > 0 and (steps < 0).mean() <= 0.1 and (steps > 0).mean() >= 0.45 and _is_steady(steps)


def _is_steady(steps: FloatArray) -> bool:
    # A slow pulse also climbs for long, but it comes down again by as much.
    falls = np.sort(-steps[steps < 0])
    return bool(falls[:-3].sum() < 0.5 * steps[steps > 0].sum())


def time_step(times: FloatArray, lines: list[int], expected: float | None) -> float:
    """The even step that the times keep, allowing for the digits that they were printed with."""
    times = times + _DAY * np.append(0, np.cumsum(np.diff(times) < 1 - _DAY))
    times = times - times[0]
    counts = np.arange(times.size)
    digit = _last_digit(times[-max(times.size // 10, 20) :])
    if expected and digit > expected and np.abs(times - counts * expected).max() <= 0.501 * digit:
        return expected  # Printed too coarsely to give the step, but true to it.

    step = float(times[-1] / counts[-1])
    allowed = max(0.03 * step, min(1.001 * digit, 0.3 * step))
    strays = np.abs(times - counts * step)
    if step <= 0 or strays.max() > allowed:
        # An even step, rounded in print, stays within a band one digit wide. Near one digit, so would a lost row.
        slope = float(np.polyfit(counts, times, 1)[0])
        for even in (expected or 0.0, float(f"{slope:.2g}"), 1 / max(round(1 / slope), 1)) if slope > 0 else ():
            if even >= 1.2 * digit > 0 and np.ptp(times - counts * even) <= 1.001 * digit:
                return even
        steps = np.diff(times)
        usual = float(np.median(steps))
        odd = np.flatnonzero((np.abs(steps - usual) > allowed) | (steps <= 0))
        at = int(odd[0]) if odd.size else int(np.abs(steps - usual).argmax())
        raise InputError(
            f"has uneven time steps: line {lines[at + 1]} comes {steps[at]:.6g} s after the line before, "
            f"where the usual step is {usual:.6g} s"
        )
    # The step that was meant is a short decimal or one over a whole rate.
    slack = 2 * strays.max() / counts[-1] + 1e-9 * step
    meant = (float(f"{step:.2g}"), 1 / max(round(1 / step), 1), float(f"{step:.9g}"))
    return next((candidate for candidate in meant if abs(candidate - step) <= slack), step)


def _last_digit(times: FloatArray) -> float:
    digits = (10.0**-decimals for decimals in range(7))
    return next((digit for digit in digits if np.abs(times / digit - np.round(times / digit)).max() < 1e-3), 0.0)
