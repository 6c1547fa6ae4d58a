"""Elastic and inelastic oscillators and their spectra."""

from sdof.oscillator.elastic import ElasticSpectrum, elastic_spectrum
from sdof.oscillator.elastic_history import ElasticResponse, elastic_response
from sdof.oscillator.history import OscillatorResponse, oscillator_response
from sdof.oscillator.hysteresis import Bilinear, Takeda
from sdof.oscillator.inelastic import (
    constant_ductility_spectra,
    constant_ductility_spectrum,
    constant_strength_spectrum,
)
from sdof.oscillator.inelastic_result import InelasticSpectrum
from sdof.oscillator.rotated import RotatedSpectrum, rotated_spectrum

__all__ = [
    "Bilinear",
    "ElasticResponse",
    "ElasticSpectrum",
    "InelasticSpectrum",
    "OscillatorResponse",
    "RotatedSpectrum",
    "Takeda",
    "constant_ductility_spectra",
    "constant_ductility_spectrum",
    "constant_strength_spectrum",
    "elastic_response",
    "elastic_spectrum",
    "oscillator_response",
    "rotated_spectrum",
]
