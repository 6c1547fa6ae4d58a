"""From a solver's responses to one result."""

from collections.abc import Sequence

import numpy as np

from fem.analysis.hinges import ductilities
from fem.analysis.model import Model
from fem.analysis.result import Result, SectionResult, StoreyDrift
from fem.analysis.solver_output import Response
from fem.mesh.mesh import Mesh
from fem.notices import Notice
from fem.soil.backbone import FITTED_STRAIN
from fem.structure.frame import TOLERANCE
from sdof.errors import ConvergenceError
from sdof.units import FloatArray


def envelope(method: str, model: Model, responses: Sequence[Response], free_field_acceleration: float) -> Result:
    least = np.min([response.least_forces for response in responses], axis=0)
    greatest = np.max([response.greatest_forces for response in responses], axis=0)
    peaks = np.maximum(-least, greatest)
    sway = np.vstack([response.sway for response in responses])
    if not (np.isfinite(peaks).all() and np.isfinite(sway).all()):
        raise ConvergenceError(Notice("not-finite", method=method))
    drifts = [float(np.abs(response.sway @ model.drift_weights).max()) for response in responses]
    governing = responses[int(np.argmax(drifts))]
    members = [_member_results(model, index, peaks) for index in range(len(model.mesh.frame.members))]
    return Result(
        method=method,
        model=model,
        drift=max(drifts),
        storeys=_storey_drifts(model.mesh, sway),
        sections=tuple(section for start, end, _ in members for section in (start, end)),
        spans=tuple(span for _, _, span in members),
        least_forces=least,
        greatest_forces=greatest,
        self_weight_forces=governing.self_weight_forces,
        displacements=governing.displacements,
        free_field_acceleration=free_field_acceleration,
        warnings=_warnings(model, governing),
    )


def _member_results(model: Model, index: int, peaks: FloatArray) -> tuple[SectionResult, ...]:
    """The member's start, its end and its span."""
    assert model.yield_moments is not None
    mesh = model.mesh
    member, elements = mesh.frame.members[index], mesh.member_elements[index]
    forces = peaks[elements]
    at_nodes = np.vstack([forces[0, 0], np.maximum(forces[:-1, 1], forces[1:, 0]), forces[-1, 1]])
    yield_moments = np.append(model.yield_moments[elements, 0], model.yield_moments[elements.stop - 1, 1])
    ductility = ductilities(member.section, model.stations(index), at_nodes[:, 2] / yield_moments)

    def worst(name: str, nodes: list[int]) -> SectionResult:
        node = nodes[int(np.argmax(ductility[nodes]))]
        axial, shear, moment = at_nodes[nodes].max(axis=0).tolist()
        x, y = mesh.nodes[mesh.member_nodes[index][node]].tolist()
        return SectionResult(
            name, member.name, x, y, moment, shear, axial, float(ductility[node]), float(yield_moments[node])
        )

    inner = list(range(1, len(at_nodes) - 1)) or [0, 1]
    start, end = member.end_names
    return worst(start, [0]), worst(end, [-1]), worst(f"{member.name} span", inner)


def _storey_drifts(mesh: Mesh, sway: FloatArray) -> tuple[StoreyDrift, ...]:
    drifts: dict[tuple[float, float], float] = {}
    for member, nodes in zip(mesh.frame.members, mesh.member_nodes, strict=True):
        if member.upright and not member.pile:
            start, end = np.searchsorted(mesh.joints, [nodes[0], nodes[-1]])
            bottom, top = sorted(round(y, 4) + 0.0 for _, y in (member.start, member.end))
            drift = float(np.abs(sway[:, end] - sway[:, start]).max())
            drifts[bottom, top] = max(drift, drifts.get((bottom, top), 0.0))
    return tuple(StoreyDrift(bottom, top, drift) for (bottom, top), drift in sorted(drifts.items()))


def _warnings(model: Model, response: Response) -> tuple[str, ...]:
    mesh, warnings = model.mesh, []
    assert model.yield_moments is not None
    yielded = (np.abs(response.self_weight_forces[..., 2]) > model.yield_moments).any(axis=1)
    if yielded.any():
        names = [mesh.frame.members[index].name for index in np.unique(mesh.element_members[yielded])]
        warnings.append(Notice("self-weight-yields", members=names))
    lift = model.element_loads[:, 1] @ mesh.element_lengths
    if lift > 0 and mesh.frame.roof_level > -TOLERANCE and not any(member.pile for member in mesh.frame.members):
        warnings.append(Notice("uplift", force=lift))
    strain = _shear_strains(mesh, response.displacements).max()
    if strain > FITTED_STRAIN:
        warnings.append(Notice("mesh-strain", strain=strain, limit=FITTED_STRAIN))
    warnings += dict.fromkeys(filter(None, (member.section.mistaken for member in mesh.frame.members)))
    return tuple(warnings)


def _shear_strains(mesh: Mesh, displacements: FloatArray) -> FloatArray:
    """The largest engineering shear strain at each quadrilateral's centre, from its diagonals."""
    corners, moves = mesh.nodes[mesh.quads], displacements[mesh.quads]
    gradient = np.linalg.solve(corners[:, 2:] - corners[:, :2], moves[:, 2:] - moves[:, :2])
    return np.hypot(gradient[:, 0, 0] - gradient[:, 1, 1], gradient[:, 0, 1] + gradient[:, 1, 0])
