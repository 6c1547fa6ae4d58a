"""A checker is a function that makes checks, with the kinds that it makes. Its class says what it is called for."""

from collections.abc import Callable, Iterable
from dataclasses import KW_ONLY, dataclass

from fem import Mesh, Result
from response_seismic_coeff.checks.along import Along
from response_seismic_coeff.checks.items import Check, StoreyResidual
from response_seismic_coeff.checks.kind import CheckKind
from response_seismic_coeff.inputs.conditions import Conditions
from response_seismic_coeff.inputs.survey.liquefaction import Liquefaction


@dataclass(frozen=True, eq=False)
class Checker:
    kinds: tuple[CheckKind, ...]


@dataclass(frozen=True, eq=False)
class MemberChecker(Checker):
    """For each member and pile: in each result's `earthquake`, under the `dead_load` by itself, or both.

    Results that share a model share the dead load's checks, so those must not read the earthquake's forces.
    """

    check: Callable[[Along], Iterable[Check]]
    _: KW_ONLY
    earthquake: bool = True
    dead_load: bool = False


@dataclass(frozen=True, eq=False)
class StoreyChecker(Checker):
    """For each storey of each result."""

    check: Callable[[Result, StoreyResidual, Conditions], Iterable[Check]]


@dataclass(frozen=True, eq=False)
class StructureChecker(Checker):
    """Once for each result. A check under the dead load by itself has `DEAD_LOAD` before its kind's name."""

    check: Callable[[Result, Conditions], Iterable[Check]]


@dataclass(frozen=True, eq=False)
class SoilChecker(Checker):
    """For the strata, once in each design earthquake. It needs no analysis, and sets its checks' level."""

    check: Callable[[Mesh, Conditions, Liquefaction], Iterable[Check]]


@dataclass(frozen=True, eq=False)
class GroundChecker(Checker):
    """As a `SoilChecker`, but for the structure in its ground, and also once with no earthquake, which is None."""

    check: Callable[[Mesh, Conditions, Liquefaction | None], Iterable[Check]]
