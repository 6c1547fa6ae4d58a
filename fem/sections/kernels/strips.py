"""∫ yⁿ dA for n = 0 to 3, over the strip of an outline between two levels. y is zero at mid-depth."""

import math
from typing import TypeAlias

from sdof.compiling import helper, lean_kernel

Moments: TypeAlias = tuple[float, float, float, float]


@lean_kernel
def strip_moments(width: float, diameter: float, bore: float, low: float, high: float) -> Moments:
    """Of a rectangle, plus a disc, less a concentric hole. A part that the outline lacks has the size zero."""
    area, total, squares = width * (high - low), high + low, high * high + low * low
    rectangle = area, area * total / 2, area * (squares + high * low) / 3, area * total * squares / 4
    return _plus(rectangle, 1.0, _plus(_disc(diameter / 2, low, high), -1.0, _disc(bore / 2, low, high)))


@helper
def _plus(first: Moments, sign: float, second: Moments) -> Moments:
    return (
        first[0] + sign * second[0],
        first[1] + sign * second[1],
        first[2] + sign * second[2],
        first[3] + sign * second[3],
    )


@helper
def _disc(radius: float, low: float, high: float) -> Moments:
    if radius == 0:
        return 0.0, 0.0, 0.0, 0.0
    return _plus(_disc_up_to(radius, high), -1.0, _disc_up_to(radius, low))


@helper
def _disc_up_to(radius: float, level: float) -> Moments:
    """The exponents are floats so that powers round as Python's do: a nonlinear run magnifies the last digit."""
    y = max(-radius, min(radius, level))
    half_chord = math.sqrt((radius - y) * (radius + y))
    angle = math.atan2(y, half_chord)
    return (
        y * half_chord + radius**2.0 * angle,
        -2 / 3 * half_chord**3.0,
        (y * (2 * y * y - radius**2.0) * half_chord + radius**4.0 * angle) / 4,
        2 * half_chord**3.0 * (half_chord**2.0 / 5 - radius**2.0 / 3),
    )
