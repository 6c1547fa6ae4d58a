"""Whether water could decide the verdict of a case that gives no water table and does not say that it is dry."""

from collections.abc import Sequence
from dataclasses import replace

from fem import Frame
from fem.notices import Notice
from fem.structure.frame import TOLERANCE
from response_seismic_coeff.codes.liquefaction import MAX_WATER_DEPTH
from response_seismic_coeff.inputs.conditions import Conditions
from sdof import Motion


def unknown_water_notes(conditions: Conditions, frame: Frame, motions: Sequence[Motion]) -> list[Notice]:
    if any(min(member.start[1], member.end[1]) < -TOLERANCE for member in frame.members if not member.pile):
        return [Notice("water-unknown", cause=Notice("water-would-press"))]
    # The highest water is not the worst for a dense sand, whose N1 it raises.
    for depth in range(int(MAX_WATER_DEPTH) + 1):
        wet = replace(conditions, site=replace(conditions.site, water_table=float(depth)))
        for design_type in dict.fromkeys(motion.design_type for motion in motions):
            if any(
                found.least_fl <= 1 or found.lacking for found in replace(wet, design_type=design_type).liquefaction
            ):
                return [Notice("water-unknown", cause=Notice("water-could-liquefy"))]
    return []
