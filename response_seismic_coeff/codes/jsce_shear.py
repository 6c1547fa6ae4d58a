"""Shear in reinforced concrete, by the JSCE standard specification as secondary sources give it."""

from fem.sections import Section
from response_seismic_coeff.codes.factors import Factors
from response_seismic_coeff.codes.shear import ShearCapacity

_MEGAPASCAL = 1e3
_MAX_STIRRUP_STRESS = 400 * _MEGAPASCAL


def shear(section: Section, axial: float, factors: Factors) -> ShearCapacity:
    web = section.web()
    area = web.width * web.effective_depth
    design_strength = (section.description.concrete_strength or 0.0) / _MEGAPASCAL / factors.concrete_factor
    stress = min(0.20 * design_strength ** (1 / 3), 0.72) * _MEGAPASCAL  # fvcd
    size_effect = min(web.effective_depth ** (-1 / 4), 1.5)  # βd
    bar_effect = min((100 * web.tension_area / area) ** (1 / 3), 1.5)  # βp
    concrete = size_effect * bar_effect * _axial_effect(section, axial, factors) * stress * area
    steel = 0.0
    if stirrups := web.stirrups:
        strength = min(stirrups.yield_strength / factors.steel_factor, _MAX_STIRRUP_STRESS)
        steel = stirrups.area * strength * web.effective_depth / 1.15 / stirrups.spacing
    return ShearCapacity(
        concrete / factors.concrete_shear_factor / section.spacing,
        steel / factors.steel_shear_factor / section.spacing,
    )


def _axial_effect(section: Section, axial: float, factors: Factors) -> float:
    """βn, from the decompression moment M0 over the strength in pure bending."""
    share = -axial * section.web().kern / section.ultimate_moment_at(0.0)
    effect = factors.compression_effect if share > 0 else factors.tension_effect
    return min(max(1 + effect * share, 0.0), 2.0)
