"""The slab's concrete round a pile's head."""

import math
from dataclasses import replace
from functools import lru_cache

from fem import PileHead, RoundSection
from fem.sections import Section
from response_seismic_coeff.codes.allowable_stress import Service
from response_seismic_coeff.codes.capacity import Forces, Rating
from response_seismic_coeff.codes.factors import Factors
from response_seismic_coeff.codes.rule import HIGHWAY_BRIDGES_RECALLED, PILE_DESIGN, Rule

PUNCHING = Rule("punching", "Punching above a pile's head", "τ = N/(π (D + h) h)", PILE_DESIGN, "one-source")
SIDE_BEARING = Rule(
    "side-bearing", "Bearing on the side of a pile's head", "σ = H/(D L) + 6 M/(D L²)", PILE_DESIGN, "one-source"
)
HEAD_LIMITS = Rule(
    "head-limits",
    "Limits of the stresses at a pile's head",
    "τ ≤ τa3\nσ ≤ 0.3 k σck (L0, L1)\nσ ≤ 0.85 σck (L2)",
    HIGHWAY_BRIDGES_RECALLED,
    "recalled",
)
ANCHORS = Rule(
    "anchors",
    "A pile's anchor bars, as a round section of the slab's concrete",
    "D' = D + 0.2",
    HIGHWAY_BRIDGES_RECALLED,
    "recalled",
)


def punching(pile: Section, head: PileHead, slab: Section, forces: Forces, factors: Factors) -> Rating:
    cover = max(slab.height - head.embedment, 0.0)
    compression = max(-forces.axial, 0.0) * pile.spacing
    concrete = Service(factors, False, False).concrete(slab)
    details, rules = {"D": pile.height, "h": cover}, (PUNCHING, HEAD_LIMITS)
    if cover == 0:
        return Rating(compression, 0.0, rules, details)
    stress = compression / (math.pi * (pile.height + cover) * cover)
    return Rating(stress, concrete.punching if concrete else None, rules, details, "limits.concretes")


def side_bearing(
    pile: Section, head: PileHead, slab: Section, forces: Forces, factors: Factors, level: int | None
) -> Rating:
    """Anchor bars carry the moment where there are any, and else the embedded length does."""
    length, moment = head.embedment, 0.0 if head.anchors else abs(forces.moment)
    stress = (abs(forces.shear) + 6 * moment / length) * pile.spacing / (pile.height * length)
    ratio = factors.head_bearing_ratio * (factors.earthquake_increase if level else 1.0)
    strength = slab.description.concrete_strength
    limit = strength and strength * (factors.level_2_head_bearing_ratio if level == 2 else ratio)
    return Rating(stress, limit, (SIDE_BEARING, HEAD_LIMITS), {"D": pile.height, "L": length}, "concrete_strength")


@lru_cache(maxsize=64)
def anchor_section(pile: Section, strength: float | None = None) -> RoundSection | None:
    """In a slab of this concrete, or of the default one; None where the head has no anchor bars."""
    if not (head := pile.head) or not head.anchors:
        return None
    spread = min(head.spread, pile.spacing - pile.height)
    return RoundSection(
        diameter=min(pile.height + spread, pile.spacing),
        spacing=pile.spacing,
        concrete_strength=strength or RoundSection.concrete_strength,
        reinforcement=replace(head.anchors, cover=head.anchors.cover + spread / 2),
    )
