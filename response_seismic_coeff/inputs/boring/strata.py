"""From a log, and what the user adds to it, to the keys of each layer of a case file."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import pairwise
from typing import Any

from response_seismic_coeff.inputs.survey.log import LAST_TEST_REACH, BoringLog, PenetrationTest
from response_seismic_coeff.inputs.survey.soil_names import SoilClass, mentions_rock, same_name, soil_class
from response_seismic_coeff.inputs.survey.strata import Assumption
from response_seismic_coeff.inputs.survey.usual_values import BEDROCK_VS, mean_n_value

# Tests are a metre apart, so thin strata have none. One may borrow N from this far from its middle, in m.
_BORROWING_REACH = 2.5
# A change of the logged Vs splits a stratum, unless it lies this close to the stratum's own boundary.
_LEAST_PART = 0.5
_LOOSE_N_VALUE = 4.0


@dataclass(frozen=True)
class Amendment:
    """Keys for the strata of one name, or between two depths, or both."""

    keys: Mapping[str, Any]
    name: str | None = None
    top: float = 0.0
    bottom: float = float("inf")

    def covers(self, name: str, top: float, bottom: float) -> bool:
        return self.top < (top + bottom) / 2 < self.bottom and (self.name is None or same_name(self.name, name))


@dataclass
class Draft:
    """A stratum as far as it is known. `keys` are those of `[[site.layers]]`, but for the thickness."""

    top: float
    bottom: float
    keys: dict[str, Any]
    assumed: list[Assumption] = field(default_factory=list)

    @property
    def soil(self) -> SoilClass | None:
        return self.keys.get("soil")

    @property
    def tests(self) -> list[list[float]]:
        return self.keys.get("tests", [])

    @property
    def label(self) -> str:
        return f"{self.keys['name'] or 'the unnamed layer'} from {self.top:g} to {self.bottom:g} m"

    @property
    def has_assumed_n(self) -> bool:
        return any(assumption.quantity == "n_value" for assumption in self.assumed)

    def assume(self, assumption: Assumption) -> None:
        self.keys[assumption.quantity] = assumption.value
        self.assumed.append(assumption)


def draft_strata(log: BoringLog, amendments: Sequence[Amendment] = (), cuts: Iterable[float] = ()) -> list[Draft]:
    """The whole log, also cut at the depths in `cuts`. Later amendments outrank earlier ones."""
    cuts = [*cuts, *(depth for amendment in amendments for depth in (amendment.top, amendment.bottom))]
    changes = [depth for interval in log.velocities for depth in (interval.top, interval.bottom)]
    drafts = []
    for layer in log.layers:
        inner = {depth for depth in cuts if layer.top + 0.005 < depth < layer.bottom - 0.005}
        for depth in changes:
            edges = (layer.top, *inner, layer.bottom)
            if layer.top < depth < layer.bottom and min(abs(depth - edge) for edge in edges) >= _LEAST_PART:
                inner.add(depth)
        for top, bottom in pairwise([layer.top, *sorted(inner), layer.bottom]):
            draft = Draft(top, bottom, {"name": layer.name})
            for amendment in amendments:
                if amendment.covers(layer.name, top, bottom):
                    draft.keys.update(amendment.keys)
            _add_records(draft, log)
            drafts.append(draft)
    for draft in drafts:
        if "n_value" not in draft.keys:
            _fill_gap(draft, drafts, log.tests)
    return drafts


def logged_vs(log: BoringLog, top: float, bottom: float) -> float | None:
    """The Vs that keeps the travel time, where the PS logging covers half the depths or more."""
    parts = [(max(min(bottom, one.bottom) - max(top, one.top), 0.0), one.vs) for one in log.velocities]
    covered = sum(length for length, _ in parts)
    if covered <= 0 or covered < (bottom - top) / 2:
        return None
    return round(covered / sum(length / vs for length, vs in parts), 1)


def _add_records(draft: Draft, log: BoringLog) -> None:
    if "soil" not in draft.keys and (soil := soil_class(draft.keys["name"])):
        draft.assume(Assumption("soil", soil, "name"))
    # An N that the user gives stands in for the tests, and for a Vs that was logged with them.
    if "n_value" in draft.keys:
        return
    if vs := logged_vs(log, draft.top, draft.bottom):
        draft.keys.setdefault("vs", vs)
    end = draft.bottom + (LAST_TEST_REACH if draft.bottom == log.depth else 0.0)
    tests = [test for test in log.tests if draft.top <= test.middle < end]
    if tests:
        draft.keys["tests"] = [[min(test.middle, draft.bottom), round(test.n_value, 2)] for test in tests]
        draft.keys["n_value"] = round(mean_n_value(n_value for _, n_value in draft.tests), 2)


def _fill_gap(draft: Draft, drafts: Sequence[Draft], tests: Sequence[PenetrationTest]) -> None:
    """The nearest test in the same class of soil, or else the lower of those just above and below."""
    middle = (draft.top + draft.bottom) / 2

    def near(candidates: Iterable[Sequence[float]]) -> list[Sequence[float]]:
        within = (test for test in candidates if abs(test[0] - middle) <= _BORROWING_REACH)
        return sorted(within, key=lambda test: abs(test[0] - middle))

    chosen = near(test for other in drafts if other.soil == draft.soil for test in other.tests)[:1]
    if not chosen and draft.soil == "rock":
        if "vs" not in draft.keys:
            draft.assume(Assumption("vs", BEDROCK_VS, "least-for-bedrock"))
        return
    if not chosen:
        chosen = near((test.middle, test.n_value) for test in tests if test.middle < middle)[:1]
        chosen += near((test.middle, test.n_value) for test in tests if test.middle >= middle)[:1]
    if chosen:
        draft.assume(Assumption("n_value", round(min(50.0, *(test[1] for test in chosen)), 2), "nearby-test"))
    elif "vs" not in draft.keys and mentions_rock(draft.keys["name"]):
        # Spoil and ash are seldom tested. Format 2 read them as rock, so such a log must still open.
        draft.assume(Assumption("n_value", _LOOSE_N_VALUE, "usual"))


def gaps(drafts: Iterable[Draft]) -> list[str]:
    """What keeps these strata from being layers."""
    found = []
    for draft in drafts:
        if draft.soil is None:
            found.append(f"{draft.label} has a name that cannot be classed, and needs its soil")
        if draft.keys.keys().isdisjoint(("vs", "n_value")):
            found.append(f"{draft.label} has no test near it, and needs its n_value or vs")
    return found
