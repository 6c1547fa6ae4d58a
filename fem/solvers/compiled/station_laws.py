"""Each law of bending as the blocks of its kernel. The laws come shaped (block, lane)."""

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
from numpy.typing import DTypeLike

from fem.materials import bending
from fem.solvers.compiled.kernels.bilinear import Bilinear
from fem.solvers.compiled.kernels.fibres import ConcreteFibre, FibreSection, FibreSections, SteelFibre
from fem.solvers.compiled.kernels.hinge import Hinge
from fem.solvers.compiled.kernels.trilinear import Side
from sdof.simd.blocks import WIDTH
from sdof.units import FloatArray

# Of a section's stiffness: the beam's restraint on a hinge, and the least that a fibre section's tangent keeps.
_RESTRAINT, _LEAST_TANGENT = 0.25, 1e-5


def _trilinear(laws: Sequence[bending.TrilinearBending], rows: np.ndarray, precision: DTypeLike) -> np.ndarray:
    corners = np.reshape([(law.positive, law.negative) for law in laws], (-1, 3, 2))
    curvatures, moments = corners[..., 0], corners[..., 1]
    slopes = np.diff(moments, prepend=0) / np.diff(curvatures, prepend=0)
    return Side.of(
        np.stack([2 * rows, 2 * rows + 1], axis=1).reshape(-1, WIDTH),
        precision,
        peak_curvature=curvatures[:, 0],
        peak_moment=moments[:, 0],
        unloading=slopes[:, 0],
        crack=curvatures[:, 0],
        first_yield=curvatures[:, 1],
        slopes=slopes,
        degradation=np.repeat([law.degradation for law in laws], 2),
    )


def _bilinear(laws: Sequence[bending.BilinearBending], rows: np.ndarray, precision: DTypeLike) -> np.ndarray:
    stiffness, positive, negative, hardening = np.reshape(laws, (-1, 4)).T
    positive, negative = positive / stiffness, negative / stiffness
    return Bilinear.of(rows, precision, stiffness=stiffness, hardening=hardening, positive=positive, negative=negative)


def _hinges(laws: Sequence[bending.PlasticHinge], rows: np.ndarray, precision: DTypeLike) -> np.ndarray:
    stiffness, positive, negative, hardening = np.reshape(laws, (-1, 4)).T
    slope, restraint = stiffness * hardening / (1 - hardening), _RESTRAINT * stiffness
    return Hinge.of(rows, precision, slope=slope, positive=positive, negative=negative, restraint=restraint)


def _fibres(laws: Sequence[bending.Fibres], rows: np.ndarray, precision: DTypeLike) -> FibreSections:
    # Many stations share one section.
    distinct = {id(law): law for law in laws}
    numbers = {key: number for number, key in enumerate(distinct)}
    rows = np.array([numbers[id(law)] for law in laws], dtype=np.intp)[rows]
    concrete, (concrete_starts, concrete_ends), concrete_rows = _layers([*map(_concrete, distinct.values())], rows, 3)
    steel, (steel_starts, steel_ends), steel_rows = _layers([*map(_steel, distinct.values())], rows, 5)
    y, strength, per_strain = concrete.reshape(-1, 3).T
    concrete_fibres = ConcreteFibre.of(
        concrete_rows, precision, y=y, strength=strength, per_strain=per_strain, unloading=2
    )
    names = "y", "stiffness", "hardening", "yield_strain", "initial_strain"
    steel_fibres = SteelFibre.of(steel_rows, precision, **dict(zip(names, steel.reshape(-1, 5).T, strict=True)))

    heights = np.hstack([concrete[..., 0], steel[..., 0]])
    stiffnesses = _LEAST_TANGENT * np.hstack([2 * concrete[..., 1] * concrete[..., 2], steel[..., 1]])
    least = np.stack([stiffnesses, 0 * heights, stiffnesses * heights**2], axis=-1).sum(axis=1)
    sections = FibreSection.of(rows, precision, least_stiffness=least)
    sections["first_concrete"], sections["end_of_concrete"] = concrete_starts, concrete_ends
    sections["first_steel"], sections["end_of_steel"] = steel_starts, steel_ends
    return FibreSections(sections, concrete_fibres, steel_fibres)


def _concrete(law: bending.Fibres) -> list[tuple[float, ...]]:
    parts = (part for part in law.parts if isinstance(part, bending.ConcreteFibres))
    return [(y, area * part.peak_stress, 1 / part.peak_strain) for part in parts for y, area in part.layers]


def _steel(law: bending.Fibres) -> list[tuple[float, ...]]:
    return [
        (y, area * part.modulus, part.hardening, part.yield_strength / part.modulus, part.initial_strain)
        for part in law.parts
        if isinstance(part, bending.SteelFibres)
        for y, area in part.layers
    ]


def _layers(
    sections: list[list[tuple[float, ...]]], rows: np.ndarray, numbers: int
) -> tuple[FloatArray, tuple[np.ndarray, np.ndarray], np.ndarray]:
    """The sections' fibres as one table, filled up with fibres of no area; each block's range; and the fibres' rows."""
    counts = np.array([len(fibres) for fibres in sections], dtype=np.intp)
    table = np.zeros((len(sections), counts.max(initial=0), numbers))
    for own, fibres in zip(table, sections, strict=True):
        own[: len(fibres)] = np.reshape(fibres, (-1, numbers))
    needed = counts[rows].max(axis=1, initial=0)
    blocks, layers = np.nonzero(np.arange(table.shape[1]) < needed[:, None])
    return table, (np.cumsum(needed) - needed, np.cumsum(needed)), rows[blocks] * table.shape[1] + layers[:, None]


# In the order of the kernel's `Laws`, with the number of blocks that a station takes.
LAWS: dict[type, tuple[Callable[[Any, np.ndarray, DTypeLike], Any], int]] = {
    bending.TrilinearBending: (_trilinear, 2),
    bending.BilinearBending: (_bilinear, 1),
    bending.PlasticHinge: (_hinges, 1),
    bending.Fibres: (_fibres, 1),
}
