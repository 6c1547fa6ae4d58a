"""Force diagrams and hinge maps: Yuasa et al.'s figures 9 and 10."""

import math
from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection, PolyCollection
from matplotlib.figure import Figure

from fem import Member, Result
from fem.analysis.result import HINGE_DUCTILITY
from response_seismic_coeff.report.figures.canvas import WIDTH, Picture, colour, picture
from response_seismic_coeff.report.figures.structure import draw_members, frame_aspect
from response_seismic_coeff.report.words import Words
from sdof.units import FloatArray

_FORCES = ("axial", "shear", "moment")


def _panels(results: Mapping[str, Result], reach: float) -> tuple[Figure, list[Axes]]:
    """One bare drawing of the frame for each result, with `reach` metres of room around it."""
    mesh, count = next(iter(results.values())).model.mesh, len(results)
    aspect = frame_aspect(mesh)
    columns = min(count, 1 if aspect < 0.25 else 3 if aspect > 0.9 and count not in (2, 4) else 2)
    rows = math.ceil(count / columns)
    height = min(WIDTH / columns * aspect + 0.3, 4.3 if rows == 1 else 8.4 / rows) * rows + 0.3
    figure = Figure(figsize=(WIDTH, height))
    margin = 0.25 / height
    figure.subplots_adjust(0.01, margin, 0.99, 1 - margin, wspace=0.03, hspace=0.12)
    low, high = mesh.nodes[mesh.frame_nodes].min(axis=0) - reach, mesh.nodes[mesh.frame_nodes].max(axis=0) + reach
    panels = [figure.add_subplot(rows, columns, index + 1) for index in range(count)]
    for axes in panels:
        draw_members(axes, mesh, mesh.nodes, colors="black", linewidths=0.7)
        axes.axhline(0, color="#a08040", linewidth=0.5, zorder=0)
        axes.set(xlim=(low[0], high[0]), ylim=(low[1], high[1]), aspect="equal")
        axes.set_axis_off()
    return figure, panels


def _reach(result: Result) -> float:
    return 0.5 * float(np.median([member.length for member in result.model.mesh.frame.members if not member.pile]))


def _inward(point: FloatArray, member: Member, result: Result) -> FloatArray:
    """A point moved a little towards its member's middle, to tell apart the members that meet at a joint."""
    way = np.add(member.start, member.end) / 2 - point
    return np.asarray(point + way * min(0.36 * _reach(result) / max(np.hypot(*way), 1e-9), 0.5))


def _outlines(result: Result, force: int, scale: float) -> Iterator[list[FloatArray]]:
    """For the negative and then the positive side, each member's diagram from its start to its end."""
    mesh = result.model.mesh
    for values in (np.minimum(result.least_forces, 0), np.maximum(result.greatest_forces, 0)):
        # A positive moment stretches the side to the right of an element's direction.
        offsets = -scale * values[..., force, None] * mesh.element_normals[:, None]
        points = mesh.nodes[mesh.elements] + offsets
        yield [
            np.vstack([member.start, points[elements].reshape(-1, 2), member.end])
            for member, elements in zip(mesh.frame.members, mesh.member_elements, strict=True)
        ]


def _peaks(result: Result, force: int) -> FloatArray:
    return np.maximum(-result.least_forces, result.greatest_forces)[..., force]


def _label_peaks(axes: Axes, result: Result, force: int, scale: float) -> None:
    """Write the largest value that each section carries, at its place."""
    mesh, peaks = result.model.mesh, _peaks(result, force)
    sections = [member.section for member in mesh.frame.members]
    kinds = np.array([sections.index(section) for section in sections])[mesh.element_members]
    for kind in np.unique(kinds):
        element, end = np.unravel_index(np.where(kinds[:, None] == kind, peaks, -1).argmax(), peaks.shape)
        peak = peaks[element, end]
        signed = peak if result.greatest_forces[element, end, force] == peak else -peak
        point = _inward(
            mesh.nodes[mesh.elements[element, end]], mesh.frame.members[mesh.element_members[element]], result
        )
        x, y = point - (scale * signed + np.copysign(0.25 * _reach(result), signed)) * mesh.element_normals[element]
        box = {"facecolor": "white", "edgecolor": "none", "alpha": 0.75, "pad": 0.6}
        axes.text(x, y, f"{peak:.0f}", fontsize=7, ha="center", va="center", bbox=box, zorder=5)


