"""A site cut into sublayers."""

import math
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
from numpy.typing import ArrayLike, NDArray

from fem.soil.site import DEPTH_TOLERANCE, Site
from sdof.errors import InputError
from sdof.units import FloatArray

ELEMENTS_PER_WAVELENGTH = 5  # Yuasa et al., eq. 5
MAX_SUBLAYERS = 5_000
MAX_HISTORY_VALUES = 30_000_000


@dataclass(frozen=True, eq=False)
class Column:
    """Node depths, and for each sublayer between them the index of its layer in the site."""

    site: Site
    depths: FloatArray
    layer_index: NDArray[np.intp]

    @property
    def thickness(self) -> FloatArray:
        return np.diff(self.depths)

    @property
    def density(self) -> FloatArray:
        return self.spread([layer.density for layer in self.site.layers])

    @property
    def shear_modulus(self) -> FloatArray:
        return self.spread([layer.shear_modulus for layer in self.site.layers])

    @property
    def damping(self) -> FloatArray:
        return self.spread([layer.damping for layer in self.site.layers])

    def spread(self, layer_values: ArrayLike) -> FloatArray:
        """One value a layer, repeated for its sublayers."""
        return np.asarray(layer_values, dtype=np.float64)[self.layer_index]

    def mid_depth(self, sublayer: int) -> float:
        return float(self.depths[sublayer : sublayer + 2].mean())

    def check_size(self, samples: float) -> None:
        if samples * self.depths.size > MAX_HISTORY_VALUES:
            raise InputError(
                f"{samples:,.0f} time steps at {self.depths.size} depths are past the limit of "
                f"{MAX_HISTORY_VALUES:,} values: trim the motion, or use a longer step or fewer depths"
            )


def divide_site(site: Site, depths: ArrayLike | None, max_frequency: float) -> Column:
    """Cut a site at `depths`, or else finely enough to carry waves up to `max_frequency`."""
    if not 0 < max_frequency < math.inf:
        raise InputError(f"max_frequency: must be positive, not {max_frequency}")
    nodes = _automatic_depths(site, max_frequency) if depths is None else _checked_depths(site, depths)
    nodes.flags.writeable = False
    return Column(site, nodes, np.searchsorted(site.boundaries[1:-1], (nodes[:-1] + nodes[1:]) / 2))


def _automatic_depths(site: Site, max_frequency: float) -> FloatArray:
    counts = [
        max(1, math.ceil(layer.thickness * ELEMENTS_PER_WAVELENGTH * max_frequency / layer.vs - 1e-9))
        for layer in site.layers
    ]
    if sum(counts) > MAX_SUBLAYERS:
        raise InputError(
            f"max_frequency: {max_frequency:g} Hz needs {sum(counts):,} sublayers, past the limit of "
            f"{MAX_SUBLAYERS:,}; check that vs is in m/s"
        )
    spans = zip(pairwise(site.boundaries), counts, strict=True)
    return np.concatenate([[0.0], *(np.linspace(top, base, count + 1)[1:] for (top, base), count in spans)])


def _checked_depths(site: Site, depths: ArrayLike) -> FloatArray:
    nodes = np.array(depths, dtype=np.float64)
    if nodes.ndim != 1 or not 2 <= nodes.size <= MAX_SUBLAYERS + 1 or not np.isfinite(nodes).all():
        raise InputError(f"depths: needs a list of 2 to {MAX_SUBLAYERS + 1:,} finite values")
    if np.any(np.diff(nodes) <= DEPTH_TOLERANCE):
        raise InputError("depths: must increase")
    if abs(nodes[0]) > DEPTH_TOLERANCE or abs(nodes[-1] - site.depth) > DEPTH_TOLERANCE:
        raise InputError(f"depths: must run from 0 to {site.depth:g} m, not {nodes[0]:g} to {nodes[-1]:g} m")
    for boundary in site.boundaries:
        if np.abs(nodes - boundary).min() > DEPTH_TOLERANCE:
            raise InputError(f"depths: must include the layer boundary at {boundary:g} m")
    return nodes
