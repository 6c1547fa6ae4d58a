"""Seismic coefficients on the masses of the user's model."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from types import ModuleType

import numpy as np

from fem.analysis.coefficient_profile import CoefficientProfile
from fem.opensees.plugin.host import Host
from sdof.errors import InputError
from sdof.units import GRAVITY, FloatArray

# Soil may reach past the profile's ends by this share of its height.
_OVERHANG = 0.02
_NO_MASS = 1e-9


@dataclass(frozen=True)
class AppliedCoefficients:
    """The load pattern's tag, the horizontal masses found in t, and the horizontal forces' sum in kN."""

    pattern: int
    soil_mass: float
    frame_mass: float
    force: float


def apply_profile(
    host: Host, profile: CoefficientProfile, factor: float, surface: float, frame_nodes: Iterable[int] | None
) -> AppliedCoefficients:
    ops = host.ops
    if ops.getTime() != 0:
        raise InputError(
            f"the model's time is {ops.getTime():g}, so the coefficients would not rise from nothing: "
            'hold the earlier loads with ops.loadConst("-time", 0.0) first'
        )
    tags = np.array(ops.getNodeTags(), dtype=int)
    nodes: list[int] = tags.tolist()
    masses = np.array([force[0] for force in _inertia_forces(ops, dict.fromkeys(nodes, 1.0)).values()])
    heavy = np.abs(masses) > _NO_MASS
    if not heavy.any():
        raise InputError("the model has no horizontal mass for the coefficients to act on")
    elevations = np.array([ops.nodeCoord(node, 2) for node in nodes]) - surface
    soil, frame = profile.soil_at(elevations), profile.frame_at(elevations)
    planes = {tag: corners for tag in ops.getEleTags() if len(corners := ops.eleNodes(tag)) > 2}
    if frame_nodes is None:
        on_plane = np.isin(tags, [node for corners in planes.values() for node in corners])
        on_frame = ~on_plane & np.array([ops.getNDF(node)[0] == 3 for node in nodes])
        if (unclear := heavy & ~on_plane & ~on_frame & (soil != frame)).any():
            raise InputError(f"node {tags[unclear][0]}: its mass may be soil or frame; give frame_nodes")
    else:
        chosen = set(frame_nodes)
        if unknown := chosen.difference(nodes):
            raise InputError(f"frame_nodes: the model has no node {min(unknown)}")
        on_frame = np.isin(tags, list(chosen))
    _require_masses(ops, planes, set(tags[heavy].tolist()), set(tags[on_frame].tolist()))
    _require_within(profile, elevations[heavy & ~on_frame])
    accelerations = factor * GRAVITY * np.where(on_frame, frame, soil)
    if not np.isfinite(accelerations).all():
        raise InputError("profile, factor and surface: must be finite")
    forces = _inertia_forces(ops, dict(zip(nodes, accelerations.tolist(), strict=True)))
    return AppliedCoefficients(
        pattern=host.add_pattern("Linear", forces),
        soil_mass=float(masses[~on_frame].sum()),
        frame_mass=float(masses[on_frame].sum()),
        force=sum(force[0] for force in forces.values()),
    )


def _inertia_forces(ops: ModuleType, accelerations: Mapping[int, float]) -> dict[int, list[float]]:
    """The mass matrix times horizontal accelerations.

    OpenSees has no call for an element's mass, but its dynamic reactions hold the inertia of every node and
    element. The accelerations are only trial values, and are taken back.
    """

    def reactions(share: float) -> list[list[float]]:
        for node, acceleration in accelerations.items():
            ops.setNodeAccel(node, 1, ops.nodeAccel(node, 1) + share * acceleration)
        ops.reactions("-dynamic")
        return [ops.nodeReaction(node) for node in accelerations]

    try:
        moved = reactions(1.0)
    finally:
        still = reactions(0.0)
        ops.reactions()
    pairs = zip(accelerations, moved, still, strict=True)
    return {node: np.subtract(after, before).tolist() for node, after, before in pairs}


def _require_masses(ops: ModuleType, planes: Mapping[int, list[int]], heavy: set[int], frame: set[int]) -> None:
    """A weight given as a load or a body force is no mass, and would go without its seismic force."""
    advice = "a weight given as a load or a body force is not a mass"
    for tag, corners in planes.items():
        if heavy.isdisjoint(corners):
            raise InputError(f"element {tag}: has no mass, nor have its nodes; {advice}")
    has_members = any(frame.issuperset(ops.eleNodes(tag)) for tag in ops.getEleTags())
    if has_members and heavy.isdisjoint(frame):
        raise InputError(f"the frame has no mass, on its elements or its nodes; {advice}")


def _require_within(profile: CoefficientProfile, elevations: FloatArray) -> None:
    low, high = profile.soil_elevations[0], profile.soil_elevations[-1]
    slack = _OVERHANG * (high - low)
    if slack and elevations.size and (elevations.min() < low - slack or elevations.max() > high + slack):
        raise InputError(
            f"the model's soil lies at elevations {elevations.min():g} to {elevations.max():g} m, but the profile "
            f"covers {low:g} to {high:g} m: work in m, and give the y of the ground surface as `surface`"
        )
