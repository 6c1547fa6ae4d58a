"""Ground motions: processing, design spectra and synthesis."""

from sdof.motion.delay_statistics import GroupDelay, GroupDelayStatistics, group_delay, group_delay_statistics
from sdof.motion.ground import ground_period, ground_type, shear_velocity
from sdof.motion.matching import match_spectrum, spectrum_misfit
from sdof.motion.motion import FourierSpectrum, Motion
from sdof.motion.standard_spectra import standard_spectrum
from sdof.motion.synthesis import synthesize
from sdof.motion.target import TargetSpectrum

__all__ = [
    "FourierSpectrum",
    "GroupDelay",
    "GroupDelayStatistics",
    "Motion",
    "TargetSpectrum",
    "ground_period",
    "ground_type",
    "group_delay",
    "group_delay_statistics",
    "match_spectrum",
    "shear_velocity",
    "spectrum_misfit",
    "standard_spectrum",
    "synthesize",
]
