"""A case's input, as the reports list it."""

from collections import defaultdict

from fem import Frame, Site
from fem.sections import Section
from response_seismic_coeff.case import Case
from response_seismic_coeff.checks import Limits
from response_seismic_coeff.report.text_table import Row, TextTable, number
from response_seismic_coeff.report.words import Words
from sdof import Motion
from sdof.units import GAL


def input_tables(case: Case, motions: tuple[Motion, ...], _: Words) -> list[TextTable]:
    tables = [_site(case.site, _), _motions(motions, _), *_frame(case.frame, _)]
    return [table for table in tables if table.rows]


def _site(site: Site, _: Words) -> TextTable:
    rows = []
    for index, layer in enumerate(site.layers, 1):
        soil = layer.ramberg_osgood
        model = _("table") if layer.curve_fit else "R-O" if soil else _("elastic")
        curve = [f"{value:.4g}" for value in (soil.alpha, soil.beta, soil.reference_strain)] if soil else ["-"] * 3
        values = layer.thickness, layer.vs, layer.density, layer.poisson, layer.damping
        rows.append([layer.name or str(index), model, *(f"{value:.4g}" for value in values), *curve])
    base = _("The base is rigid.")
    if site.base:
        base = _(
            "Elastic bedrock: Vs {vs:g} m/s, density {density:g} t/m³.", vs=site.base.vs, density=site.base.density
        )
    water = _("The ground is dry.")
    if site.water_table is not None:
        water = _("The water table is {depth:g} m deep.", depth=site.water_table)
    period = _("Natural period at small strain: {period:.2f} s.", period=site.period)
    header = [_("Layer"), _("Model"), _("Thickness (m)"), "Vs (m/s)", _("Density (t/m³)"), "ν", _("Damping")]
    return TextTable(_("Ground"), [*header, "α", "β", "γf"], rows, 2, f"{base} {water} {period}")


def _motions(motions: tuple[Motion, ...], _: Words) -> TextTable:
    places = {"outcrop": _("bedrock outcrop"), "within": _("within, at the base"), "surface": _("ground surface")}
    rows: list[Row] = [
        [
            f"{index}: {motion.name}",
            places[motion.location or "outcrop"],
            number(motion.duration),
            f"{motion.dt:g}",
            number(motion.peak_acceleration / GAL, 0),
        ]
        for index, motion in enumerate(motions, 1)
    ]
    return TextTable(
        _("Motions"), [_("Motion"), _("Given at"), _("Duration (s)"), _("Step (s)"), _("Peak (gal)")], rows, 2
    )


def _frame(frame: Frame, _: Words) -> list[TextTable]:
    groups = defaultdict(list)
    for member in frame.members:
        groups[member.section, member.load].append(member.name)
    sections = [_section_row(section, _) for section in dict.fromkeys(section for section, load in groups)]
    header = [_("Section"), _("Size (m)"), _("Bars per face (mm²), cover (mm)"), _("Stirrups (mm² at mm)")]
    header += [
        _("Spacing (m)"),
        "f'c / fy (MPa)",
        "E (GPa)",
        _("Given My (kN m)"),
        _("Hinge length (m)"),
        _("Post-yield slope"),
    ]
    members = [[section.name, ", ".join(names), f"{load:g}"] for (section, load), names in groups.items()]
    tanks = [
        [str(index), *(f"{value:g}" for value in (tank.left, tank.right, tank.floor, tank.water_depth))]
        for index, tank in enumerate(frame.tanks, 1)
    ]
    cracked = [
        _(
            "The bending stiffness of {name} is multiplied by {factor:g}.",
            name=section.name,
            factor=section.description.stiffness_factor,
        )
        for section in dict.fromkeys(member.section for member in frame.members)
        if section.description.stiffness_factor != 1
    ]
    return [
        TextTable(_("Sections"), header, sections, note=" ".join(cracked)),
        TextTable(_("Members"), [_("Section"), _("Members"), _("Floor load (kPa)")], members, 2),
        TextTable(
            _("Tanks"),
            [_("Tank"), _("Left x (m)"), _("Right x (m)"), _("Floor elevation (m)"), _("Water depth (m)")],
            tanks,
        ),
    ]


def _section_row(section: Section, _: Words) -> Row:
    made_of = section.description
    concrete = f"{made_of.concrete_strength / 1e3:g}" if made_of.concrete_strength else "-"
    strengths = f"{concrete} / {number(made_of.steel_strength, 0, 1e-3)}"
    return [
        section.name,
        made_of.size,
        "; ".join(f"{bars.text}, {bars.cover * 1e3:.0f}" for bars in made_of.bars) or "-",
        "; ".join(stirrups.text for stirrups in made_of.stirrups) or "-",
        f"{section.spacing:g}",
        strengths,
        number(section.youngs_modulus, 1, 1e-6),
        number(section.yield_moment, 0),
        f"{section.plastic_hinge_length:g}",
        f"{section.hardening:g}",
    ]


def limits_table(limits: Limits, _: Words) -> TextTable:
    def listed(*values: float | None) -> str:
        return ", ".join(_("none: not checked") if value is None else f"{value:g}" for value in values)

    rows = [
        [_("Earthquake level"), str(limits.level)],
        [
            _("Curvature ductility: members, piles"),
            listed(limits.allowed_ductility(), limits.allowed_ductility(pile=True)),
        ],
        [_("Storey drift over height"), listed(limits.drift_ratio)],
        [_("Residual drift over height"), listed(limits.residual_drift_ratio)],
        [_("Flexure must come before shear"), _("yes") if limits.require_flexure_first else _("no")],
        [_("Material factors: concrete γc, steel γs"), listed(limits.concrete_factor, limits.steel_factor)],
        [_("Member factors γb: Vcd, Vsd"), listed(limits.concrete_shear_factor, limits.steel_shear_factor)],
        [_("Structure factor γi"), listed(limits.structure_factor)],
        [_("Factors on M0/Mud in βn: compression, tension"), listed(limits.compression_effect, limits.tension_effect)],
    ]
    return TextTable(_("Limits and factors"), [_("Item"), _("Value")], rows)
