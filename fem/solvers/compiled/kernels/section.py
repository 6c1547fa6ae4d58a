"""What every law of a beam's station does.

Its `trial` goes from the last committed state to a strain and a curvature, and gives the `Section` there.
Its `commit` makes that the state from which the next step starts.
"""

from typing import NamedTuple

from sdof.compiling import inlined
from sdof.simd.lanes import Lanes, filled
from sdof.simd.triples import triple


class Section(NamedTuple):
    """A point on the law, and the tangent `flexibility` there: axial, coupled, and in bending."""

    strain: Lanes
    curvature: Lanes
    axial: Lanes
    moment: Lanes
    flexibility: Lanes


@inlined
def in_bending(axial: Lanes, curvature: Lanes, moment: Lanes, flexibility: Lanes) -> Section:
    """A section that only bends carries any axial force, with no strain."""
    nil = filled(moment, 0)
    return Section(nil, curvature, axial, moment, triple(nil, nil, flexibility))
