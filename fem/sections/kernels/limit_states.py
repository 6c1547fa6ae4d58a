"""First yield and crushing. Each is a family of strain planes, whose compression rises with a stage from 0 to 2."""

from fem.sections.kernels.strain_planes import Parts, plane_forces
from sdof.compiling import helper, lean_kernel
from sdof.units import FloatArray

FIRST_STAGE, LAST_STAGE = 1e-6, 1.99
# A root is the first stage on a grid of this many steps that carries the force.
_STEPS = 2**32
_STAGE_STEP = (LAST_STAGE - FIRST_STAGE) / _STEPS
# A thinner block of concrete would be lost in rounding.
_THINNEST_BLOCK = 1e-3


@helper
def _yielding(parts: Parts, stage: float) -> tuple[float, float]:
    """The face's shortening and the curvature at first yield of the farthest bars, or at crushing if that is first.

    Up to stage 1 the bars are at yield and the face's strain rises to crushing. From there the bars unload.
    """
    stretch = parts.strain_to_yield
    span = parts.crushing_strain + stretch
    face, bars = min(stage, 1.0) * span - stretch, max(stage - 1.0, 0.0) * span - stretch
    return face, (face - bars) / parts.effective_depth


@helper
def _crushing(parts: Parts, stage: float) -> tuple[float, float]:
    """The face is at its crushing strain. Near stage 1 the neutral axis is at the farthest bars."""
    face = parts.crushing_strain
    return face, face / parts.effective_depth * (2 - stage) / (stage + _THINNEST_BLOCK)


@helper
def _state(parts: Parts, ultimate: bool, stage: float) -> tuple[float, float, float]:
    """Compression, curvature and moment."""
    face, curvature = _crushing(parts, stage) if ultimate else _yielding(parts, stage)
    compression, moment = plane_forces(parts, face, curvature)
    return compression, curvature, moment


@lean_kernel
def tabulate(parts: Parts, ultimate: bool, stages: FloatArray, rows: FloatArray) -> None:
    """Fill a row of compression, curvature and moment for each stage."""
    for row in range(len(stages)):
        rows[row, 0], rows[row, 1], rows[row, 2] = _state(parts, ultimate, stages[row])


@lean_kernel
def limit_point(parts: Parts, ultimate: bool, compression: float) -> tuple[float, float]:
    """The curvature and moment under an axial force, by bisection. Both are zero if that force alone is too much."""
    if not _state(parts, ultimate, FIRST_STAGE)[0] < compression < _state(parts, ultimate, LAST_STAGE)[0]:
        return 0.0, 0.0
    below, above = 0, _STEPS
    while above - below > 1:
        middle = (below + above) // 2
        if _state(parts, ultimate, FIRST_STAGE + middle * _STAGE_STEP)[0] < compression:
            below = middle
        else:
            above = middle
    _, curvature, moment = _state(parts, ultimate, FIRST_STAGE + above * _STAGE_STEP)
    return curvature, moment
