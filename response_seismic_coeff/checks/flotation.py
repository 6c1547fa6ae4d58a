"""The empty structure's weight against the water's uplift, per metre of depth and to its outer faces."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from fem import Mesh, Site
from fem.notices import Notice
from response_seismic_coeff.checks.checker import GroundChecker
from response_seismic_coeff.checks.items import Check
from response_seismic_coeff.checks.kind import CheckKind
from response_seismic_coeff.checks.piles import allowed_pull_out
from response_seismic_coeff.checks.quantities import (
    FORCE,
    RATIO,
    symbols,
)
from response_seismic_coeff.codes.flotation import FLOTATION, PORE_PRESSURE, pore_pressure_ratio
from response_seismic_coeff.codes.settings import Code
from response_seismic_coeff.inputs.conditions import Conditions
from response_seismic_coeff.inputs.survey.liquefaction import Liquefaction
from response_seismic_coeff.inputs.survey.strata import Survey, water_pressure
from sdof import GRAVITY

UPLIFT = CheckKind(
    "flotation",
    "Flotation",
    RATIO,
    "Required",
    "Fs",
    symbols(("W Ws Qs Pa Us Ud", FORCE)),
    note="The tanks are empty. W is the structure's weight, Ws the soil on it, Qs the friction on its walls, Pa the "
    "piles' pull-out, Us the hydrostatic uplift and Ud that of excess pore pressure.",
)


@dataclass(frozen=True)
class _Face:
    """Where the soil touches a frame element: the depth, and the face's extent across and down.

    `width` is positive where the soil lies below the face, and negative where it lies on it.
    """

    depth: float
    width: float
    height: float


def flotation_checks(mesh: Mesh, conditions: Conditions, ground: Liquefaction | None) -> Iterator[Check]:
    if check := flotation_check(
        conditions.site,
        mesh,
        conditions.survey,
        conditions.code,
        liquefaction=ground,
        pull_out=allowed_pull_out(mesh.frame, conditions, ground.level if ground else None),
        strict=conditions.strict,
    ):
        yield check


def flotation_check(
    site: Site,
    mesh: Mesh,
    survey: Survey,
    code: Code,
    *,
    liquefaction: Liquefaction | None = None,
    pull_out: float | None = 0.0,
    strict: bool = False,
) -> Check | None:
    """The safety factor against the one required; None where nothing lifts. `liquefaction` makes it seismic.

    `pull_out` is what the piles may carry, or None if that is unknown. Where data are lacking the worst is
    taken, and a structure that is safe even then passes.
    """
    faces, water = list(_faces(mesh)), site.water_table
    under = [face for face in faces if face.width > 0]
    static = sum(face.width * water_pressure(face.depth, water) for face in under)
    if static <= 0:
        return None
    forces = {
        "W": _weight(mesh, code),
        "Ws": sum(-face.width * survey.total_stress(face.depth) for face in faces if face.width < 0),
        "Pa": pull_out or 0.0,
        "Us": static,
    }

    def with_pore_pressure(unknown: float) -> dict[str, float]:
        """`unknown` is the ratio Lu for ground whose FL is not known."""
        friction = excess = 0.0
        for face in faces:
            stress = max(survey.effective_stress(face.depth, water), 0.0)
            ratio = _pore_pressure_ratio(liquefaction, face.depth, code, unknown)
            excess += max(face.width, 0.0) * stress * ratio
            if ratio < 1:
                friction += face.height * code.wall_friction * survey.stratum_at(face.depth).layer.k0 * stress
        return {**forces, "Qs": friction, "Ud": excess}

    required = code.seismic_flotation_safety if liquefaction else code.flotation_safety
    worst, best = with_pore_pressure(1.0), with_pore_pressure(0.0)
    reason = ""
    if _safety(worst) < required:
        if pull_out is None:
            reason = Notice("flotation-needs-piles")
        elif _safety(best) >= required:
            reason = Notice("flotation-needs-fl")
    return Check(
        UPLIFT.name,
        "",
        Notice("in-earthquake") if liquefaction else Notice("no-earthquake"),
        required,
        _safety(worst),
        required=strict or not reason,
        level=liquefaction.level if liquefaction else None,
        reason=reason,
        rules=(FLOTATION, PORE_PRESSURE) if liquefaction else (FLOTATION,),
        details=worst,
    )


def _safety(forces: dict[str, float]) -> float:
    return (forces["W"] + forces["Ws"] + forces["Qs"] + forces["Pa"]) / (forces["Us"] + forces["Ud"])


def _pore_pressure_ratio(found: Liquefaction | None, depth: float, code: Code, unknown: float) -> float:
    if found is None:
        return 0.0
    if any(soil.top <= depth < soil.bottom for soil in found.lacking):
        return unknown
    for point in found.points:
        if point.top <= depth < point.bottom:
            # FL on the worst grading is only a bound.
            return pore_pressure_ratio(point.fl, code) * (unknown if point.assumed else 1.0)
    return 0.0


def _weight(mesh: Mesh, code: Code) -> float:
    members = [member for member in mesh.frame.members if not member.pile]
    own = sum(GRAVITY * member.section.density * member.section.area * member.length for member in members)
    loads = sum(member.load * member.length for member in members)
    return own + code.loads_resist_uplift * (loads + sum(point.load for point in mesh.frame.point_loads))


def _faces(mesh: Mesh) -> Iterator[_Face]:
    """The structure's outline in the soil: its centre lines, moved out by half of each member's depth."""
    touching = mesh.quads[np.isin(mesh.quads, mesh.elements).any(axis=1)]
    edges = {edge for quad in touching.tolist() for edge in pairwise([*quad, quad[0]])}
    # Each runs with the soil on its left, so its normal points into the soil.
    offsets = {}
    for index, (start, end) in enumerate(mesh.elements.tolist()):
        member = mesh.frame.members[mesh.element_members[index]]
        for side, edge in ((1, (start, end)), (-1, (end, start))):
            if edge in edges and not member.pile:
                offsets[edge] = side * mesh.element_normals[index] * member.section.height / 2
    for (start, end), offset in offsets.items():
        depth = -float(mesh.nodes[[start, end], 1].mean() + offset[1])
        run, rise = (mesh.nodes[end] - mesh.nodes[start]).tolist()
        upright = abs(rise) > abs(run)
        # At a corner a slab's face reaches as far as the wall's.
        for (before, after), other in offsets.items():
            if not upright and (before == end) != (after == start):
                run += other[0] if before == end else -other[0]
        yield _Face(max(depth, 0.0), -float(run), abs(rise) if upright else 0.0)


CHECKER = GroundChecker((UPLIFT,), flotation_checks)
