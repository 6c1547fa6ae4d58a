"""The plane-sections solver, for one member of concrete with bars or tendons.

y is measured from mid-depth. A positive moment or curvature shortens the side y > 0, and here alone
force and strain are positive in compression. The concrete is integrated exactly, with no deduction for bars.
"""

import cmath
import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache
from typing import NamedTuple

from scipy.optimize import brentq

from fem.sections.materials import Concrete, ElasticConcrete, Piece, Steel
from fem.sections.outlines import Outline

# A limit state is a family of strain planes, along which the compression rises with a stage from 0 to 2.
_FIRST_STAGE, _LAST_STAGE = 1e-6, 1.99
# Roots are rounded up to this grid, so that results do not hang on the root finder's last digits.
_STAGE_STEP = (_LAST_STAGE - _FIRST_STAGE) / 2**32
# The stages that are tabulated, closest where the compressed block is thin.
STAGES = sorted({_FIRST_STAGE, _LAST_STAGE, *(n / 250 for n in range(1, 498)), *(1e-3 * 1.03**n for n in range(180))})
# A thinner block of concrete would be lost in rounding.
_THINNEST_BLOCK = 1e-3


class BarLayer(NamedTuple):
    y: float
    area: float


class State(NamedTuple):
    compression: float
    moment: float
    curvature: float


@dataclass(frozen=True)
class Layout:
    """What a section is made of, and where."""

    outline: Outline
    concrete: Concrete
    steel: Steel
    bars: tuple[BarLayer, ...]

    def facing(self, sign: int) -> "Layout":
        """Turned so that bending of this sign is positive."""
        return self if sign > 0 else self._mirrored

    @cached_property
    def _mirrored(self) -> "Layout":
        return replace(self, bars=tuple(BarLayer(-y, area) for y, area in reversed(self.bars)))

    @cached_property
    def effective_depth(self) -> float:
        """From the shortened face to the farthest bars."""
        return self.outline.depth / 2 - min(bar.y for bar in self.bars)

    @property
    def steel_area(self) -> float:
        return sum(bar.area for bar in self.bars)

    def state(self, face: float, curvature: float) -> State:
        """The forces of the strain plane with this shortening at the face y > 0."""
        centre = face - curvature * self.outline.depth / 2
        force, moment = integrate(self.outline, self.concrete.pieces, centre, curvature)
        for y, area in self.bars:
            in_bars = area * self.steel.compression(centre + curvature * y)
            force += in_bars
            moment += in_bars * y
        return State(force, moment, curvature)

    def yielding(self, stage: float) -> State:
        """First yield of the farthest bars, or crushing where that comes first.

        Up to stage 1 the bars are at yield and the face's strain rises to crushing. From there the bars unload.
        """
        stretch = self.steel.strain_to_yield
        span = self.concrete.crushing_strain + stretch
        face, bars = min(stage, 1.0) * span - stretch, max(stage - 1.0, 0.0) * span - stretch
        return self.state(face, (face - bars) / self.effective_depth)

    def crushing(self, stage: float) -> State:
        """The face is at its crushing strain. Near stage 1 the neutral axis is at the farthest bars."""
        face = self.concrete.crushing_strain
        return self.state(face, face / self.effective_depth * (2 - stage) / (stage + _THINNEST_BLOCK))


def ring_of_bars(radius: float, count: int, area: float) -> tuple[BarLayer, ...]:
    """Evenly spaced, with one at the stretched face, and those at one level taken together."""
    return tuple(
        BarLayer(-radius * math.cos(2 * math.pi * n / count), area / count * (2 if 0 < 2 * n < count else 1))
        for n in range(count // 2 + 1)
    )


def integrate(outline: Outline, pieces: tuple[Piece, ...], centre: float, curvature: float) -> tuple[float, float]:
    """The compression and moment in an outline whose shortening is `centre` + `curvature` y, with curvature > 0."""
    half = outline.depth / 2
    force = moment = 0.0
    for start, end, constant, linear, square in pieces:
        low, high = max((start - centre) / curvature, -half), min((end - centre) / curvature, half)
        if low < high:
            area, first, second, third = outline.moments(low, high)
            at_centre = constant + (linear + square * centre) * centre
            slope, bend = (linear + 2 * square * centre) * curvature, square * curvature * curvature
            force += at_centre * area + slope * first + bend * second
            moment += at_centre * first + slope * second + bend * third
    return force, moment


def solve(limit: Callable[[float], State], compression: float) -> State | None:
    """Where a limit state carries an axial force, or None if that force alone is too much."""
    if not limit(_FIRST_STAGE).compression < compression < limit(_LAST_STAGE).compression:
        return None
    root = brentq(lambda stage: limit(stage).compression - compression, _FIRST_STAGE, _LAST_STAGE, xtol=1e-15)
    return limit(_FIRST_STAGE + math.ceil((root - _FIRST_STAGE) / _STAGE_STEP) * _STAGE_STEP)


def working_stresses(layout: Layout, compression: float, moment: float, modular_ratio: float) -> tuple[float, float]:
    """The greatest compression in the concrete and tension in the bars, with both elastic and the concrete cracked."""
    elastic, half = _elastic(layout, modular_ratio), layout.outline.depth / 2

    # Stresses grow in proportion to forces, so only the strain plane's direction is sought. At an angle, the
    # shortening is its cosine at mid-depth, and its sine more than that at the face y > 0.
    def forces(angle: float) -> complex:
        sign, slope = (1 if math.sin(angle) > 0 else -1), abs(math.sin(angle)) + 1e-12
        state = elastic.facing(sign).state(math.cos(angle) + slope, slope / half)
        return complex(state.compression, sign * state.moment / half)

    wanted = complex(compression, moment / half)
    if not wanted:
        return 0.0, 0.0
    # Forces do positive work on their own strains, so the two directions are within a right angle.
    around = cmath.phase(wanted)
    angle = brentq(lambda angle: (forces(angle) / wanted).imag, around - math.pi / 2, around + math.pi / 2, xtol=1e-7)
    scale, centre, slope = abs(wanted / forces(angle)), math.cos(angle), math.sin(angle)
    stretch = max(-centre - slope * bar.y / half for bar in layout.bars)
    return scale * max(centre + abs(slope), 0.0), scale * modular_ratio * max(stretch, 0.0)


@lru_cache(maxsize=256)
def _elastic(layout: Layout, modular_ratio: float) -> Layout:
    return replace(layout, concrete=ElasticConcrete(1.0, 1.0), steel=Steel(math.inf, modular_ratio))
