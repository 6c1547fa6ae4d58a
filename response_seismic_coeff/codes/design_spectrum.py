"""The code's spectrum for a level and zone, and how much of it a motion reaches."""

import math

import numpy as np

from response_seismic_coeff.codes.rule import Rule
from sdof.units import FloatArray

MOTION_STRENGTH = Rule(
    "motion-strength",
    "A motion against the standard spectrum",
    "Sa/(cz S0) ≥ 0.5",
    "The weakest octave of the periods that matter",
    "ours",
)

LEAST_SHARE = 0.5
# A synthetic motion scatters about its target, so one whose target is just half may fall this far short of it.
SYNTHESIS_SCATTER = 0.04
DAMPING = 0.05
_SHORTEST, _LONGEST, _PER_OCTAVE = 0.1, 5.0, 12
PERIODS: FloatArray = _SHORTEST * 2 ** (
    np.arange(math.ceil(_PER_OCTAVE * math.log2(_LONGEST / _SHORTEST))) / _PER_OCTAVE
)


def periods_that_matter(site_period: float, above_ground: bool) -> tuple[float, float]:
    """Up to twice the site's period, since soil softens, and at least to that of a cracked frame."""
    return _SHORTEST, min(max(2 * site_period, 1.0 if above_ground else 0.5), _LONGEST)


def weakest_octave(ratios: FloatArray, longest: float) -> float:
    """The least geometric mean over an octave of ratios at `PERIODS`, up to the `longest` period.

    A real record has narrow troughs, which a mean forgives. A motion that is strong at other periods gains nothing.
    """
    logarithms = np.log(np.maximum(ratios[longest >= PERIODS], 1e-300))
    return float(np.exp(np.lib.stride_tricks.sliding_window_view(logarithms, _PER_OCTAVE + 1).mean(axis=1).min()))
