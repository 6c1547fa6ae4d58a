"""A member's strength at each of its stations, under the dead load's axial force."""

from dataclasses import dataclass

import numpy as np

from fem.members.layout import MemberLayout
from fem.sections import Skeleton
from sdof.units import FloatArray


@dataclass(frozen=True, eq=False)
class MemberStrength:
    """`yield_moments` and `yield_curvatures` are sizes, shaped (station, positive or negative).

    A cracked member also has its `skeletons`.
    """

    axials: FloatArray
    yield_moments: FloatArray
    yield_curvatures: FloatArray
    skeletons: tuple[Skeleton, ...] = ()


def member_strength(layout: MemberLayout, nodal_axials: FloatArray) -> MemberStrength:
    """From the axial force at each of the member's nodes, positive in tension."""
    axials = np.interp(layout.stations, layout.nodes, nodal_axials)
    loaded = list(zip(layout.station_sections, axials.tolist(), strict=True))
    if not layout.cracks:
        moments = np.array([section.yield_moments_at(axial) for section, axial in loaded])
        stiffnesses = np.array([[section.youngs_modulus * section.inertia] for section, _ in loaded])
        return MemberStrength(axials, moments, moments / stiffnesses)
    skeletons = tuple(section.skeleton(axial) for section, axial in loaded)
    points = np.array([(skeleton.positive.first_yield, skeleton.negative.first_yield) for skeleton in skeletons])
    return MemberStrength(axials, points[..., 1], points[..., 0], skeletons)
