"""Figures of spectra and oscillators. Each function returns a matplotlib `Figure` and shows nothing."""

from sdof.plots.history import history_figure
from sdof.plots.spectra import design_spectrum_figure, residual_ratio_figure, rotated_spectrum_figure, spectrum_figure
from sdof.plots.tripartite import tripartite_figure

__all__ = [
    "design_spectrum_figure",
    "history_figure",
    "residual_ratio_figure",
    "rotated_spectrum_figure",
    "spectrum_figure",
    "tripartite_figure",
]
