"""Working stresses in a cracked elastic section.

Stresses grow in proportion to forces, so only the strain plane's direction is sought. At an angle, the shortening is
its cosine at mid-depth, and its sine more than that at the face y > 0.
"""

import math

from fem.sections.kernels.strain_planes import Parts, plane_forces
from sdof.compiling import helper, lean_kernel

# These narrow the angle from half a turn to 2e-13.
_BISECTIONS = 44


@helper
def _forces(parts: Parts, mirrored: Parts, angle: float) -> tuple[float, float]:
    """The compression, and the moment over half the depth."""
    half, sine = parts.depth / 2, math.sin(angle)
    slope = abs(sine) + 1e-12
    force, moment = plane_forces(parts if sine > 0 else mirrored, math.cos(angle) + slope, slope / half)
    return force, (moment if sine > 0 else -moment) / half


@lean_kernel
def cracked_stresses(parts: Parts, mirrored: Parts, compression: float, moment: float) -> tuple[float, float]:
    """The greatest compression in the concrete, whose modulus is 1, and the greatest tension in the bars."""
    half = parts.depth / 2
    couple = moment / half
    if compression == 0 and couple == 0:
        return 0.0, 0.0
    # Forces do positive work on their own strains, so the two directions are within a right angle.
    angle, step = math.atan2(couple, compression), math.pi / 2
    for _ in range(_BISECTIONS):
        force, bending = _forces(parts, mirrored, angle)
        ahead, step = bending * compression - force * couple, step / 2
        if ahead == 0:
            break
        angle -= math.copysign(step, ahead)
    force, bending = _forces(parts, mirrored, angle)
    scale, centre, slope = (
        math.hypot(compression, couple) / math.hypot(force, bending),
        math.cos(angle),
        math.sin(angle),
    )
    stretch = 0.0
    for y in parts.bar_levels:
        stretch = max(stretch, -centre - slope * y / half)
    return scale * max(centre + abs(slope), 0.0), scale * parts.steel_modulus * stretch
