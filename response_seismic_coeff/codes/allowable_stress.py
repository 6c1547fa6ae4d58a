"""Allowable stresses, for the dead load by itself and for Level 1."""

from dataclasses import dataclass, replace
from functools import lru_cache

import numpy as np

from fem.sections import Section
from response_seismic_coeff.codes.capacity import Forces, Rating
from response_seismic_coeff.codes.factors import ConcreteStresses, Factors, SteelStresses
from response_seismic_coeff.codes.jsce_shear import web_rules
from response_seismic_coeff.codes.rule import HIGHWAY_BRIDGES_RECALLED, PILE_DESIGN, Rule

WORKING_STRESS = Rule(
    "working-stress", "Allowable stresses in bending", "σc ≤ k σca\nσs ≤ k σsa\nn = 15", PILE_DESIGN, "one-source"
)
WORKING_SHEAR = Rule(
    "working-shear",
    "Allowable shear stress of reinforced concrete",
    "τ = V/(bw d) ≤ k min(τa1 + Aw σsa/(1.15 bw s), τa2)",
    HIGHWAY_BRIDGES_RECALLED,
    "recalled",
)
PILE_STRESS = Rule(
    "pile-stress",
    "Allowable stresses of a pipe or an uncracked PHC pile",
    "σ = σce − N/A ± M/Z\nτ = 2 V/A (SKK), V/A (PHC)",
    "Elastic beam theory, with the user's allowable stresses",
    "ours",
)

# Punching is recalled; the rest is from one secondary source.
_CONCRETES = tuple(
    ConcreteStresses(strength=strength, bending=strength / 3, shear=shear, max_shear=max_shear, punching=punching)
    for strength, shear, max_shear, punching in (
        (21e3, 220, 1600, 850),
        (24e3, 230, 1700, 900),
        (27e3, 240, 1800, 950),
        (30e3, 250, 1900, 1000),
    )
)
_STEELS = (SteelStresses(yield_strength=345e3, dead_load=180e3, under_water=160e3, earthquake=200e3),)
# An old drawing's 210 kgf/cm² is today's 21 N/mm², less 2 %.
_OLD_UNITS = 0.98
_CONCRETE_KEY, _STEEL_KEY = "limits.concretes", "limits.steels"


@dataclass(frozen=True)
class Service:
    """The state in which a member's stresses are judged."""

    factors: Factors
    earthquake: bool
    under_water: bool

    @property
    def increase(self) -> float:
        return self.factors.earthquake_increase if self.earthquake else 1.0

    def concrete(self, section: Section) -> ConcreteStresses | None:
        made_of = section.description
        return _concrete(made_of.concrete_strength or 0.0, self.factors.concretes, not made_of.prestress)

    def steel(self, yield_strength: float | None) -> SteelStresses | None:
        return next((one for one in (*self.factors.steels, *_STEELS) if one.yield_strength == yield_strength), None)

    def steel_stress(self, yield_strength: float | None) -> float | None:
        if not (steel := self.steel(yield_strength)):
            return None
        base = steel.earthquake if self.earthquake else steel.under_water if self.under_water else None
        return (base or steel.dead_load) * self.increase


@lru_cache(maxsize=64)
def _concrete(strength: float, given: tuple[ConcreteStresses, ...], built_in: bool) -> ConcreteStresses | None:
    """The user's entry, or the built-in ones interpolated. A stronger concrete gets the strongest's."""
    if own := next((one for one in given if one.strength == strength), None):
        return own
    weakest = _CONCRETES[0].strength
    if not built_in or strength < _OLD_UNITS * weakest:
        return None
    strengths = [one.strength for one in _CONCRETES]
    values = {
        name: float(np.interp(strength, strengths, [getattr(one, name) for one in _CONCRETES]))
        * min(strength / weakest, 1.0)
        for name in ("bending", "shear", "max_shear", "punching")
    }
    return replace(_CONCRETES[0], **values)


def reinforced(section: Section, forces: Forces, service: Service) -> dict[str, Rating]:
    """By the kind of stress."""
    stresses = section.stresses(forces.axial, forces.moment, service.factors.modular_ratio)
    concrete, steel = service.concrete(section), service.steel_stress(section.description.steel_strength)
    details = {"sigma_c": stresses.compression, "sigma_s": stresses.steel, "k": service.increase}
    bending = concrete.bending * service.increase if concrete else None
    return {
        "concrete-stress": Rating(stresses.compression, bending, (WORKING_STRESS,), details, _CONCRETE_KEY),
        "steel-stress": Rating(stresses.steel, steel, (WORKING_STRESS,), details, _STEEL_KEY),
        "shear-stress": _web_stress(section, forces, service, concrete),
    }


def _web_stress(section: Section, forces: Forces, service: Service, concrete: ConcreteStresses | None) -> Rating:
    web, rules = section.web(forces.sign), (WORKING_SHEAR, *web_rules(section))
    stress = abs(forces.shear) * section.spacing / (web.width * web.effective_depth)
    details = {"bw": web.width, "d": web.effective_depth, "k": service.increase}
    if not concrete:
        return Rating(stress, None, rules, details, _CONCRETE_KEY)
    limit = concrete.shear * service.increase
    details["tau_a1"] = concrete.shear
    if stirrups := web.stirrups:
        steel = service.steel_stress(stirrups.yield_strength)
        if steel and concrete.max_shear:
            carried = stirrups.area * steel / (1.15 * web.width * stirrups.spacing)
            limit = min(limit + carried, concrete.max_shear * service.increase)
            details |= {"tau_a2": concrete.max_shear, "tau_s": carried}
        elif stress > limit:
            return Rating(stress, None, rules, details, _CONCRETE_KEY if steel else _STEEL_KEY)
    return Rating(stress, limit, rules, details)


def steel_pipe(section: Section, forces: Forces, service: Service) -> dict[str, Rating]:
    strength, details = section.description.steel_strength, {"k": service.increase}
    stress, steel = section.stresses(forces.axial, forces.moment, 1.0).steel, service.steel(strength)
    shear = steel.shear * service.increase if steel and steel.shear else None
    return {
        "steel-stress": Rating(stress, service.steel_stress(strength), (PILE_STRESS,), details, _STEEL_KEY),
        "shear-stress": Rating(2 * abs(forces.shear) / section.area, shear, (PILE_STRESS,), details, _STEEL_KEY),
    }


def prestressed(section: Section, forces: Forces, service: Service) -> dict[str, Rating]:
    """Tension is judged as the stretching stress against the prestress plus what the concrete may take."""
    stresses, concrete = section.stresses(forces.axial, forces.moment, 1.0), service.concrete(section)
    prestress = section.description.prestress
    details = {"sigma_ce": prestress, "k": service.increase}
    bending = shear = None
    tension: float | None = None if service.earthquake else prestress
    if concrete:
        bending, shear = concrete.bending * service.increase, concrete.shear * service.increase
        tension = prestress + concrete.tension * service.earthquake
    return {
        kind: Rating(stress, limit, (PILE_STRESS,), details, _CONCRETE_KEY)
        for kind, stress, limit in (
            ("concrete-stress", stresses.compression, bending),
            ("concrete-tension", max(prestress + stresses.tension, 0.0), tension),
            ("shear-stress", abs(forces.shear) / section.area, shear),
        )
    }
