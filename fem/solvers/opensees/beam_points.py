"""A member as the integration points of force-based elements.

Such an element is in exact equilibrium, and its flexibility is a sum over its points. So a rigid zone, a hinge or a
pin may stand anywhere in it, and needs no node.
"""

import math
from dataclasses import dataclass

import numpy as np

from fem.members.layout import MemberLayout, Stretch
from fem.members.strength import MemberStrength
from fem.sections import Branch, Concrete, Fibre, Section, Skeleton
from fem.solvers.opensees.builder import laws

Point = tuple[laws.Law, float, float]

# Factors on stiffness: of a span whose stations do the bending, and of a pin.
_BETWEEN_STATIONS, _PIN = 100.0, 1e-6
_GAUSS = (0.5 - 0.5 / math.sqrt(3), 0.5 + 0.5 / math.sqrt(3))
# Of the bars, and the least of a skeleton as a share of its secant at yield: a level branch would not converge.
_BAR_HARDENING = _LEAST_HARDENING = 0.002
_MOST_DEGRADATION = 0.4


@dataclass(frozen=True)
class BeamPoints:
    """For each element its points, as (law, place from 0 to 1, weight).

    `gauges` says where each station's curvature is read: element, point and component, each counted from 0.
    """

    elements: list[list[Point]]
    gauges: list[tuple[int, int, int]]


def beam_points(layout: MemberLayout, strength: MemberStrength | None) -> BeamPoints:
    """With no `strength` the member is elastic and uncracked."""
    nodes, lengths = layout.nodes.tolist(), np.diff(layout.nodes).tolist()
    found = BeamPoints([[] for _ in lengths], [])

    def add(element: int, law: laws.Law, distance: float, length: float) -> None:
        place = min(max((distance - nodes[element]) / lengths[element], 0.0), 1.0)
        found.elements[element].append((law, place, length / lengths[element]))

    stations = [] if strength is None else list(range(len(layout.stations)))
    cracked = strength is not None and layout.kind != "bilinear"
    for stretch in layout.stretches:
        law: laws.Law = _elastic(layout, stretch, cracked)
        for element in range(len(lengths)):
            start, end = max(stretch.start, nodes[element]), min(stretch.end, nodes[element + 1])
            for share in _GAUSS if end - start > 1e-9 else ():
                add(element, law, start + share * (end - start), (end - start) / 2)
    for index in stations:
        assert strength is not None
        element, section = int(layout.station_elements[index]), layout.station_sections[index]
        distance, length = float(layout.stations[index]), float(layout.station_lengths[index])
        if cracked:
            law = _cracked(layout, section, strength.skeletons[index])
            found.gauges.append((element, len(found.elements[element]), int(isinstance(law, laws.Fibres))))
            add(element, law, distance, length)
        elif length > 1e-9:
            # A rigid-plastic hinge is a bilinear section, less an elastic one.
            at_node = min(abs(distance - node) for node in nodes) < 1e-6
            weight = _hinge_weight(section, lengths[element]) * (1 if at_node else 4) * lengths[element]
            # With this slope, the point's plastic rotation is that of `length` of the member.
            hardening = 1 / (1 + (1 / section.hardening - 1) * length / weight)
            moments, stiffness = strength.yield_moments[index].tolist(), section.youngs_modulus * section.inertia
            add(element, laws.ElasticBending(stiffness), distance, -weight)
            add(element, laws.BilinearBending(stiffness, moments[0], moments[1], hardening), distance, weight)
    if layout.pinned_at is not None:
        pin = laws.ElasticBending(_PIN * layout.section.youngs_modulus * layout.section.inertia)
        add(int(layout.element_at(np.array(layout.pinned_at))), pin, layout.pinned_at, layout.section.height)
    return found


def _elastic(layout: MemberLayout, stretch: Stretch, cracked: bool) -> laws.Elastic:
    law = laws.Elastic(*layout.stiffnesses(stretch))
    if not cracked or stretch.role != "span":
        return law
    stretched_at_stations = layout.kind == "fibre" and layout.section.fibres()
    axial = law.axial * (_BETWEEN_STATIONS if stretched_at_stations else 1.0)
    return laws.Elastic(axial, _BETWEEN_STATIONS * law.bending, law.shear)


def _hinge_weight(section: Section, length: float) -> float:
    """An integration weight at which a hinge at a node is as flexible as the whole element, bent or sheared.

    With less, forceBeamColumn's own iteration can cycle when a hinge unloads, and then accept wrong forces.
    """
    bending, shear = section.youngs_modulus * section.inertia, section.shear_modulus * section.shear_area
    return max(1 / 2, 1 / 6 + 2 * bending / (shear * length**2))


def _cracked(layout: MemberLayout, section: Section, skeleton: Skeleton) -> laws.Law:
    if layout.kind == "fibre" and (fibres := section.fibres()):
        return _fibres(fibres)
    positive, negative = skeleton.positive, skeleton.negative
    if positive.crack is None:
        (curvature, moment), (_, reverse) = positive.first_yield, negative.first_yield
        return laws.BilinearBending(float(moment / curvature), float(moment), float(reverse), section.hardening)
    degradation = min(_MOST_DEGRADATION, _degradation(positive), _degradation(negative))
    return laws.TrilinearBending(_corners(positive), _corners(negative), degradation)


def _corners(branch: Branch) -> tuple[tuple[float, float], ...]:
    crack, first_yield, ultimate = branch.points
    least = first_yield.moment * (1 + _LEAST_HARDENING * (ultimate.curvature / first_yield.curvature - 1))
    corners = crack, first_yield, (ultimate.curvature, max(ultimate.moment, least))
    return tuple((float(curvature), float(moment)) for curvature, moment in corners)


def _degradation(branch: Branch) -> float:
    """The exponent with which unloading from first yield aims at the opposite cracking point, as in Takeda's rule."""
    crack, first_yield, _ = branch.points
    ductility = first_yield.curvature / crack.curvature
    softening = (1 + ductility) / (1 + first_yield.moment / crack.moment)
    return max(0.0, math.log(softening) / math.log(ductility))


def _fibres(fibres: tuple[Fibre, ...]) -> laws.Fibres:
    parts: list[laws.ConcreteFibres | laws.SteelFibres] = []
    for material in dict.fromkeys(fibre.material for fibre in fibres):
        layers = tuple((float(fibre.y), float(fibre.area)) for fibre in fibres if fibre.material == material)
        if isinstance(material, Concrete):
            parts.append(laws.ConcreteFibres(material.peak_stress, material.peak_strain, layers))
        else:
            strength, modulus = float(material.yield_strength), float(material.modulus)
            parts.append(laws.SteelFibres(strength, modulus, _BAR_HARDENING, material.initial_strain, layers))
    return laws.Fibres(tuple(parts))
