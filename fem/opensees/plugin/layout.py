"""What the user's model is made of, as far as OpenSees can list it."""

import re
from functools import cached_property
from types import ModuleType

from fem.opensees.plugin.capture import captured

# By OpenSees's class names. Ties and contacts have three nodes or more too, and are no soil.
_PLANE = re.compile("quad|tri|absorbing", re.IGNORECASE)
_SAME_PLACE = 1e-4
_DIRECTION = re.compile(r"\bdir:? ?(\d)")


class Layout:
    """`elements` gives each element's nodes, and `planes` and `beams` those of the elements of either kind."""

    def __init__(self, ops: ModuleType) -> None:
        self.ops = ops
        self.points: dict[int, list[float]] = {node: ops.nodeCoord(node) for node in ops.getNodeTags()}
        self.elements: dict[int, list[int]] = {tag: ops.eleNodes(tag) for tag in ops.getEleTags()}
        kinds = {tag: ops.eleType(tag) for tag in self.elements}
        self.planes = {
            tag: nodes for tag, nodes in self.elements.items() if len(nodes) > 2 and _PLANE.search(kinds[tag])
        }
        self.beams = {tag: nodes for tag, nodes in self.elements.items() if len(nodes) == 2 and "Beam" in kinds[tag]}
        self.absorbing_nodes = {node for tag in self.planes if "Absorbing" in kinds[tag] for node in self.planes[tag]}
        self.plane_nodes = {node for corners in self.planes.values() for node in corners}

    @cached_property
    def frame_nodes(self) -> set[int]:
        return {node for node in self.points if node not in self.plane_nodes and self.ops.getNDF(node)[0] == 3}

    @cached_property
    def base(self) -> list[int]:
        """The lowest nodes of the plane elements."""
        return self._outermost(1, -1)

    @cached_property
    def sides(self) -> tuple[list[int], list[int]]:
        """The leftmost and the rightmost nodes of the plane elements, each from the bottom up."""
        return self._outermost(0, -1), self._outermost(0, 1)

    def _outermost(self, axis: int, sense: int) -> list[int]:
        reach = {node: sense * self.points[node][axis] for node in self.plane_nodes}
        edge = max(reach.values(), default=0.0) - _SAME_PLACE
        return sorted((node for node in reach if reach[node] >= edge), key=lambda node: self.points[node][::-1])

    def directions(self, link: int) -> list[int]:
        """Of a link's materials, counted from 0 along its axis. OpenSees tells them only in print."""
        if self.ops.eleType(link) not in ("ZeroLength", "TwoNodeLink"):
            return []
        with captured() as text:
            self.ops.printModel("-ele", link)
        return list(map(int, _DIRECTION.findall(text.getvalue())))

    def structural_elements(self, on_members: set[int]) -> set[int]:
        """The beams, the rotational springs at some nodes of members, and the struts between those."""
        found = set(self.beams)
        for tag, nodes in self.elements.items():
            if tag not in self.beams and len(nodes) == 2 and not on_members.isdisjoint(nodes):
                kind = self.ops.eleType(tag)
                turns = kind == "ZeroLengthSection" or max(self.directions(tag), default=0) >= 2
                if turns or ("Truss" in kind and on_members.issuperset(nodes)):
                    found.add(tag)
        return found

    def leaders(self, freedom: int) -> dict[int, int]:
        """For each node, the one that it follows in a freedom through constraints: itself, if it follows none."""
        follows = {
            node: retained
            for node in self.ops.getConstrainedNodes()
            for retained in self.ops.getRetainedNodes(node)
            if freedom in self.ops.getConstrainedDOFs(node, retained)
        }
        leaders = {node: node for node in self.points}

        def root(node: int) -> int:
            while leaders[node] != node:
                node = leaders[node]
            return node

        for node, retained in follows.items():
            leaders[root(node)] = root(retained)
        return {node: root(node) for node in leaders}

    def fixed(self, freedom: int) -> set[int]:
        """The nodes that are fixed in a freedom, or tied to one that is."""
        leaders = self.leaders(freedom)
        held = {leaders[node] for node in self.ops.getFixedNodes() if freedom in self.ops.getFixedDOFs(node)}
        return {node for node, leader in leaders.items() if leader in held}
