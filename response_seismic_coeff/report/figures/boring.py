"""A boring log: its strata, N values and FL. The vertical axis is elevation, so the log can stand beside a frame."""

from collections.abc import Sequence
from typing import Protocol

from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import Patch, Rectangle

from response_seismic_coeff.inputs.survey.liquefaction import Liquefaction
from response_seismic_coeff.inputs.survey.log import BoringLog
from response_seismic_coeff.inputs.survey.soil_names import SoilClass
from response_seismic_coeff.inputs.survey.strata import Survey
from response_seismic_coeff.report.figures.canvas import new_figure, picture, shortened
from response_seismic_coeff.report.words import Words

SOIL_COLOURS = {
    "clay": "#b9d7e6",
    "sand": "#f3e3a3",
    "gravel": "#e0b27c",
    "fill": "#d9d9d9",
    "rock": "#b7a6c9",
    None: "#ffffff",
}
_WATER, _RED = "#0072b2", "#a51616"
_LARGEST_N, _LARGEST_FL = 50, 2


class _Band(Protocol):
    """A log's layer or a survey's stratum."""

    @property
    def top(self) -> float: ...
    @property
    def bottom(self) -> float: ...
    @property
    def name(self) -> str: ...
    @property
    def soil(self) -> SoilClass | None: ...


def draw_strata(axes: Axes, strata: Sequence[_Band], left: float = 0.0, width: float = 1.0, lines: int = 45) -> None:
    """A column of the strata. Names are written where they fit, if `lines` of text fill the column's height."""
    for stratum in strata:
        thickness, colour = stratum.bottom - stratum.top, SOIL_COLOURS[stratum.soil]
        axes.add_patch(
            Rectangle((left, -stratum.bottom), width, thickness, facecolor=colour, edgecolor="0.35", linewidth=0.4)
        )
        if thickness * lines >= strata[-1].bottom:
            middle = -(stratum.top + stratum.bottom) / 2
            name = shortened(stratum.name, 18)
            axes.text(left + width / 2, middle, name, ha="center", va="center", fontsize=6.5, in_layout=False)


def soil_legend(strata: Sequence[_Band], _: Words) -> list[Patch]:
    labels = [_("Clay"), _("Sand"), _("Gravel"), _("Fill"), _("Rock"), _("Not classed")]
    present = {stratum.soil for stratum in strata}
    return [
        Patch(facecolor=colour, edgecolor="0.35", linewidth=0.4, label=label)
        for (soil, colour), label in zip(SOIL_COLOURS.items(), labels, strict=True)
        if soil in present
    ]


def draw_n_values(axes: Axes, tests: Sequence[tuple[float, float]], _: Words) -> None:
    """`tests` are depth and N."""
    elevations = [-depth for depth, _n_value in tests]
    axes.plot([min(n_value, _LARGEST_N) for _depth, n_value in tests], elevations, color="0.15", linewidth=0.8)
    for depth, n_value in tests:
        axes.plot(min(n_value, _LARGEST_N), -depth, ">" if n_value > _LARGEST_N else "o", color="0.15", markersize=3)
    axes.set(xlim=(-1, _LARGEST_N + 2), xlabel=_("N value"))


def survey_tests(survey: Survey) -> list[tuple[float, float]]:
    """The log's tests; for typed layers their own, or else the layer's N at its top and bottom."""
    if survey.log:
        return [(test.middle, test.n_value) for test in survey.log.tests]
    tests: list[tuple[float, float]] = []
    for stratum in survey.strata:
        uniform = [] if stratum.n_value is None else [(stratum.top, stratum.n_value), (stratum.bottom, stratum.n_value)]
        tests += stratum.tests or uniform
    return tests


def _log_panels(
    strata: Sequence[_Band],
    tests: Sequence[tuple[float, float]],
    levels: tuple[float | None, float | None],
    count: int,
    _: Words,
) -> tuple[Figure, list[Axes]]:
    """The strata, the N values and any further panels, each with the `levels` of the water table and bedrock."""
    height = min(3.5 + 0.1 * len(strata), 8.5)
    figure = new_figure(height)
    panels = list(figure.subplots(1, count, sharey=True))
    draw_strata(panels[0], strata, lines=round(10 * (height - 0.8)))
    panels[0].set(xlim=(0, 1), xticks=[], ylim=(-strata[-1].bottom, 0), ylabel=_("Depth (m)"))
    panels[0].yaxis.set_major_formatter(lambda elevation, _position: f"{abs(elevation):g}")
    panels[0].grid(False)
    draw_n_values(panels[1], tests, _)
    lines = {}
    for depth, colour, label in zip(levels, (_WATER, "#6b4c9a"), (_("Water table"), _("Bedrock")), strict=True):
        for axes in panels[1:] if depth is not None else ():
            lines[label] = axes.axhline(-(depth or 0.0), color=colour, linestyle="--", linewidth=0.8, label=label)
    figure.legend(
        handles=[*soil_legend(strata, _), *lines.values()], loc="outside upper center", ncols=8, frameon=False
    )
    return figure, panels


@picture
def log_figure(log: BoringLog, bedrock: float | None, _: Words) -> tuple[str, str, Figure]:
    tests = [(test.middle, test.n_value) for test in log.tests]
    figure, panels = _log_panels(log.layers, tests, (log.water_table, bedrock), 2 + bool(log.velocities), _)
    for interval in log.velocities:
        panels[2].plot([interval.vs] * 2, [-interval.top, -interval.bottom], color="0.15")
        panels[2].set(xlim=(0, 1.1 * max(one.vs for one in log.velocities)), xlabel="Vs (m/s)")
    caption = _("The boring log {name}. N values are scaled to 30 cm; a triangle is over 50.", name=log.name)
    return "boring", caption, figure


@picture
def liquefaction_figure(
    survey: Survey, water_table: float | None, judged: Sequence[Liquefaction], _: Words
) -> tuple[str, str, Figure]:
    survey = survey.with_deeper
    figure, panels = _log_panels(survey.strata, survey_tests(survey), (water_table, None), 2 + len(judged), _)
    for axes, found in zip(panels[2:], judged, strict=True):
        for point in found.points:
            fl, colour = min(point.fl, _LARGEST_FL), _RED if point.fl <= 1 else "0.15"
            axes.plot([fl, fl], [-point.top, -point.bottom], color=colour, linewidth=0.8)
            axes.plot(fl, -point.depth, ">" if point.fl > _LARGEST_FL else "o", color=colour, markersize=3)
        axes.axvspan(0, 1, color=_RED, alpha=0.06, linewidth=0)
        axes.set(xlim=(0, _LARGEST_FL + 0.08), xlabel=f"FL (khg = {found.khg:.2f})")
    return "liquefaction", _("The strata, their N values and FL. Ground with FL of 1 or less liquefies."), figure
