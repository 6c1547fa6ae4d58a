"""Numbers that are possible by themselves, judged against their neighbours."""

import math
from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

from fem import Frame, Site
from fem.notices import Notice
from fem.sections import Section
from fem.soil.curves import TabulatedCurves
from fem.structure.frame import Member
from response_seismic_coeff.inputs.case_file.plausibility.bands import Bands
from response_seismic_coeff.inputs.case_file.plausibility.units import RATIO
from sdof import GRAVITY, InputError, Motion
from sdof.units import GAL

_INF = math.inf
# The bands are those of the measure, and the unit is that of the key.
RELATIONS = {
    "its ratio to the Vs of the soil above": Bands("m/s", (0.1, _INF), (0.8, 40), trusted=(0.4, _INF)),
    "its ratio to the bedrock's Vs": Bands("m/s", usual=(0, 2.5)),
    "the strain at which the modulus halves": Bands(RATIO, usual=(5e-5, 0.015), trusted=(0, 0.025)),
    "its ratio to the longest member": Bands("m", (0, 1), (0, 0.5)),
    "its ratio to the section's depth": Bands("m", usual=(0.15, 2.5), trusted=(0, 4.5)),
    "the longest member's length over it": Bands("m", usual=(1.5, 45), trusted=(0.8, _INF)),
    "the diameter over it": Bands("m", usual=(12, 200), trusted=(7, _INF)),
    "the bars' share of the section on one face": Bands("m²", usual=(4e-4, 0.025)),
    "the bars' share of the section": Bands("m²", usual=(1.5e-3, 0.06)),
    "the stirrups' share of the web": Bands("m²", usual=(1.5e-4, 0.015), trusted=(0, 0.04)),
    "the moment over width times depth squared, in kPa,": Bands("kN·m", usual=(100, 10_000), trusted=(0, 25_000)),
    "its ratio to that of concrete": Bands("kPa", usual=(0.2, 2.5)),
    "its ratio to that of steel": Bands("kPa", usual=(0.5, 1.2)),
}
_CONCRETE_MODULUS, _STEEL_MODULUS = 2.5e7, 2e8
_USUAL_PEAKS = 20 * GAL, 2 * GRAVITY
_LARGEST_PEAK = 10 * GRAVITY


class _Measure(NamedTuple):
    key: str
    name: str
    value: float


def check_relations(site: Site, frame: Frame, *, typed_layers: bool) -> list[Notice]:
    """Refuse the first relation that cannot be, and warn of those that are unusual."""
    members = defaultdict(list)
    for member in frame.members:
        members[member.section.name].append(member)
    measures = list(_of_site(site, typed_layers))
    for name, own in members.items():
        measures += [measure._replace(key=f"sections.{name}.{measure.key}") for measure in _of_section(own)]
    warnings = []
    for key, name, value in measures:
        bands = RELATIONS[name]
        if not bands.possible[0] <= value <= bands.possible[1]:
            raise InputError(f"{key}: {name} is {value:.3g}, which cannot be; the unit expected is {bands.unit}")
        if not bands.is_usual(value):
            side, bound = ("below", bands.usual[0]) if value < bands.usual[0] else ("above", bands.usual[1])
            figures = {"value": value, "side": side, "bound": bound, "unit": bands.unit}
            warning = Notice("unusual-relation", key=key, measure=name, **figures)
            warnings.append(bands.graded(value, warning))
    return list(dict.fromkeys(warnings))


def check_peak(motion: Motion, scale: float, *, said_to_be_gal: bool) -> list[Notice]:
    """`motion` is as scaled. A small scale is the user's own choice, so weakness is judged without it."""
    peak = motion.peak_acceleration
    if peak > _LARGEST_PEAK:
        raise InputError(f"its peak is {peak / GRAVITY:.0f} g: check the unit and the scale")
    if peak > _USUAL_PEAKS[1]:
        return [Notice("unusual-strong-motion", motion=motion.name, peak=peak / GAL)]
    if not 0 < peak / min(scale, 1) < _USUAL_PEAKS[0]:
        return []
    warning = Notice("unusual-weak-motion", motion=motion.name, peak=peak / GAL)
    # Any record in g or m/s² is this weak when it is taken as gal, and anything passes under it.
    return [Notice("unusual-beyond-trust", cause=warning) if said_to_be_gal else warning]


def _of_site(site: Site, typed_layers: bool) -> Iterator[_Measure]:
    if site.base:
        mean_vs = site.depth / sum(layer.thickness / layer.vs for layer in site.layers)
        yield _Measure("site.base.vs", "its ratio to the Vs of the soil above", site.base.vs / mean_vs)
    for number, layer in enumerate(site.layers, 1):
        place = f"site.layers[{number}]" if typed_layers else f"site ({layer.name})"
        if site.base:
            yield _Measure(f"{place}.vs", "its ratio to the bedrock's Vs", layer.vs / site.base.vs)
        if isinstance(layer.curves, TabulatedCurves) and min(layer.curves.modulus_ratios) < 0.7:
            assert layer.ramberg_osgood is not None
            strain = layer.ramberg_osgood.reference_strain
            yield _Measure(f"{place}.curves.strains", "the strain at which the modulus halves", strain)


def _of_section(members: list[Member]) -> Iterator[_Measure]:
    """Of the one section that these members share."""
    section, longest = members[0].section, max(member.length for member in members)
    shape = section.description
    is_rectangle, is_steel = shape.shape == "rectangle", section.construction == "steel"
    if section.hinge_length:
        yield _Measure("hinge_length", "its ratio to the longest member", section.hinge_length / longest)
        yield _Measure("hinge_length", "its ratio to the section's depth", section.hinge_length / shape.depth)
    if is_rectangle and not members[0].pile:
        yield _Measure("depth", "the longest member's length over it", longest / shape.depth)
    if not section.mistaken:
        material, modulus = ("steel", _STEEL_MODULUS) if is_steel else ("concrete", _CONCRETE_MODULUS)
        yield _Measure("youngs_modulus", f"its ratio to that of {material}", section.youngs_modulus / modulus)
        if is_steel and shape.wall:
            yield _Measure("thickness", "the diameter over it", shape.depth / shape.wall)
    yield from _of_steel_in(section, is_rectangle)


def _of_steel_in(section: Section, is_rectangle: bool) -> Iterator[_Measure]:
    shape = section.description
    if section.construction == "reinforced":
        share = "the bars' share of the section" + (" on one face" if is_rectangle else "")
        for bars in shape.bars:
            yield _Measure("reinforcement.area", share, bars.area / (section.area * section.spacing))
        for stirrups in shape.stirrups:
            ratio = stirrups.area / (shape.width * stirrups.spacing)
            yield _Measure("reinforcement.stirrup_area", "the stirrups' share of the web", ratio)
    elif section.yield_moment and not section.construction:
        # With bars, the section itself compares the moment with what they carry.
        stress = section.yield_moment / (shape.width * shape.depth**2)
        yield _Measure("yield_moment", "the moment over width times depth squared, in kPa,", stress)
