"""A frame laid out on bays and storeys."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import accumulate, pairwise
from typing import TypeVar

from fem.sections import Section
from fem.structure.frame import TOLERANCE, Frame, Member, Tank
from fem.validation import require_between, require_positive
from sdof.errors import InputError

_Value = TypeVar("_Value")


@dataclass(frozen=True)
class Storey:
    """A storey's walls or columns, one per grid line, and the slab on top of it, one per bay.

    A single value serves for all, and None omits a member. `load` is on the slab, in kPa.
    """

    height: float
    walls: Section | Sequence[Section | None]
    slab: Section | Sequence[Section | None] | None
    load: float | Sequence[float] = 0.0


@dataclass(frozen=True)
class Piles:
    """Piles fixed to the base slab at x = `positions`; by default under every grid line."""

    section: Section
    length: float
    positions: Sequence[float] | None = None


def grid_frame(
    bays: Sequence[float],
    storeys: Sequence[Storey],
    *,
    base_depth: float,
    base_slab: Section | Sequence[Section | None],
    base_load: float | Sequence[float] = 0.0,
    piles: Piles | None = None,
    tanks: Sequence[Tank] = (),
) -> Frame:
    """Build storeys upwards from a base slab `base_depth` below ground, with the first grid line at x = 0.

    `W2-3` is the wall or column of storey 2 on line 3, `S2-3` the slab on top of storey 2 in bay 3 (the base
    slab is `S0`), and `P3` the third pile.
    """
    if len(bays) == 0 or len(storeys) == 0:
        raise InputError("bays and storeys: each needs at least one entry")
    require_between(0.1, 500, "m", **{f"bays[{number}]": bay for number, bay in enumerate(bays, 1)})
    require_between(0, 500, "m", base_depth=base_depth)
    lines = [round(x, 6) for x in accumulate(bays, initial=0.0)]
    pile_positions = _pile_positions(piles, lines)
    level = 0.0 - base_depth
    members = _slabs(0, level, lines, base_slab, base_load, ("base_slab", "base_load"), pile_positions)
    for number, storey in enumerate(storeys, 1):
        field = f"storeys[{number}]"
        require_between(0.1, 100, "m", **{f"{field}.height": storey.height})
        top = round(level + storey.height, 6)
        walls: list[Section | None] = _one_each(storey.walls, len(lines), f"{field}.walls", "grid line")
        if not any(walls):
            raise InputError(f"{field}.walls: all are omitted")
        for line, (x, section) in enumerate(zip(lines, walls, strict=True), 1):
            if section:
                members.append(Member(f"W{number}-{line}", (x, level), (x, top), section))
        members += _slabs(number, top, lines, storey.slab, storey.load, (f"{field}.slab", f"{field}.load"))
        level = top
    joints = {point for member in members for point in (member.start, member.end)}
    for number, x in enumerate(pile_positions, 1):
        assert piles is not None
        if (x, -base_depth) not in joints:
            raise InputError(f"piles.positions: nothing stands on the pile at x = {x:g} m")
        tip = (x, round(-base_depth - piles.length, 6))
        members.append(Member(f"P{number}", tip, (x, 0.0 - base_depth), piles.section, pile=True))
    return Frame(tuple(members), tuple(tanks))


def _one_each(value: _Value | Sequence[_Value], count: int, field: str, place: str) -> list[_Value]:
    if not isinstance(value, Sequence):
        return [value] * count
    if len(value) != count:
        raise InputError(f"{field}: needs one entry per {place}, so {count}, not {len(value)}")
    return list(value)


def _slabs(
    number: int,
    level: float,
    lines: list[float],
    sections: Section | Sequence[Section | None] | None,
    loads: float | Sequence[float],
    fields: tuple[str, str],
    cuts: Sequence[float] = (),
) -> list[Member]:
    """One level's slabs. A pile within a bay cuts the slab into members, so that a hinge can form over it."""
    bay_sections: list[Section | None] = _one_each(sections, len(lines) - 1, fields[0], "bay")
    bay_loads = _one_each(loads, len(lines) - 1, fields[1], "bay")
    members = []
    for bay, ((left, right), section, load) in enumerate(zip(pairwise(lines), bay_sections, bay_loads, strict=True), 1):
        if section is None:
            if load and (isinstance(loads, Sequence) or not any(bay_sections)):
                raise InputError(f"{fields[1]}: bay {bay} has a load but no slab")
            continue
        spans = list(pairwise([left, *(x for x in cuts if left < x < right), right]))
        for part, (start, end) in enumerate(spans, 1):
            name = f"S{number}-{bay}" + (f".{part}" if len(spans) > 1 else "")
            members.append(Member(name, (start, level), (end, level), section, load))
    return members


def _pile_positions(piles: Piles | None, lines: list[float]) -> list[float]:
    if piles is None:
        return []
    require_positive(**{"piles.length": piles.length})
    if piles.positions is None:
        return lines
    positions = sorted(next((at for at in lines if abs(at - x) < 10 * TOLERANCE), x) for x in piles.positions)
    if not positions or any(right - left < 0.1 for left, right in pairwise(positions)):
        raise InputError("piles.positions: needs at least one, and 0.1 m or more between them")
    return positions
