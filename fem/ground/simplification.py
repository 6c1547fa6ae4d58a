"""The site with the fewest layers that still responds to given motions as the whole one does."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import pairwise

import numpy as np

from fem.ground.analysis import site_response
from fem.ground.column import ELEMENTS_PER_WAVELENGTH
from fem.notices import barring
from fem.soil.merging import cut_at, merge_layers
from fem.soil.site import DEPTH_TOLERANCE, Layer, Site
from sdof import ConvergenceError, Motion, elastic_spectrum
from sdof.units import FloatArray

# The 2D racking is to stay within 5 %, so the 1D column is held to less.
MAX_MISFIT = 0.04
_TOLERANCES = (0.012, 0.005, 0.002)
_MOST_TRIALS = 40
_PERIODS = np.geomspace(0.1, 5.0, 100)
_MAX_FREQUENCY = 15.0


def simplified(site: Site, motions: Sequence[Motion], levels: Sequence[float] = ()) -> tuple[Site, float]:
    """The merged site and its largest relative misfit, or the site itself where no merging is close enough.

    Compared are the surface spectrum, and the ground's sway between the structure's `levels`, which are depths.
    """
    levels = sorted({0.0, *(depth for depth in levels if 0 < depth < site.depth)})
    whole = cut_at(site, levels)
    best, best_misfit, trials = whole, 0.0, 0
    wanted: list[FloatArray] = []

    def accept(trial: Site) -> bool:
        nonlocal best, best_misfit, trials
        if len(trial.layers) >= len(best.layers) or trials == _MOST_TRIALS:
            return False
        trials += 1
        wanted[:] = wanted or [_measures(whole, motion, levels) for motion in motions]
        misfit = 0.0
        for motion, measures in zip(motions, wanted, strict=True):
            misfit = float(np.abs(_measures(trial, motion, levels) / measures - 1).max(initial=misfit))
            if not misfit <= MAX_MISFIT:
                return False
        best, best_misfit = trial, misfit
        return True

    # A column that does not converge is reported by the analysis itself.
    with suppress(ConvergenceError):
        for tolerance in _TOLERANCES:
            merged = merge_layers(whole, tolerance, 1 / (ELEMENTS_PER_WAVELENGTH * _MAX_FREQUENCY), levels)
            if accept(merged):
                break
            # Most of the misfit comes from a few joined layers, so try each by itself, the deepest first.
            for layer, (top, bottom) in reversed(list(zip(merged.layers, pairwise(merged.boundaries), strict=True))):
                accept(_with_layer(best, layer, top, bottom))
    return (best, best_misfit) if len(best.layers) < len(site.layers) else (site, 0.0)


def _with_layer(site: Site, layer: Layer, top: float, bottom: float) -> Site:
    """The layer in place of those between two depths, if both are boundaries."""
    ends = np.flatnonzero(np.abs(site.boundaries[:, None] - [top, bottom]).min(axis=1) < DEPTH_TOLERANCE)
    if ends.size != 2:
        return site
    return replace(site, layers=(*site.layers[: ends[0]], layer, *site.layers[ends[1] :]))


def _measures(site: Site, motion: Motion, levels: Sequence[float]) -> FloatArray:
    ground = site_response(site, motion)
    spectrum = elastic_spectrum(Motion(ground.acceleration[:, 0], ground.dt), _PERIODS).pseudo_acceleration
    nodes = sorted({int(np.abs(ground.depths - depth).argmin()) for depth in levels})
    spans = [*pairwise(nodes), (0, nodes[-1] or -1)]
    sways = [np.abs(ground.displacement[:, upper] - ground.displacement[:, lower]).max() for upper, lower in spans]
    # Merging evens out strain, and must not hide that a thin layer is past its model's range.
    return np.concatenate([spectrum, sways, [2.0 if barring(ground.warnings) else 1.0]])
