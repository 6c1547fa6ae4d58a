"""From line elements to straight members between joints."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from itertools import pairwise

import numpy as np

from fem.mesh.gmsh.geometry import NEAR, distances
from fem.mesh.gmsh.groups import MemberGroup
from fem.mesh.mesh import IndexArray
from fem.structure.frame import Member
from sdof.errors import InputError
from sdof.units import FloatArray

Chain = tuple[int, ...]


def chain_members(
    nodes: FloatArray,
    lines: IndexArray,
    names: Sequence[str],
    groups: Mapping[str, MemberGroup],
    marked: IndexArray,
) -> tuple[tuple[Member, ...], tuple[Chain, ...]]:
    """Members and their nodes. Each runs up or to the right, and a group's are numbered in rows from the bottom."""
    chains = [
        (name, _forward(nodes, part))
        for name, chain in _between_joints(nodes, lines, names, marked)
        for part in _straight_parts(nodes, chain)
    ]

    def order(entry: tuple[str, Chain]) -> tuple[object, ...]:
        ends = nodes[[entry[1][0], entry[1][-1]]].round(4)
        return (entry[0], ends[:, 1].min(), ends[:, 1].max(), ends[:, 0].min(), ends[:, 0].max())

    chains.sort(key=order)
    counts, members = Counter[str](), []
    # A pile drawn in several parts is pinned only where its top part meets the structure.
    on_structure = {node for name, chain in chains if not groups[name].pile for node in chain}
    for name, chain in chains:
        counts[name] += 1
        group = groups[name]
        start, end = (tuple(nodes[node].tolist()) for node in (chain[0], chain[-1]))
        pinned = group.pinned and (chain[-1] if end[1] > start[1] else chain[0]) in on_structure
        members.append(
            Member(
                f"{name}-{counts[name]}",
                start,
                end,
                group.section,
                group.load + group.fixed_load,
                bool(group.pile),
                pinned,
                group.fixed_load,
            )
        )
    heads = {name for (name, _), member in zip(chains, members, strict=True) if member.pinned}
    if headless := [name for name, group in groups.items() if group.pinned and name not in heads]:
        raise InputError(f"physical curve {headless[0]!r}: is pinned, but no pile of it has its top on the structure")
    return tuple(members), tuple(chain for _, chain in chains)


def _between_joints(
    nodes: FloatArray, lines: IndexArray, names: Sequence[str], marked: IndexArray
) -> Iterator[tuple[str, Chain]]:
    """A joint is where lines end, branch, turn or change their group, or where a physical point is."""
    links: dict[int, dict[int, str]] = defaultdict(dict)
    for (start, end), name in zip(lines.tolist(), names, strict=True):
        links[start][end] = links[end][start] = name
    joints = set(marked.tolist()) & set(links)
    for node, others in links.items():
        runs_on = len(others) == 2 and len(set(others.values())) == 1
        if not runs_on or distances(nodes[node], nodes[list(others)]) > NEAR:
            joints.add(node)
    walked: set[tuple[int, int]] = set()
    # A ring so fine that it has no corner starts at its first node.
    for start in [*sorted(joints), *sorted(set(links) - joints)]:
        for second in sorted(links[start]):
            if (start, second) in walked:
                continue
            chain = [start, second]
            while chain[-1] not in joints and chain[-1] != start:
                chain.append(next(node for node in links[chain[-1]] if node != chain[-2]))
            walked.update(pairwise(chain), pairwise(chain[::-1]))
            yield links[start][second], tuple(chain)


def _straight_parts(nodes: FloatArray, chain: Chain) -> list[Chain]:
    """A gentle curve is cut where it strays most from its chord."""
    points = nodes[list(chain)]
    if chain[0] == chain[-1]:
        offsets = np.linalg.norm(points - points[0], axis=1)
    else:
        offsets = distances(points, points[[0, -1]])
    if offsets.max() <= NEAR:
        return [chain]
    cut = int(offsets.round(7).argmax())
    return _straight_parts(nodes, chain[: cut + 1]) + _straight_parts(nodes, chain[cut:])


def _forward(nodes: FloatArray, chain: Chain) -> Chain:
    run, rise = nodes[chain[-1]] - nodes[chain[0]]
    return chain if (rise if abs(rise) > abs(run) else run) > 0 else chain[::-1]
