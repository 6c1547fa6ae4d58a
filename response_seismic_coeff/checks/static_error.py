"""How far a static method has fallen short of the dynamic run, and what the runs that measured it cover.

docs/accuracy.md describes those runs.
"""

from collections.abc import Iterator

from fem import Mesh, Result
from fem.notices import Notice
from fem.structure.frame import TOLERANCE
from response_seismic_coeff.inputs.case import Case
from response_seismic_coeff.methods import DEFAULT_METHOD

# Factors on a static run's ratios, for our method and for the paper's. Each is at least a tenth above the largest
# ratio of dynamic to static demand. Yielding caps a moment; a pile's tension is a small difference of large forces.
_ALLOWANCES = {
    "flexure": (1.7, 9.5),
    "ultimate-curvature": (1.7, 11.0),
    "drift": (1.45, 4.5),
    "stability": (1.4, 2.2),
    "residual-drift": (3.0, 10.0),
    "ultimate-moment": (1.25, 2.0),
    "shear": (1.35, 2.3),
    "pull-out": (2.0, 21.0),
    "head-tension": (2.0, 21.0),
}
_OTHER_FORCES = 1.45, 2.9

# In m: the range of the structures and sites.
_WIDEST, _DEEPEST, _TALLEST, _DEEPEST_SITE = 28.0, 15.5, 17.0, 42.0


def allowance(kind: str, method: str, *, measured: bool = True) -> float:
    """The factor by which a check's ratio may be too low. It is 1 where no earthquake run enters it.

    A case on which our method's error is not `measured` gets the wider factors of the paper's.
    """
    if kind.startswith("dead-") or kind in ("flotation", "liquefaction"):
        return 1.0
    return _ALLOWANCES.get(kind, _OTHER_FORCES)[method != DEFAULT_METHOD or not measured]


def beyond_evidence(case: Case, result: Result) -> Iterator[Notice]:
    """The ways in which a case is unlike all those on which the errors were measured."""
    frame = case.frame
    x = [x for member in frame.members for x, _ in (member.start, member.end)]
    for code, value, most in (
        ("beyond-width", max(x) - min(x), _WIDEST),
        ("beyond-depth", -frame.base_level, _DEEPEST),
        ("beyond-height", frame.roof_level, _TALLEST),
        ("beyond-site", case.site.depth, _DEEPEST_SITE),
    ):
        if value > most + TOLERANCE:
            yield Notice(code, value=value, most=most)
    mesh = result.model.mesh
    undersides = mesh.elements[mesh.soil_sides * mesh.element_normals[:, 1] < -0.5]
    if isinstance(case.mesh, Mesh) or (mesh.nodes[undersides, 1] > frame.base_level + TOLERANCE).any():
        yield Notice("beyond-shape")
    if frame.base_level > -TOLERANCE:
        yield Notice("beyond-surface")
