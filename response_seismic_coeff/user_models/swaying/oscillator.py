"""The peak displacement of the oscillator that stands for a pushover curve."""

import math

from fem.notices import Notice
from response_seismic_coeff.user_models.swaying.capacity_curve import CapacityCurve
from sdof import GRAVITY, Bilinear, Motion, Takeda, elastic_spectrum, oscillator_response

_MAX_FITS = 8
# A cracked curve's fits can swing to and fro, so after this many each goes only half way.
_FREE_FITS = 3
# As in a trilinear member.
_UNLOADING_EXPONENT = 0.4


def peak_displacement(
    curve: CapacityCurve, support: Motion, period: float, damping: float, *, cracks: bool
) -> tuple[float, tuple[str, ...]]:
    """The bilinear is fitted up to the peak, so the two are found in turn. The larger of the last two is kept."""
    peaks = [float(elastic_spectrum(support, [period], damping=damping).displacement[0])]
    while fit := curve.bilinear((2 * math.pi / period) ** 2, peaks[-1]):
        if len(peaks) > _MAX_FITS:
            return max(peaks[-2:]), (Notice("refit-cap", fits=_MAX_FITS, percent=100 * abs(peaks[-1] / peaks[-2] - 1)),)
        strength, hardening = fit
        model = Takeda(hardening, unloading_exponent=_UNLOADING_EXPONENT) if cracks else Bilinear(hardening)
        response = oscillator_response(
            support, period, strength / GRAVITY, model=model, damping=damping, tolerance=0.01
        )
        peaks.append(response.peak_displacement)
        if abs(peaks[-1] / peaks[-2] - 1) < 0.01:
            break
        if cracks and len(peaks) > _FREE_FITS:
            peaks[-1] = (peaks[-1] + peaks[-2]) / 2
    return max(peaks[-2:]), ()