@picture
def _diagram(name: str, results: Mapping[str, Result], reference: Result | None, _: Words) -> tuple[str, str, Figure]:
    force, first = _FORCES.index(name), next(iter(results.values()))
    peak = max(_peaks(result, force).max() for result in (*results.values(), reference or first))
    scale = _reach(first) / (peak or 1.0)
    unit = " kN m/m" if name == "moment" else " kN/m"
    figure, panels = _panels(results, (1.5 if len(results) == 1 else 1.05) * _reach(first))
    for axes, (label, result) in zip(panels, results.items(), strict=True):
        shades = ("0.8", "0.8") if reference else ("#a9cbe6", "#f3bda6" if name == "axial" else "#a9cbe6")
        for outlines, shade in zip(_outlines(reference or result, force, scale), shades, strict=True):
            axes.add_collection(PolyCollection(outlines, facecolors=shade, edgecolors="none", alpha=0.8))
        line = colour(label) if reference and label != "snapshot" else "#24466b"
        for outlines in _outlines(result, force, scale):
            axes.add_collection(LineCollection(outlines, colors=line, linewidths=0.7))
        axes.set_title(_("{label}: peak {peak:.0f}", label=_.term(label), peak=_peaks(result, force).max()) + unit)
        if len(results) == 1:
            _label_peaks(axes, result, force, scale)
    caption = {
        "moment": _("Envelope of bending moment (kN m/m), drawn on the tension side."),
        "shear": _("Envelope of shear force (kN/m)."),
        "axial": _("Envelope of axial force (kN/m)."),
    }[name]
    if reference:
        caption += " " + _("Grey is the dynamic run, with peak {peak:.0f}.", peak=_peaks(reference, force).max())
    elif name == "axial":
        caption += " " + _("Blue is compression and red is tension.")
    return name, caption, figure


def force_diagrams(results: Mapping[str, Result], reference: Result | None, _: Words) -> list[Picture]:
    """Moment, shear and axial force: a panel for each result, drawn over the reference."""
    return [_diagram(name, results, reference, _) for name in reversed(_FORCES)]


def _label_hinge(axes: Axes, point: FloatArray, member: Member, ductility: float) -> None:
    """Each of the four ends at a joint gets a quadrant of its own."""
    way = np.sign(np.add(member.start, member.end) / 2 - point)[int(member.upright)] or 1
    offset = (-11 * way, 3 * way) if member.upright else (4 * way, 7 * way)
    text: dict[str, Any] = {"fontsize": 6, "color": "#a51616", "ha": "center", "va": "center"}
    axes.annotate(f"{ductility:.1f}", (point[0], point[1]), offset, textcoords="offset points", **text)


@picture
def hinge_map(results: Mapping[str, Result], _: Words) -> tuple[str, str, Figure]:
    first = next(iter(results.values()))
    figure, panels = _panels(results, 0.7 * _reach(first))
    members = {member.name: member for member in first.model.mesh.frame.members}
    size = 5.0 if len(results) == 1 else 3.5
    for axes, (label, result) in zip(panels, results.items(), strict=True):
        places = (*result.sections, *result.spans)
        ductility = np.array([place.ductility for place in places])
        points = np.array([(place.x, place.y) for place in places])
        for index, end in enumerate(result.sections):
            points[index] = _inward(points[index], members[end.member], first)
        hinged = ductility >= HINGE_DUCTILITY
        marks = (
            ((ductility > 1) & ~hinged, "o", "white", _("Yielded, ductility below 2")),
            (hinged, "s", "#c81e1e", _("Ductility 2 or more")),
        )
        for chosen, marker, face, text in marks:
            axes.plot(*points[chosen].T, marker, ms=size, mfc=face, mec="black", mew=0.5, zorder=4, label=text)
        if len(results) == 1:
            for index in np.flatnonzero(hinged).tolist():
                _label_hinge(axes, points[index], members[places[index].member], ductility[index])
        axes.set_title(_("{label}: {count} hinges", label=_.term(label), count=result.hinge_count))
    figure.legend(*panels[0].get_legend_handles_labels(), loc="lower center", ncols=2, frameon=False, borderaxespad=0)
    return "hinges", _("Where members yield. A hinge is a member end at a ductility of 2 or more."), figure
