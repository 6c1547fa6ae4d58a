"""Motions, spectra and the 1D ground response."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator, NullFormatter

from fem import GroundResponse, Result
from response_seismic_coeff.checks.motions import MotionStrength
from response_seismic_coeff.codes.design_spectrum import PERIODS
from response_seismic_coeff.inputs.case import Case
from response_seismic_coeff.report.document import Picture
from response_seismic_coeff.report.figures.canvas import colour, new_figure, picture, shortened
from response_seismic_coeff.report.site_tables import EARTHQUAKES
from response_seismic_coeff.report.words import Words
from sdof import Motion, elastic_spectrum
from sdof.units import GAL

_MOST_MOTIONS, _MOST_LOOPS, _MOST_PANELS = 7, 4, 6


@picture
def motions(given: Sequence[Motion], _: Words) -> tuple[str, str, Figure]:
    shown = given[:_MOST_MOTIONS]
    figure = new_figure(0.5 + 1.15 * len(shown))
    rows = figure.subplots(len(shown), squeeze=False)[:, 0]
    for number, (axes, motion) in enumerate(zip(rows, shown, strict=True), 1):
        axes.plot(motion.times, motion.acceleration / GAL, color=colour("dynamic"), linewidth=0.5)
        axes.set_title(f"{number}: {shortened(_.message(motion.name))}", loc="left")
        axes.set(xlim=(0, motion.duration), ylabel="gal")
    rows[-1].set_xlabel(_("Time (s)"))
    caption = _("Input acceleration.")
    if len(shown) < len(given):
        caption = _("Input acceleration of the first {count} motions.", count=len(shown))
    return "motion", caption, figure


def against_the_code(strengths: Sequence[MotionStrength], _: Words) -> list[Picture]:
    """A panel for each motion, in as many figures as that takes."""
    return [_against_the_code(strengths[at : at + _MOST_PANELS], _) for at in range(0, len(strengths), _MOST_PANELS)]


@picture
def _against_the_code(strengths: Sequence[MotionStrength], _: Words) -> tuple[str, str, Figure]:
    columns = min(len(strengths), 2)
    rows = -(-len(strengths) // columns)
    figure = new_figure(0.4 + 2.2 * rows)
    for index, one in enumerate(strengths, 1):
        axes = figure.add_subplot(rows, columns, index)
        axes.axvspan(*one.periods, color="0.92", label=_("Periods compared"))
        axes.plot(PERIODS, one.standard / GAL, color="black", label=_("Standard spectrum"))
        axes.plot(PERIODS, one.standard / GAL / 2, color="black", linestyle=":", label=_("Half of it"))
        axes.plot(PERIODS, one.spectrum / GAL, color=colour("secant"), label=_("Input motion"))
        title = _(
            "Motion {number} reaches {share:.0%} of\n{earthquake}, ground {ground}, zone {zone}",
            number=one.number,
            share=one.share,
            earthquake=_(EARTHQUAKES[one.earthquake]),
            ground=one.ground,
            zone=one.zone,
        )
        axes.set(title=title, xscale="log", xlim=(0.1, 5), ylim=(0, None))
        axes.set(xlabel=_("Period (s)"), ylabel=_("Acceleration (gal)"))
        ticks = [0.1, 0.2, 0.5, 1, 2, 5]
        axes.set_xticks(ticks, [f"{tick:g}" for tick in ticks])
        axes.xaxis.set_minor_formatter(NullFormatter())
    figure.legend(*axes.get_legend_handles_labels(), loc="outside lower center", ncols=4)
    caption = _(
        "Each motion against the code's spectrum, at 5 % damping. The share is the mean over the weakest octave of "
        "the periods compared."
    )
    return f"code_spectra_{strengths[0].number}", caption, figure


@picture
def spectra(
    case: Case, given: Sequence[Motion], grounds: Mapping[str, GroundResponse], period: float | None, _: Words
) -> tuple[str, str, Figure]:
    """Yuasa et al.'s figure 6."""
    figure = new_figure(2.8)
    axes = figure.subplots()
    periods, damping = np.geomspace(0.05, 5, 150), case.static.spectrum_damping
    depth = -case.frame.base_level if case.frame.members else 0.0

    def draw(motion: Motion, **style: Any) -> None:
        values = elastic_spectrum(motion, periods, damping=damping).absolute_acceleration
        axes.plot(periods, values / GAL, **style)

    for index, motion in enumerate(given):
        draw(motion, color="0.5", linewidth=0.8, linestyle="--", label=None if index else _("Input motion"))
    for index, (label, ground) in enumerate(grounds.items()):
        draw(ground.motion_at(max(depth, 0.0)), color=colour(label, index), label=_.term(label))
    if period:
        axes.axvline(period, color="black", linestyle=":", label=_("Frame period {period:.2f} s", period=period))
    ticks = [0.05, 0.1, 0.2, 0.5, 1, 2, 5]
    axes.set(xscale="log", xlim=(0.05, 5), ylim=(0, None), xlabel=_("Period (s)"), ylabel=_("Acceleration (gal)"))
    axes.set_xticks(ticks, [f"{tick:g}" for tick in ticks])
    axes.xaxis.set_minor_formatter(NullFormatter())
    figure.legend(loc="outside right upper")
    caption = _(
        "Acceleration spectra at {damping:g} % damping: the input, and the 1D response at depth {depth:g} m.",
        damping=100 * damping,
        depth=depth + 0.0,
    )
    return "spectra", caption, figure


