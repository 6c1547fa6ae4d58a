"""A section's curves as plain data, for one whole member."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from fem.notices import Notice
from fem.sections import Branch, Section

SIGNS = {"positive": 1, "negative": -1}
CORNERS = ("crack", "yield", "ultimate")


def section_document(section: Section, axial: float) -> dict[str, Any]:
    """`axial` is on one member. The curves are those at the member's ends, and `span` has the span's if they differ."""
    ends, warnings = _curves(section.at_ends, axial)
    span = None
    if section.in_span != section.at_ends:
        span, more = _curves(section.in_span, axial)
        warnings += more
    return {
        "name": section.name,
        "size": section.description.size,
        "spacing": section.spacing,
        "axial": axial,
        **ends,
        "span": span,
        "warnings": list(dict.fromkeys(filter(None, [section.mistaken, *warnings]))),
    }


def zones_of(document: dict[str, Any]) -> list[tuple[str, dict[str, Any]]]:
    return [("ends", document), ("span", document["span"])] if document["span"] else [("all along", document)]


def _curves(section: Section, axial: float) -> tuple[dict[str, Any], list[Notice]]:
    spacing, skeleton = section.spacing, section.skeleton(axial / section.spacing)
    axials = np.linspace(*section.axial_range(), 201) if section.construction else np.zeros(0)
    curves: dict[str, Any] = {}
    for (name, sign), face in zip(SIGNS.items(), section.faces or (None, None), strict=True):
        branch: Branch = getattr(skeleton, name)
        points = branch.crack, branch.first_yield, branch.ultimate
        curves[name] = {
            "face": face,
            **{corner: point and list(point.scaled(1, spacing)) for corner, point in zip(CORNERS, points, strict=True)},
            "interaction": {
                "axial": (axials * spacing).tolist(),
                "yield": (section.first_yield(axials, sign)[1] * spacing).tolist(),
                "ultimate": (section.ultimate(axials, sign)[1] * spacing).tolist(),
            },
        }
    return curves, [*_moved_corners(skeleton.positive), *_moved_corners(skeleton.negative)]


def _moved_corners(branch: Branch) -> Iterator[Notice]:
    if branch.yields_on_cracking:
        yield Notice("yields-on-cracking")
    if branch.cracked_by_tension:
        yield Notice("cracked-by-tension")
    if branch.crushes_first:
        yield Notice("crushes-first")
