"""One member of one result, place by place, and the way from ratings there to checks."""

import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple, cast

from fem import Member, MemberResult, Result
from fem.notices import Notice
from fem.sections import Section
from response_seismic_coeff.checks.items import Check, Kind
from response_seismic_coeff.codes.capacity import Forces, Rating
from response_seismic_coeff.codes.limits import Limits
from response_seismic_coeff.inputs.conditions import Conditions

# The checks that every case needs. Any other that lacks its data is required only under strict conditions.
_ALWAYS_REQUIRED = ("shear", "axial")
# An end's check covers this share of the clear length.
_END_SHARE = 0.25


class Spot(NamedTuple):
    """Forces that act together at one place. Shear is judged only where it is `off_face`."""

    distance: float
    section: Section
    forces: Forces
    off_face: bool


@dataclass(frozen=True, eq=False)
class Along:
    result: Result
    index: int
    conditions: Conditions

    @cached_property
    def member(self) -> Member:
        return self.result.model.mesh.frame.members[self.index]

    @cached_property
    def limits(self) -> Limits:
        return self.conditions.limits

    @property
    def forces(self) -> MemberResult:
        return self.result.members[self.index]

    @cached_property
    def _places(self) -> dict[int, Spot]:
        """Those between the faces, with no forces yet."""
        own, found = self.forces, {}
        first, last = own.shear_places
        to_the_face = self.member.pile or self.limits.shear_at_face
        for place in range(own.stations[0], own.stations[-1] + 1):
            distance = float(own.distances[place])
            section = self.result.model.section_at(self.index, distance).as_checked
            found[place] = Spot(distance, section, Forces(0.0), to_the_face or first <= place <= last)
        return found

    def spot(self, place: int, forces: Iterable[float]) -> Spot:
        distance, section, _, off_face = self._places[place]
        return Spot(distance, section, Forces(*forces), off_face)

    @cached_property
    def dead(self) -> list[Spot]:
        return [self.spot(place, self.forces.dead[place].tolist()) for place in self._places]

    @cached_property
    def shaken(self) -> list[Spot]:
        """At each place, the instants of the extremes of each force."""
        states = self.forces.states.tolist()
        return [self.spot(place, state) for place in self._places for state in dict.fromkeys(map(tuple, states[place]))]

    def by_part(self, kind: str, rated: Sequence[tuple[Spot, Rating]]) -> Iterator[Check]:
        """The worst near the member's start, in its span, and near its end."""
        (start, end), (first, last) = self.forces.faces, self.member.end_names
        reach = _END_SHARE * (end - start)
        parts = {
            first: (start, start + reach),
            self.result.spans[self.index].name: (start + reach, end - reach),
            last: (end - reach, end),
        }
        for name, (low, high) in parts.items():
            own = [pair for pair in rated if low - 1e-6 <= pair[0].distance <= high + 1e-6]
            yield self.worst(kind, own or rated, name)

    def worst(self, kind: str, rated: Iterable[tuple[Spot, Rating]], place: str = "") -> Check:
        spot, rating = max(rated, key=lambda pair: rank(pair[1]))
        spacing = spot.section.spacing
        acting = {symbol: force * spacing for symbol, force in zip("NVM", spot.forces, strict=True)}
        return self.check(kind, rating._replace(details={"x": spot.distance, **acting, **rating.details}), place)

    def check(self, kind: str, rating: Rating, place: str = "") -> Check:
        known = rating.limit is not None
        return Check(
            cast(Kind, kind),
            self.member.name,
            place or self.member.name,
            rating.demand,
            rating.limit,
            required=known or self.conditions.strict or kind in _ALWAYS_REQUIRED,
            reason="" if known else Notice("lacks-key", key=rating.missing),
            rules=rating.rules,
            details={**rating.details, "spacing": self.member.section.spacing},
        )


def rank(rating: Rating) -> tuple[bool, bool, float, float]:
    """A failure governs, then what cannot be judged, then the largest ratio."""
    demand, limit = rating.demand or 0.0, rating.limit
    ratio = 0.0 if limit is None else demand / limit if limit > 0 else math.inf
    return not ratio <= 1, limit is None, ratio, demand
