"""The Ramberg-Osgood backbone as the polygon that a multi-surface material follows."""

from functools import lru_cache

import numpy as np

from fem.soil.curves import RambergOsgood
from sdof.errors import InputError
from sdof.units import FloatArray

# The polygon holds its accuracy up to this strain, and runs straight from there to a strain of 1.
FITTED_STRAIN = 0.05
_TOLERANCE = 0.007
_MAX_CORNERS = 37
_LEAST_FIRST_RATIO = 0.7  # G/G0 at the first corner; a max_damping of 0.03 still keeps it.


@lru_cache(maxsize=256)
def backbone_polygon(soil: RambergOsgood) -> tuple[FloatArray, FloatArray]:
    """Strains and stresses over G0 at the corners, the first of them on the initial slope.

    Each corner costs time in every step, so each side is as long as the tolerance allows.
    """
    strains = np.geomspace(1e-9, FITTED_STRAIN, 3000)
    stresses = strains * soil.modulus_ratio(strains)
    tolerance = _TOLERANCE
    while len(corners := _corners(strains, stresses, tolerance)) > _MAX_CORNERS:
        tolerance *= 1.2
    # Chords lie below the curve; lifting them leaves errors of both signs.
    lifted = stresses[corners] * (1 + 0.55 * tolerance)
    lifted[0] = strains[corners[0]]
    return np.append(strains[corners], 1.0), np.append(lifted, 0.99 * soil.modulus_ratio(1.0))


def backbone_points(soil: RambergOsgood) -> list[tuple[float, float]]:
    """The polygon's corners as (strain, G/G0)."""
    strains, stresses = backbone_polygon(soil)
    return list(zip(strains.tolist(), (stresses / strains).tolist(), strict=True))


def require_usable_backbone(soil: RambergOsgood, name: str) -> None:
    """The material ends the whole process on a polygon that does not rise, and needs a stretch at the initial slope."""
    strains, stresses = backbone_polygon(soil)
    if not (np.diff(stresses) > 1e-9 * stresses[1:]).all() or soil.modulus_ratio(strains[0]) < _LEAST_FIRST_RATIO:
        raise InputError(
            f"{name}: has softened already at a strain of {strains[0]:.0e}, which the material cannot follow; "
            "check alpha and beta, or max_damping, and reference_strain"
        )


def polygon_stress(soil: RambergOsgood | None, strain: FloatArray) -> FloatArray:
    """Stress over G0 on the polygon, with the strain's sign. No soil curves means elastic."""
    if soil is None:
        return strain
    strains, stresses = backbone_polygon(soil)
    return np.sign(strain) * np.interp(np.abs(strain), np.append(0, strains), np.append(0, stresses))


def _corners(strains: FloatArray, stresses: FloatArray, tolerance: float) -> list[int]:
    corners = [min(int(np.searchsorted(1 - stresses / strains, 0.6 * tolerance)), len(strains) - 2)]
    while (start := corners[-1]) < len(strains) - 1:
        low, high = start + 1, len(strains) - 1
        while low < high:
            end = (low + high + 1) // 2
            chord = np.interp(strains[start:end], strains[[start, end]], stresses[[start, end]])
            low, high = (end, high) if (1 - chord / stresses[start:end]).max() <= tolerance else (low, end - 1)
        corners.append(low)
    return corners
