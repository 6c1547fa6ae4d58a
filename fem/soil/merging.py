"""Joining thin layers into fewer, each of which shears as its parts do in series.

Ramberg-Osgood soils of one β in series are again such a soil, so only they are joined.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np

from fem.soil.curves import RambergOsgood
from fem.soil.darendeli import DarendeliCurves
from fem.soil.site import Layer, Site
from sdof.units import GRAVITY, FloatArray

# The shear stress over the weight above, at which joined layers are compared with their parts.
_SEISMIC_COEFFICIENT = 0.25
_REFERENCE_STRESS = 100.0
_MOST_ROWS = 3
_THINNEST = 0.002


def cut_at(site: Site, depths: Sequence[float]) -> Site:
    """The same ground, with a layer boundary at each depth."""
    layers = []
    for layer, (top, bottom) in zip(site.layers, pairwise(site.boundaries.tolist()), strict=True):
        edges = [top]
        for depth in sorted(depths):
            if edges[-1] + _THINNEST < depth < bottom - _THINNEST:
                edges.append(depth)
        parts = np.diff([*edges, bottom]).tolist()
        layers += [replace(layer, thickness=part) for part in parts] if len(parts) > 1 else [layer]
    return replace(site, layers=tuple(layers))


def merge_layers(site: Site, tolerance: float, row_time: float, keep: Sequence[float] = ()) -> Site:
    """The layers that need the fewest rows of elements, each row crossed by a shear wave in `row_time` at most.

    `tolerance` bounds how far a point within a joined layer moves from where it would among the parts, as a share
    of the whole column's sway. Layers are not joined across a depth in `keep`.
    """
    parts = _Parts.of(site)
    allowed = tolerance * parts.sway.sum()
    barriers = {index for index, depth in enumerate(site.boundaries) if any(abs(depth - at) < 0.003 for at in keep)}
    # For the layers above each boundary: the rows, the sum of the misfits, and the layers that give them.
    best: list[tuple[int, float, tuple[Layer, ...]]] = [(0, 0.0, ())]
    for stop in range(1, len(site.layers) + 1):
        choices = []
        for start in reversed(range(stop)):
            rows = math.ceil(parts.travel_time[start:stop].sum() / row_time - 1e-9)
            if start == stop - 1:
                layer, misfit = site.layers[start], 0.0
            elif start + 1 in barriers or rows > _MOST_ROWS or not _alike(*site.layers[start : start + 2]):
                break
            else:
                layer, misfit = parts.joined(slice(start, stop))
            if misfit <= allowed:
                choices.append((best[start][0] + rows, best[start][1] + misfit, (*best[start][2], layer)))
        best.append(min(choices, key=lambda choice: choice[:2]))
    return replace(site, layers=best[-1][2])


def _alike(first: Layer, second: Layer) -> bool:
    if isinstance(first.curves, DarendeliCurves) and isinstance(second.curves, DarendeliCurves):
        return first.k0 == second.k0
    if isinstance(first.curves, RambergOsgood) and isinstance(second.curves, RambergOsgood):
        return first.k0 == second.k0 and first.curves.beta == second.curves.beta
    return False


@dataclass(frozen=True)
class _Parts:
    """Each layer's strain is τ/G0 + softness τ^β. `linear` and `power` integrate τ and τ^β through it."""

    layers: tuple[Layer, ...]
    linear: FloatArray
    power: FloatArray
    softness: FloatArray
    sway: FloatArray
    travel_time: FloatArray

    @classmethod
    def of(cls, site: Site) -> "_Parts":
        rows, stress = [], 0.0
        for layer in site.layers:
            gradient = _SEISMIC_COEFFICIENT * GRAVITY * layer.density
            top, stress = stress, stress + gradient * layer.thickness
            soil = layer.ramberg_osgood
            beta = soil.beta if soil else 1.0
            linear, power = ((stress ** (n + 1) - top ** (n + 1)) / (n + 1) / gradient for n in (1, beta))
            softness = soil.alpha / layer.shear_modulus**beta / soil.reference_strain ** (beta - 1) if soil else 0.0
            sway = linear / layer.shear_modulus + softness * power
            rows.append((linear, power, softness, sway, layer.thickness / layer.vs))
        return cls(site.layers, *np.array(rows).T)

    def joined(self, span: slice) -> tuple[Layer, float]:
        """The layer of the same mass and sway, and how far any boundary within it is then out of place."""
        layers, linear, power = self.layers[span], self.linear[span], self.power[span]
        thickness = [layer.thickness for layer in layers]
        elastic = linear / [layer.shear_modulus for layer in layers]
        modulus, softness = linear.sum() / elastic.sum(), np.average(self.softness[span], weights=power)
        misfit = np.abs(np.cumsum(linear / modulus + softness * power - self.sway[span])).max()
        # Short periods come from near the surface, where the stress and so the sway are small.
        misfit *= math.sqrt(_REFERENCE_STRESS * sum(thickness) / linear.sum())

        def mean(name: str, weights: Sequence[float] | FloatArray) -> float:
            return float(np.average([getattr(layer, name) for layer in layers], weights=weights))

        main = max(layers, key=lambda layer: layer.thickness)
        soil, density, damping = main.ramberg_osgood, mean("density", thickness), mean("damping", elastic)
        assert soil is not None
        strain = float((soil.alpha / softness / modulus**soil.beta) ** (1 / (soil.beta - 1)))
        curves: RambergOsgood | DarendeliCurves = replace(soil, reference_strain=strain)
        if isinstance(main.curves, DarendeliCurves):
            curves = DarendeliCurves.of(main.curves.reference_strain * strain / soil.reference_strain, damping)
        layer = replace(
            main,
            thickness=math.fsum(thickness),
            vs=math.sqrt(modulus / density),
            density=density,
            poisson=mean("poisson", thickness),
            damping=damping,
            curves=curves,
            name=" / ".join(dict.fromkeys(layer.name for layer in layers if layer.name)),
        )
        return layer, float(misfit)
