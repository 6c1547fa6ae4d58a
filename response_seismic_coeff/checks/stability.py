"""The analysis leaves out P-Δ, so each storey must show that it is small."""

import numpy as np

from fem import Result
from response_seismic_coeff.checks.items import Check, StoreyResidual
from response_seismic_coeff.codes.settings import Code
from response_seismic_coeff.codes.stability import STABILITY, stability_ratio


def stability_check(result: Result, storey: StoreyResidual, code: Code) -> Check:
    """P and V are those of the walls and columns that cross the storey's middle. The soil's support is left out.

    V is half the range of each one's shear, averaged along it, so that the dead load's shear does not count.
    """
    mesh, middle = result.model.mesh, (storey.bottom + storey.top) / 2
    weight = shear = 0.0
    for member, elements in zip(mesh.frame.members, mesh.member_elements, strict=True):
        low, high = sorted((member.start[1], member.end[1]))
        if member.upright and not member.pile and low <= middle < high:
            lengths = mesh.element_lengths[elements]
            swing = (result.greatest_forces[elements, :, 1] - result.least_forces[elements, :, 1]).mean(axis=1) / 2
            shear += float(np.average(swing, weights=lengths))
            weight -= float(np.average(result.self_weight_forces[elements, :, 0].mean(axis=1), weights=lengths))
    weight, height = max(weight, 0.0), storey.top - storey.bottom
    return Check(
        "stability",
        "",
        storey.name,
        stability_ratio(weight, storey.drift, shear, height),
        code.stability_ratio,
        rules=(STABILITY,),
        details={"P": weight, "δ": storey.drift, "V": shear, "h": height},
    )