@picture
def profiles(grounds: Mapping[str, GroundResponse], dynamic: Result | None, _: Words) -> tuple[str, str, Figure]:
    """Like Yuasa et al.'s figure 8, for the peaks."""
    figure = new_figure(3.2)
    panels = figure.subplots(1, 4, sharey=True)
    for index, (label, ground) in enumerate(grounds.items()):
        line = {"color": colour(label, index)}
        panels[0].plot(ground.peak_acceleration / GAL, ground.depths, label=_.term(label), **line)
        panels[1].plot(ground.peak_displacement * 1000, ground.depths, **line)
        for axes, values in zip(panels[2:], (ground.peak_strain * 100, ground.peak_stress), strict=True):
            axes.plot(np.repeat(values, 2), np.repeat(ground.depths, 2)[1:-1], **line)
    if dynamic and dynamic.history:
        point = {"color": colour("dynamic"), "clip_on": False, "zorder": 5, "markersize": 5}
        panels[0].plot(dynamic.free_field_acceleration / GAL, 0, "^", label=_("dynamic, far edge"), **point)
        panels[1].plot(np.abs(dynamic.history.free_field_displacement).max() * 1000, 0, "^", **point)
    site = next(iter(grounds.values())).site
    labels = _("Acceleration (gal)"), _("Displacement (mm)"), _("Shear strain (%)"), _("Shear stress (kPa)")
    for axes, label in zip(panels, labels, strict=True):
        axes.set(xlabel=_.term(label), xlim=(0, 1.06 * axes.dataLim.x1))
        axes.xaxis.set_major_locator(MaxNLocator(3))
        for depth in site.boundaries[1:-1]:
            axes.axhline(depth, color="0.4", linewidth=0.5, linestyle="--")
    panels[0].set(ylabel=_("Depth (m)"), ylim=(site.depth, 0))
    figure.legend(loc="outside upper center", ncols=5)
    return "ground_profiles", _("Peak values in the free field. Dashed lines are layer boundaries."), figure


@picture
def loops(ground: GroundResponse, label: str, _: Words) -> tuple[str, str, Figure]:
    layers, peaks = np.searchsorted(ground.site.boundaries, ground.mid_depths) - 1, ground.peak_strain
    worst = [int(np.where(layers == layer, peaks, -1).argmax()) for layer in np.unique(layers)]
    shown = sorted(sorted(worst, key=lambda sublayer: -peaks[sublayer])[:_MOST_LOOPS])
    figure = new_figure(2.3)
    panels = figure.subplots(1, len(shown), squeeze=False)[0]
    for axes, sublayer in zip(panels, shown, strict=True):
        axes.plot(ground.strain[:, sublayer] * 100, ground.stress[:, sublayer], color=colour(label), linewidth=0.4)
        name = shortened(_.message(ground.site.layers[layers[sublayer]].name), 14) or layers[sublayer] + 1
        axes.set(title=f"{name}, {ground.mid_depths[sublayer]:.1f} m", xlabel=_("Shear strain (%)"))
        axes.xaxis.set_major_locator(MaxNLocator(4))
    panels[0].set_ylabel(_("Shear stress (kPa)"))
    return "loops", _("Stress against strain where each layer strains most ({label}).", label=_.term(label)), figure
