"""Whether the user's supports suit a static run: a base that is held, and sides that sway with the ground."""

from collections import defaultdict

import numpy as np

from fem.notices import Notice
from fem.opensees.plugin.layout import Layout

X, Y = 1, 2
# In kN/m. Below the first a material is a dashpot, and below the second a spring that only stands in for one.
_NO_STIFFNESS, _TOKEN_STIFFNESS = 1e-3, 10.0


def supported(layout: Layout, freedom: int, stiffness: float = _TOKEN_STIFFNESS) -> set[int]:
    """The nodes that are fixed in a freedom, or that springs and ties join to a fixed node outside soil and frame."""
    leaders, fixed = layout.leaders(freedom), layout.fixed(freedom)
    body = {leaders[node] for tag in (*layout.planes, *layout.beams) for node in layout.elements[tag]}
    links = defaultdict(list)
    for tag, nodes in layout.elements.items():
        if tag not in layout.planes and tag not in layout.beams:
            for node in nodes:
                links[leaders[node]].append(tag)
    held = {leaders[node] for node in (*fixed, *layout.absorbing_nodes)}
    anchors = list(held - body)
    while anchors:
        for tag in links[anchors.pop()]:
            reached = {leaders[node] for node in layout.elements[tag]} - held
            if reached and _is_spring(layout, tag, freedom, stiffness):
                held |= reached
                anchors += reached - body
    return {node for node, leader in leaders.items() if leader in held}


def _is_spring(layout: Layout, tag: int, freedom: int, stiffness: float) -> bool:
    """Whether a link resists a steady move in a freedom. One of a kind that does not tell is taken to."""
    ops, kind = layout.ops, layout.ops.eleType(tag)
    if "Truss" in kind:
        start, end = (layout.points[node] for node in layout.elements[tag])
        axis, directions = np.subtract(end, start), [0]
    elif directions := layout.directions(tag):
        axis = ops.eleResponse(tag, "xaxis")[:2]
    else:
        return True
    axis = axis if any(axis) else (1.0, 0.0)
    shares = np.roll(np.square(axis) / np.dot(axis, axis), freedom - X)
    tangents = (ops.eleResponse(tag, "material", str(number + 1), "tangent") for number in range(len(directions)))
    return any(
        direction < 2 and shares[direction] * (tangent or [1e9])[0] > stiffness
        for direction, tangent in zip(directions, tangents, strict=True)
    )


def is_held(layout: Layout) -> bool:
    """Whether anything at all keeps the model from sliding away."""
    body = [node for tag in (*layout.planes, *layout.beams) for node in layout.elements[tag]]
    return not body or not supported(layout, X, _NO_STIFFNESS).isdisjoint(body)


def support_notices(layout: Layout) -> tuple[Notice, ...]:
    if not is_held(layout):
        return (Notice("plugin-not-held"),)
    if not layout.planes:
        return ()
    held, notices = supported(layout, X), []
    sides = [node for side in layout.sides for node in side[1:]]
    if blocked := [node for node in sides if node in held]:
        notices.append(Notice("plugin-sides-held", node=blocked[-1]))
    elif loose := _free_to_rise(layout, sides):
        notices.append(Notice("plugin-sides-free", node=loose[-1]))
    if sliding := [node for node in layout.base if node not in held]:
        notices.append(Notice("plugin-base-slides", node=sliding[0]))
    rock = max(layout.points[node][1] for node in [*layout.base, *(layout.plane_nodes & held).difference(sides)])
    on_beams = {node for tag in layout.beams for node in layout.elements[tag]}
    if propped := [node for node in on_beams & held if layout.points[node][1] > rock + 1e-3]:
        notices.append(Notice("plugin-frame-held", node=min(propped)))
    return tuple(notices)


def tied_across(layout: Layout, freedom: int) -> set[int]:
    """The nodes of either side that are tied to the other side."""
    leaders = layout.leaders(freedom)
    left, right = ({leaders[node] for node in side} for side in layout.sides)
    shared = left & right
    return {node for side in layout.sides for node in side if leaders[node] in shared}


def _free_to_rise(layout: Layout, sides: list[int]) -> list[int]:
    restrained = tied_across(layout, Y) | supported(layout, Y)
    return [node for node in sides if node not in restrained]
