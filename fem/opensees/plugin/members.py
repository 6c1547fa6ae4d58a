"""Bilinear Timoshenko members in the user's model."""

from collections.abc import Sequence
from dataclasses import dataclass
from types import ModuleType

import numpy as np

from fem.members.hinges import ductilities
from fem.members.layout import MemberLayout
from fem.members.strength import MemberStrength
from fem.opensees.beam_points import beam_points
from fem.opensees.builder.laws import define_beam
from fem.opensees.plugin.host import Host, require_tag
from fem.sections import Section
from fem.validation import require_between
from sdof.errors import InputError
from sdof.units import GRAVITY, FloatArray


@dataclass(frozen=True, eq=False)
class PluginMember:
    """`nodes` and `elements` are OpenSees tags. `stations` (m along it) and `yield_moments` go with `nodes`.

    `line_mass` is its mass in t per m of length, floor load included.
    """

    section: Section
    nodes: tuple[int, ...]
    elements: tuple[int, ...]
    stations: FloatArray
    yield_moments: FloatArray
    line_mass: float


def define_member(
    host: Host,
    nodes: Sequence[int],
    section: Section,
    axial: float | Sequence[float] | None,
    load: float,
    tags: Sequence[int] | None,
) -> PluginMember:
    ops = host.ops
    nodes = [require_tag("nodes", node) for node in nodes]
    require_between(0, 1e4, "kPa", load=load)
    stations = _stations(ops, nodes)
    moments = _yield_moments(section, axial, len(nodes))
    elements = _element_tags(host, tags, len(nodes) - 1)
    line_mass = float(section.density * section.area + load / GRAVITY)
    ends = 0.0, float(stations[-1])
    layout = MemberLayout(section, "bilinear", stations, ends, ends, midspan_hinge=False)
    both_senses = np.outer(moments, (1.0, 1.0))
    strength = MemberStrength(0 * moments, both_senses, both_senses / (section.youngs_modulus * section.inertia))
    (transformation,), done = host.free_tags(1, ops.getCrdTransfTags()), 0
    with host.defining(f"member from node {nodes[0]} to {nodes[-1]}"):
        try:
            ops.geomTransf("Linear", transformation)
            for tag, laws in zip(elements, beam_points(layout, strength).elements, strict=True):
                points = [(law.define(ops, host.new_tag), place, weight) for law, place, weight in laws]
                # On the elements, the mass cannot be overwritten by the user's own ops.mass.
                define_beam(ops, tag, (nodes[done], nodes[done + 1]), transformation, points, host.new_tag, line_mass)
                done += 1
        except ops.OpenSeesError:
            for tag in elements[:done]:
                ops.remove("ele", tag)
            raise
    return PluginMember(section, tuple(nodes), tuple(elements), stations, moments, line_mass)


def nodal_moments(ops: ModuleType, member: PluginMember) -> FloatArray:
    """The size of the bending moment at each node, now."""
    forces = [ops.eleResponse(tag, "localForce") for tag in member.elements]
    if not all(forces):
        raise InputError(
            f"member from node {member.nodes[0]} to {member.nodes[-1]}: its elements are gone from the model; "
            "after ops.wipe(), make a new Plugin"
        )
    ends = np.abs(forces)[:, [2, 5]]
    return np.maximum(np.append(ends[:, 0], 0.0), np.append(0.0, ends[:, 1]))


def member_ductility(member: PluginMember, peak_moments: FloatArray) -> FloatArray:
    section = member.section
    return ductilities(
        section.plastic_hinge_length, section.hardening, member.stations, peak_moments / member.yield_moments
    )


def _stations(ops: ModuleType, nodes: list[int]) -> FloatArray:
    if len(nodes) < 2:
        raise InputError("nodes: a member needs at least two")
    known = set(ops.getNodeTags())
    for node in nodes:
        if node not in known:
            raise InputError(f"nodes: the model has no node {node}")
        if ops.getNDF(node)[0] != 3:
            raise InputError(f"nodes: node {node} has {ops.getNDF(node)[0]} freedoms, and a member needs 3")
    points = np.array([ops.nodeCoord(node) for node in nodes])
    offsets = points - points[0]
    along = offsets[-1] / max(float(np.hypot(*offsets[-1])), 1e-12)
    stations = offsets @ along
    if np.abs(offsets @ (along[::-1] * (-1, 1))).max() > 1e-3 or np.diff(stations).min() < 1e-4:
        raise InputError(f"nodes: {nodes} must lie apart and in order on one straight line")
    return stations


def _yield_moments(section: Section, axial: float | Sequence[float] | None, count: int) -> FloatArray:
    if axial is None and section.yield_moment is None:
        raise InputError("axial: the section's yield moment depends on it; give it in kN/m, tension positive")
    forces = np.ravel(0.0 if axial is None else axial)
    if forces.size not in (1, count) or not np.isfinite(forces).all():
        raise InputError(f"axial: needs one finite force, or one for each of the {count} nodes")
    return np.array([section.yield_moment_at(float(force)) for force in np.broadcast_to(forces, count)])


def _element_tags(host: Host, tags: Sequence[int] | None, count: int) -> list[int]:
    taken = set(host.ops.getEleTags())
    if tags is None:
        return host.free_tags(count, taken)
    chosen = [require_tag("tags", tag) for tag in tags]
    if len(chosen) != count or len(set(chosen)) != count:
        raise InputError(f"tags: needs a different one for each of the {count} elements")
    if clashes := taken.intersection(chosen):
        raise InputError(f"tags: element {min(clashes)} is taken in your model")
    return chosen
