"""The site with the fewest layers that still responds to given motions as the whole one does."""

from collections.abc import Sequence
from contextlib import suppress
from itertools import pairwise

import numpy as np

from fem.ground.analysis import site_response
from fem.ground.column import ELEMENTS_PER_WAVELENGTH
from fem.soil.merging import cut_at, merge_layers
from fem.soil.site import Site
from sdof import ConvergenceError, Motion, elastic_spectrum
from sdof.units import FloatArray

# The 2D racking is to stay within 5 %, so the 1D column is held to less.
MAX_MISFIT = 0.04
_TOLERANCES = (0.012, 0.008, 0.006, 0.005, 0.004, 0.003, 0.002, 0.001, 0.0005)
_PERIODS = np.geomspace(0.1, 5.0, 100)
_MAX_FREQUENCY = 15.0


def simplified(site: Site, motions: Sequence[Motion], levels: Sequence[float] = ()) -> tuple[Site, float]:
    """The merged site and its largest relative misfit, or the site itself where no merging is close enough.

    Compared are the surface spectrum, and the ground's sway between the structure's `levels`, which are depths.
    """
    levels = sorted({0.0, *(depth for depth in levels if 0 < depth < site.depth)})
    whole = cut_at(site, levels)
    wanted: list[FloatArray] = []
    tried = None
    # A column that does not converge is reported by the analysis itself.
    with suppress(ConvergenceError):
        for tolerance in _TOLERANCES:
            merged = merge_layers(whole, tolerance, 1 / (ELEMENTS_PER_WAVELENGTH * _MAX_FREQUENCY), levels)
            if len(merged.layers) >= len(site.layers):
                break
            if merged == tried:
                continue
            tried = merged
            wanted = wanted or [_measures(whole, motion, levels) for motion in motions]
            found = [_measures(merged, motion, levels) for motion in motions]
            misfit = float(np.abs(np.divide(found, wanted) - 1).max())
            if misfit <= MAX_MISFIT:
                return merged, misfit
    return site, 0.0


def _measures(site: Site, motion: Motion, levels: Sequence[float]) -> FloatArray:
    ground = site_response(site, motion)
    spectrum = elastic_spectrum(Motion(ground.acceleration[:, 0], ground.dt), _PERIODS).pseudo_acceleration
    nodes = sorted({int(np.abs(ground.depths - depth).argmin()) for depth in levels})
    spans = [*pairwise(nodes), (0, nodes[-1] or -1)]
    sways = [np.abs(ground.displacement[:, upper] - ground.displacement[:, lower]).max() for upper, lower in spans]
    return np.append(spectrum, sways)
