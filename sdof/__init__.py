"""Ground motions, oscillators and their spectra. The names in `__all__` are the public ones.

The figures are in `sdof.plots`, which is imported by itself because it loads matplotlib.
"""

from typing import Any

from sdof import design, resonance
from sdof.errors import ConvergenceError, InputError
from sdof.motion import (
    FourierSpectrum,
    GroupDelay,
    GroupDelayStatistics,
    Motion,
    TargetSpectrum,
    ground_period,
    ground_type,
    group_delay,
    group_delay_statistics,
    match_spectrum,
    shear_velocity,
    spectrum_misfit,
    standard_spectrum,
    synthesize,
)
from sdof.oscillator import (
    Bilinear,
    ElasticResponse,
    ElasticSpectrum,
    InelasticSpectrum,
    OscillatorResponse,
    RotatedSpectrum,
    Takeda,
    constant_ductility_spectra,
    constant_ductility_spectrum,
    constant_strength_spectrum,
    elastic_response,
    elastic_spectrum,
    oscillator_response,
    rotated_spectrum,
)
from sdof.records.read import read_record
from sdof.records.spectrum_file import read_spectrum
from sdof.units import GRAVITY

__all__ = [
    "GRAVITY",
    "Bilinear",
    "ConvergenceError",
    "ElasticResponse",
    "ElasticSpectrum",
    "FourierSpectrum",
    "GroupDelay",
    "GroupDelayStatistics",
    "InelasticSpectrum",
    "InputError",
    "Motion",
    "OscillatorResponse",
    "RotatedSpectrum",
    "Takeda",
    "TargetSpectrum",
    "constant_ductility_spectra",
    "constant_ductility_spectrum",
    "constant_strength_spectrum",
    "design",
    "elastic_response",
    "elastic_spectrum",
    "ground_period",
    "ground_type",
    "group_delay",
    "group_delay_statistics",
    "match_spectrum",
    "oscillator_response",
    "read_record",
    "read_spectrum",
    "resonance",
    "rotated_spectrum",
    "shear_velocity",
    "spectrum_misfit",
    "standard_spectrum",
    "synthesize",
]


def _motion_figure(motion: Motion) -> Any:
    from sdof.plots.motion import motion_figure

    return motion_figure(motion)


Motion._draw = _motion_figure
