"""A beam's station, and the choice of its law."""

from typing import NamedTuple

import numpy as np

from fem.solvers.compiled.kernels import bilinear, fibres, hinge, trilinear
from fem.solvers.compiled.kernels.section import Section
from sdof.compiling import inlined
from sdof.simd.blocks import Block, Count, Each, Triple, block_at
from sdof.simd.lanes import Lanes


class Laws(NamedTuple):
    """The blocks of each law."""

    trilinear: np.ndarray
    bilinear: np.ndarray
    hinge: np.ndarray
    fibres: fibres.FibreSections


TRILINEAR, BILINEAR, HINGE, FIBRES = range(len(Laws._fields))


class Station(Block):
    law: Count
    row: Count  # among that law's blocks
    present: Each  # 0 where a lane's beam has fewer stations than others of its block
    length: Each
    offset: Each  # from the beam's elastic centre
    dead_axial: Each  # of the loads along the beam, as if it were simply supported
    dead_moment: Each
    per_axial: Each  # one over the size of forces that matter
    per_moment: Each
    # Of the last trial:
    strain: Each
    curvature: Each
    moment: Each
    flexibility: Triple
    unbalanced_axial: Each
    unbalanced_moment: Each


@inlined
def trial(station: Station, laws: Laws, axial: Lanes, moment: Lanes, strain: Lanes, curvature: Lanes) -> Section:
    """`axial` and `moment` are what statics asks of the section."""
    if station.law == TRILINEAR:
        return trilinear.trial(laws.trilinear, station.row, axial, curvature)
    if station.law == BILINEAR:
        return bilinear.trial(block_at(laws.bilinear, station.row), axial, curvature)
    if station.law == HINGE:
        return hinge.trial(block_at(laws.hinge, station.row), axial, moment, curvature)
    return fibres.trial(laws.fibres, station.row, strain, curvature)


@inlined
def commit(station: Station, laws: Laws) -> None:
    if station.law == TRILINEAR:
        trilinear.commit(laws.trilinear, station.row, station.curvature, station.moment)
    elif station.law == BILINEAR:
        bilinear.commit(block_at(laws.bilinear, station.row), station.curvature)
    elif station.law == HINGE:
        hinge.commit(block_at(laws.hinge, station.row), station.curvature)
    else:
        fibres.commit(laws.fibres, station.row, station.strain, station.curvature)
