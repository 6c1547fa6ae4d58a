"""The checks of each member and pile in one result."""

from collections.abc import Iterator

import numpy as np

from fem import Result
from response_seismic_coeff.checks.items import Check, severity
from response_seismic_coeff.checks.limits import Limits
from response_seismic_coeff.checks.shear import shear_capacity
from response_seismic_coeff.codes.axial import axial_strengths


def member_checks(result: Result, index: int, limits: Limits) -> Iterator[Check]:
    mesh = result.model.mesh
    member, elements = mesh.frame.members[index], mesh.member_elements[index]
    section, known = member.section.as_checked, member.section.construction is not None
    start, end, span = *result.sections[2 * index : 2 * index + 2], result.spans[index]
    for place in (start, span, end):
        yield Check("flexure", member.name, place.name, place.ductility, limits.allowed_ductility(pile=member.pile))

    # One row for each end of each element, from the member's start to its end.
    least, greatest = (forces[elements].reshape(-1, 3) for forces in (result.least_forces, result.greatest_forces))
    _, shears, moments = np.maximum(-least, greatest).T.tolist()
    axials = np.column_stack([least[:, 0], greatest[:, 0]]).tolist()
    along = []
    for shear, extremes in zip(shears, axials, strict=True):
        # Concrete is weakest at its least compression, and a pipe at its largest force of either sign.
        capacities = (shear_capacity(section, axial=axial, limits=limits).total for axial in extremes)
        capacity = min(capacities) if known else None
        along.append(Check("shear", member.name, span.name, limits.structure_factor * shear, capacity))
    for place, check in ((start, along[0]), (span, max(along[1:-1] or along, key=severity)), (end, along[-1])):
        yield Check("shear", member.name, place.name, check.demand, check.limit)

    forces = max(-float(least[:, 0].min()), 0.0), max(float(greatest[:, 0].max()), 0.0)
    strengths = axial_strengths(section) if known else (None, None)
    senses = zip(forces, strengths, strict=True)
    yield max(
        (Check("axial", member.name, member.name, limits.structure_factor * force, limit) for force, limit in senses),
        key=severity,
    )

    mode = Check("failure-mode", member.name, member.name, None, None, limits.require_flexure_first)
    if known:
        # Forces grow in proportion until the first place reaches its flexural strength: Vmu = Mu / (M/V).
        given = (section.yield_moment or 0.0) / section.spacing
        used = max(
            moment / max(given, 1e-9, *(section.ultimate_moment_at(axial) for axial in extremes))
            for moment, extremes in zip(moments, axials, strict=True)
        )
        worst = max(along, key=severity)
        demand = (worst.demand or 0.0) / min(max(used, 1e-9), 1.0)
        mode = Check(mode.kind, member.name, member.name, demand, worst.limit, mode.required)
    yield mode
