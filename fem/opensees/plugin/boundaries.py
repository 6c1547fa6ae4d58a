"""Changing the supports of a model that has settled, without moving it."""

from collections.abc import Iterable

from fem.opensees.plugin.host import Host
from fem.opensees.plugin.layout import Layout
from fem.opensees.plugin.supports import X, Y, tied_across
from sdof.errors import InputError

# In m. A soft penalty lets a fixed node move by about this much.
_UNMOVED = 1e-5


def hold_fixed_nodes_in_place(host: Host) -> None:
    """`ops.fix` means no displacement, so on a node that has settled it would pull the node back up."""
    ops = host.ops
    moved = [
        (node, freedom)
        for node in ops.getFixedNodes()
        for freedom in ops.getFixedDOFs(node)
        if freedom <= Y and abs(ops.nodeDisp(node, freedom)) > _UNMOVED
    ]
    _hold(host, [place for place in moved if _unfix(host, *place)])


def set_static_boundaries(host: Host) -> None:
    """Fix the base, and let the sides sway but not rise. What they carried becomes constant loads."""
    ops, layout = host.ops, Layout(host.ops)
    if not layout.planes:
        raise InputError("the model has no plane elements, so it has no soil whose boundaries could be set")
    sides = [node for side in layout.sides for node in side[1:]]
    leaders = layout.leaders(X)
    swaying = {leaders[node] for node in sides}
    ops.reactions()
    released = {leaders[node] for node in ops.getFixedNodes() if leaders[node] in swaying and _unfix(host, node, X)}
    host.add_pattern(
        "Constant",
        {
            node: [ops.nodeReaction(node, X), *[0.0] * (ops.getNDF(node)[0] - 1)]
            for node, leader in leaders.items()
            if leader in released
        },
    )
    tied = tied_across(layout, Y)
    for freedom, nodes in ((X, layout.base), (Y, [*layout.base, *(node for node in sides if node not in tied)])):
        leaders, fixed = layout.leaders(freedom), layout.fixed(freedom)
        _hold(host, sorted({(leaders[node], freedom) for node in nodes if node not in fixed}))


def _unfix(host: Host, node: int, freedom: int) -> bool:
    """Whether a support was taken off. A displacement that a load pattern imposes stays."""
    if freedom not in host.ops.getFixedDOFs(node):
        return False
    host.ops.remove("sp", node, freedom)
    return freedom not in host.ops.getFixedDOFs(node)


def _hold(host: Host, places: Iterable[tuple[int, int]]) -> None:
    ops = host.ops
    if displacements := {place: ops.nodeDisp(*place) for place in places}:
        pattern = host.add_pattern("Constant", {})
        for (node, freedom), displacement in displacements.items():
            ops.sp(node, freedom, displacement, "-const", "-pattern", pattern)
