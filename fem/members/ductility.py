"""Curvature over the curvature at first yield, at each of a member's stations."""

import numpy as np

from fem.members.hinges import ductilities
from fem.members.layout import MemberLayout
from fem.members.strength import MemberStrength
from sdof.units import FloatArray

# Near its strength in tension a section yields at no curvature, and the ratio would say nothing of its strains.
_LEAST_YIELD_CURVATURE = 0.25
_SIGNS = np.array([1.0, -1.0])


def station_ductilities(
    layout: MemberLayout, strength: MemberStrength, moments: FloatArray, curvatures: FloatArray, axials: FloatArray
) -> FloatArray:
    """All arrays are shaped (station, greatest or least), and `axials` go with the `curvatures`.

    The result has the same shape, for bending in the positive and in the negative sense.
    """
    if not layout.cracks:
        return _of_hinges(layout, np.maximum(moments * _SIGNS, 0) / strength.yield_moments)
    at_yield = strength.yield_curvatures
    if layout.follows_axial_force:
        at_yield = np.maximum(_yield_curvatures(layout, strength, axials), _LEAST_YIELD_CURVATURE * at_yield)
    return np.maximum(curvatures * _SIGNS, 0) / at_yield


def _of_hinges(layout: MemberLayout, ratios: FloatArray) -> FloatArray:
    hardening, part = layout.section.hardening, layout.prismatic_stations
    # In a haunch there is one hinge, which stands alone.
    values = ratios + np.maximum(ratios - 1, 0) * (1 / hardening - 1)
    stations = layout.stations[part] - layout.prismatic[0]
    largest = ductilities(layout.hinge_length, hardening, stations, ratios[part].max(axis=1))
    governs = ratios[part] == ratios[part].max(axis=1, keepdims=True)
    values[part] = np.where(governs, largest[:, None], np.minimum(values[part], largest[:, None]))
    return values


def _yield_curvatures(layout: MemberLayout, strength: MemberStrength, axials: FloatArray) -> FloatArray:
    curvatures = strength.yield_curvatures.copy()
    for section in set(layout.station_sections):
        if section.fibres():
            own = np.array([other == section for other in layout.station_sections])
            for column, sign in enumerate((1, -1)):
                curvatures[own, column] = section.first_yield(axials[own, column], sign)[0]
    return curvatures
