"""The report's figures. They hold no text of the user's."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.ticker import FuncFormatter, LogLocator, MaxNLocator, NullFormatter

from response_seismic_coeff.report.figures.canvas import new_figure, picture
from response_seismic_coeff.report.words import Words
from response_seismic_coeff.study.statistics import BANDS, DRIFT_RANGE, FORCE_FLOOR, QUANTITIES, Pair
from response_seismic_coeff.study.tables import QUANTITY_NAMES, group_with_range

_STYLES = dict(
    zip(
        ("all", *BANDS),
        (("#1a1a1a", "D"), ("#0072b2", "o"), ("#e69f00", "s"), ("#b2182b", "^")),
        strict=True,
    )
)
_UNITS = {"drift": (", mm", 1000), "moment": (", kN·m/m", 1), "shear": (", kN/m", 1), "hinge_count": ("", 1)}
_GUIDES = {"drift": DRIFT_RANGE, "moment": (FORCE_FLOOR,), "shear": (FORCE_FLOOR,), "hinge_count": ()}
_UNSAFE = "#fdeceb"


@picture
def scatter_figure(method: str, pairs: Sequence[Pair], _: Words) -> tuple[str, str, Figure]:
    figure = new_figure(2.3)
    for axes, quantity in zip(figure.subplots(1, len(QUANTITIES)), QUANTITIES, strict=True):
        unit, factor = _UNITS[quantity]
        values = {
            band: factor * np.hstack([np.empty((2, 0)), *(p.values(quantity) for p in pairs if p.band == band)])
            for band in BANDS
        }
        axes.set_title(_(QUANTITY_NAMES[quantity]) + unit)
        axes.set_xlabel(_.term("dynamic"))
        axes.set_box_aspect(1)
        _scatter(axes, quantity, values, _)
    figure.axes[0].set_ylabel(_.term(method))
    _legend(figure, list(BANDS), _)
    return f"scatter_{method}", _("{method} against the dynamic run.", method=_.term(method)), figure


def _scatter(axes: Axes, quantity: str, values: Mapping[str, Any], _: Words) -> None:
    everything = np.hstack(list(values.values()))
    if not everything.size:
        axes.text(0.5, 0.5, _("nothing to compare"), ha="center", va="center", transform=axes.transAxes)
        axes.set(xticks=[], yticks=[])
        return
    if quantity == "hinge_count":
        top = max(everything.max(), 2)
        limits = np.array([-0.06 * top, 1.06 * top])
        for axis in (axes.xaxis, axes.yaxis):
            axis.set_major_locator(MaxNLocator(5, integer=True))
    else:
        limits = np.array([everything[everything > 0].min() / 1.6, everything.max() * 1.6])
        axes.set(xscale="log", yscale="log")
        _plain_log_ticks(axes.xaxis, limits)
        _plain_log_ticks(axes.yaxis, limits)
    axes.fill_between(limits, limits[0], limits, color=_UNSAFE, linewidth=0)
    axes.plot(limits, limits, color="0.2", linewidth=0.8)
    for ratio in _GUIDES[quantity]:
        axes.plot(limits, ratio * limits, color="0.4", linewidth=0.7, linestyle="--")
    size, alpha = (2.5, 0.45) if everything.shape[1] > 150 else (4.5, 0.75)
    for band, (own, dynamic) in values.items():
        colour, marker = _STYLES[band]
        axes.plot(dynamic, own, marker, color=colour, markersize=size, alpha=alpha, markeredgewidth=0)
    axes.set(xlim=limits, ylim=limits)
    axes.tick_params(labelsize=7)


def _plain_log_ticks(axis: Any, limits: Sequence[float] | Any) -> None:
    span = limits[1] / limits[0]
    if span < 5:
        axis.set_major_locator(MaxNLocator(5, steps=[1, 2, 5, 10]))
    else:
        axis.set_major_locator(LogLocator(subs=(1, 2, 5) if span < 60 else (1,), numticks=12))
    axis.set_major_formatter(FuncFormatter(lambda value, _: f"{value:g}"))
    axis.set_minor_formatter(NullFormatter())


@picture
def range_figure(statistics: Mapping[str, Any], _: Words) -> tuple[str, str, Figure]:
    figure, panels = _panels(statistics, _)
    for axes, quantity in zip(panels, QUANTITIES, strict=True):
        equal = 0 if quantity == "hinge_count" else 1
        reach = [equal, *_GUIDES[quantity]]
        for height, (colour, marker), found in _rows(statistics, quantity):
            axes.plot([found["p05"], found["p95"]], [height, height], color=colour, linewidth=1.5)
            axes.plot(found["median"], height, marker, color=colour, markersize=4.5)
            reach += [found["p05"], found["p95"]]
        if quantity == "hinge_count":
            margin = max(0.08 * np.ptp(reach), 1)
            limits = (min(reach) - margin, max(reach) + margin)
            axes.xaxis.set_major_locator(MaxNLocator(4, integer=True))
        else:
            limits = (max(min(reach), 0.01) / 1.2, max(reach) * 1.2)
            axes.set_xscale("log")
            _plain_log_ticks(axes.xaxis, limits)
        axes.axvspan(limits[0], equal, color=_UNSAFE, linewidth=0, zorder=0)
        axes.axvline(equal, color="0.2", linewidth=0.8, zorder=1)
        for ratio in _GUIDES[quantity]:
            axes.axvline(ratio, color="0.4", linewidth=0.7, linestyle="--", zorder=1)
        axes.set(xlim=limits, xlabel=_("method / dynamic") if equal else _("method − dynamic"))
    return "ranges", _("Median, and 5 to 95% range."), figure


@picture
def unsafe_figure(statistics: Mapping[str, Any], _: Words) -> tuple[str, str, Figure]:
    figure, panels = _panels(statistics, _)
    for axes, quantity in zip(panels, QUANTITIES, strict=True):
        for height, (colour, _marker), found in _rows(statistics, quantity):
            bars = axes.barh(height, 100 * found["share_unsafe"], height=0.17, color=colour)
            axes.bar_label(bars, fmt="%.0f", fontsize=7, padding=2)
        axes.set(xlim=(0, 116), xticks=[0, 50, 100], xlabel=_("unsafe, %"))
    return "unsafe", _("Share of results below the dynamic run's."), figure


def _panels(statistics: Mapping[str, Any], _: Words) -> tuple[Figure, Any]:
    count = len(statistics)
    figure = new_figure(1.0 + 0.52 * count)
    panels = figure.subplots(1, len(QUANTITIES), sharey=True)
    for axes, quantity in zip(panels, QUANTITIES, strict=True):
        axes.set_title(_(QUANTITY_NAMES[quantity]))
        axes.tick_params(axis="x", labelsize=7)
        axes.tick_params(axis="y", length=0)
        for line in range(1, count):
            axes.axhline(line - 0.5, color="0.8", linewidth=0.6)
    panels[0].set_yticks(range(count), list(map(_.term, statistics)))
    panels[0].set_ylim(count - 0.5, -0.5)
    _legend(figure, list(_STYLES), _)
    return figure, panels


def _rows(statistics: Mapping[str, Any], quantity: str) -> list[tuple[float, tuple[str, str], Any]]:
    return [
        (row + 0.2 * (offset - 1.5), style, groups[group][quantity])
        for row, groups in enumerate(statistics.values())
        for offset, (group, style) in enumerate(_STYLES.items())
        if groups[group][quantity]["count"]
    ]


def _legend(figure: Figure, groups: list[str], _: Words) -> None:
    handles = [Line2D([], [], color=_STYLES[g][0], marker=_STYLES[g][1], linestyle="") for g in groups]
    labels = [group_with_range(group, _) for group in groups]
    figure.legend(handles, labels, loc="outside lower center", ncols=len(groups), frameon=False)
