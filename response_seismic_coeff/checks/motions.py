"""Each motion of a case against the code's spectrum for its level and zone."""

from collections.abc import Iterator
from dataclasses import dataclass
from weakref import WeakKeyDictionary

from fem.notices import Notice
from fem.structure.frame import TOLERANCE
from response_seismic_coeff.codes.design_spectrum import (
    DAMPING,
    LEAST_SHARE,
    PERIODS,
    SYNTHESIS_SCATTER,
    periods_that_matter,
    weakest_octave,
)
from response_seismic_coeff.codes.liquefaction import Earthquake, zone_factor
from response_seismic_coeff.inputs.case import Case
from response_seismic_coeff.inputs.claims.motion_basis import MotionBasis
from sdof import Motion, elastic_spectrum, ground_type
from sdof.motion.standard_spectra import standard_spectrum
from sdof.units import FloatArray

# Under this share a motion draws a warning, though it bars no pass.
_FULL_ENOUGH = 0.8
# Both editions that `[code]` accepts have the spectra of this one.
_SPECTRUM_EDITION = 2012


@dataclass(frozen=True, eq=False)
class MotionStrength:
    """Motion `number`, counted from 1, reaches a `share` of the `standard` spectrum between two `periods`.

    Both spectra are at `PERIODS`. The standard one is that of `earthquake` on `ground`, times the zone's factor.
    """

    number: int
    basis: MotionBasis
    earthquake: Earthquake
    ground: str
    zone: str
    periods: tuple[float, float]
    spectrum: FloatArray
    standard: FloatArray

    @property
    def level(self) -> int:
        return 1 if self.earthquake == "L1" else 2

    @property
    def share(self) -> float:
        return weakest_octave(self.spectrum / self.standard, self.periods[1])

    @property
    def shortfall(self) -> Notice | None:
        """Why it cannot stand for its level's earthquake."""
        synthetic = self.basis.zone_factor is not None
        if self.share < LEAST_SHARE * (1 - synthetic * SYNTHESIS_SCATTER):
            return self.finding
        # The edition of 1996 had no factors of its own for Type I.
        needed = zone_factor("II" if self.basis.edition == 1996 else self.earthquake, self.zone)
        if (typed := self.basis.zone_factor) and typed < 0.99 * needed:
            return Notice("zone-factor-low", number=self.number, typed=typed, zone=self.zone, needed=needed)
        return None

    @property
    def finding(self) -> Notice:
        (shortest, longest), where = self.periods, {"level": self.level, "zone": self.zone}
        return Notice("motion-share", number=self.number, share=self.share, shortest=shortest, longest=longest, **where)


_STRENGTHS: WeakKeyDictionary[Case, tuple[MotionStrength, ...]] = WeakKeyDictionary()


def motion_strengths(case: Case) -> tuple[MotionStrength, ...]:
    if case not in _STRENGTHS:
        motions = enumerate((case.motion, *case.other_motions), 1)
        _STRENGTHS[case] = tuple(_strength(case, number, motion) for number, motion in motions)
    return _STRENGTHS[case]


def motion_notices(case: Case) -> Iterator[Notice]:
    """From format 2 on, each motion must be strong enough or have its reason, since the verdict says it is covered."""
    for one in motion_strengths(case):
        if one.shortfall and not one.basis.reason and case.format_version > 1:
            yield Notice("motion-too-weak", cause=one.shortfall)
        elif one.shortfall or one.share < _FULL_ENOUGH:
            yield one.shortfall or one.finding


def _strength(case: Case, number: int, motion: Motion) -> MotionStrength:
    basis = next((basis for basis in case.motion_bases if basis.motion is motion), MotionBasis(motion))
    # Bedrock is the stiffest ground. A motion within it is never weaker in its effect than the same one at an outcrop.
    # At the surface it is the strata that tell, since a typed ground type could lower the spectrum.
    ground = ground_type(*case.conditions.survey.above_bedrock) if motion.location == "surface" else "I"
    above_ground = bool(case.frame.members) and case.frame.roof_level > TOLERANCE
    periods, zone = periods_that_matter(case.site.period, above_ground), case.code.zone
    spectrum = elastic_spectrum(motion, PERIODS, damping=DAMPING).absolute_acceleration

    def against(earthquake: Earthquake) -> MotionStrength:
        factor = zone_factor(earthquake, zone)
        standard = standard_spectrum(earthquake, ground, PERIODS, edition=_SPECTRUM_EDITION, zone_factor=factor)
        return MotionStrength(number, basis, earthquake, ground, zone, periods, spectrum, standard)

    if case.limits.level == 1:
        return against("L1")
    if motion.design_type:
        return against(motion.design_type)
    # A record of unknown type is a Level 2 motion if it is one of either type.
    return max(against("II"), against("I"), key=lambda one: one.share)
