"""Random structures of eight kinds. Sections have their sizes here, and get their bars later."""

from collections.abc import Callable
from itertools import accumulate
from random import Random


def _length(random: Random, low: float, high: float) -> float:
    return round(2 * random.uniform(low, high)) / 2


def _strip(depth: float) -> dict:
    return {"depth": max(0.3, round(depth, 1)), "concrete_strength": 24000.0}


def _bar(depth: float, width: float, spacing: float) -> dict:
    return {**_strip(depth), "width": round(width, 1), "spacing": spacing}


def _basement(random: Random, bays: list[float], heights: list[float], base_depth: float) -> dict:
    """Walled storeys, thicker the deeper they are."""
    size, span = random.uniform(0.85, 1.2), max(bays)
    sections = {"base": _strip(size * (0.25 + span * (0.05 + 0.005 * base_depth))), "inner": _strip(size * 0.45)}
    storeys = []
    for number, (height, top) in enumerate(zip(heights, accumulate(heights), strict=True), 1):
        depth = max(0.0, base_depth - top)
        sections[f"outer{number}"] = _strip(size * (0.15 + height * (0.07 + 0.007 * (depth + height / 2))))
        sections[f"slab{number}"] = _strip(size * span * (0.07 + 0.008 * depth * (number == len(heights))))
        walls = [f"outer{number}", *["inner"] * (len(bays) - 1), f"outer{number}"]
        storeys.append({"height": height, "walls": walls, "slab": f"slab{number}", "load": _length(random, 3, 10)})
    return {
        "sections": sections,
        "frame": {"bays": bays, "base_depth": base_depth, "base_slab": "base", "storeys": storeys},
    }


def _bays(random: Random, least: int, most: int) -> list[float]:
    return [_length(random, 4, 7) for _ in range(random.randint(least, most))]


def _fill(random: Random, structure: dict, cells: int) -> dict:
    frame = structure["frame"]
    lines = list(accumulate(frame["bays"], initial=0.0))
    depth = round(frame["storeys"][0]["height"] - random.uniform(0.6, 1.2), 1)
    tanks = [
        {"left": lines[cell], "right": lines[cell + 1], "floor": -frame["base_depth"], "water_depth": depth}
        for cell in range(cells)
    ]
    return {**structure, "tanks": tanks}


def _add_storey(random: Random, structure: dict, bays: list[bool], *, walled: bool = False, slender: float = 1) -> None:
    """A storey over the bays that are marked: columns and beams, or walls and a slab."""
    sections, frame = structure["sections"], structure["frame"]
    number, spacing = len(frame["storeys"]) + 1, structure.setdefault("spacing", _length(random, 4, 6))
    column, span = slender * random.uniform(0.6, 0.9), max(frame["bays"])
    sections[f"column{number}"] = _strip(random.uniform(0.35, 0.5)) if walled else _bar(column, column, spacing)
    sections[f"beam{number}"] = _strip(0.07 * span) if walled else _bar(0.2 + 0.09 * span, 0.45, spacing)
    lines = [left or right for left, right in zip([False, *bays], [*bays, False], strict=True)]
    frame["storeys"].append(
        {
            "height": _length(random, 3.5, 6),
            "walls": [f"column{number}" if line else "none" for line in lines],
            "slab": [f"beam{number}" if bay else "none" for bay in bays],
            "load": _length(random, 6, 12),
        }
    )


def buried_box(random: Random, decks: int = 1) -> dict:
    heights = [_length(random, 3.5, 6) for _ in range(decks)]
    structure = _basement(random, _bays(random, 1, 4), heights, sum(heights) + _length(random, 1, 5))
    structure["frame"]["storeys"][-1]["load"] = 0.0
    if random.random() < 0.35:
        structure["sections"]["inner"] = _bar(random.uniform(0.6, 0.9), 1.0, _length(random, 3, 4))
    return structure


def open_tank(random: Random, above: float = 0.0) -> dict:
    """With walls that stand free, or for one that rises out of the ground also with struts or a roof."""
    height = max(_length(random, 3.5, 6), above + 2)
    structure = _basement(random, _bays(random, 1, 4), [height], height - above)
    sections, storey = structure["sections"], structure["frame"]["storeys"][0]
    top = random.choice(["free", "struts", "roof"]) if above else "free"
    if top == "free":
        storey.update(slab="none", load=0.0)
        sections.update(outer1=_strip(height * 0.15), inner=_strip(height * random.uniform(0.08, 0.12)))
        sections["base"] = _strip(max(sections["base"]["depth"], height * 0.16))
        del sections["slab1"]
    elif top == "struts":
        sections["slab1"], storey["load"] = _bar(0.6, 0.4, 4.0), 2.0
    return _fill(random, structure, len(structure["frame"]["bays"]))


def tank_under_building(random: Random, soft_storey: bool = False) -> dict:
    heights = [_length(random, 3.5, 5.5) for _ in range(random.randint(1, 2))]
    bays = _bays(random, 2, 5)
    structure = _basement(random, bays, heights, sum(heights))
    covered = [True] * len(bays)
    _add_storey(random, structure, covered, slender=0.85 if soft_storey else 1)
    if soft_storey:
        _add_storey(random, structure, covered, walled=True)
    else:
        for _ in range(random.choice([0, 0, 1, 1, 2])):
            covered = covered if random.random() < 0.5 else [True, *[False] * (len(bays) - 1)]
            _add_storey(random, structure, covered)
    return _fill(random, structure, len(bays) - 1)


def pump_station(random: Random) -> dict:
    heights = [_length(random, 4, 5.5) for _ in range(random.randint(2, 3))]
    bays = _bays(random, 1, 2)
    structure = _basement(random, bays, heights, sum(heights) - random.choice([0.0, 0.5]))
    walled = random.random() < 0.4
    for _ in range(random.randint(1, 2)):
        _add_storey(random, structure, [True] * len(bays), walled=walled)
    pump = {"x": bays[0] / 2, "y": heights[0] - structure["frame"]["base_depth"], "weight": 150.0, "spacing": 4.0}
    return {**_fill(random, structure, 1), "point_loads": [pump]}


def towers(random: Random) -> dict:
    """Two of different heights on one basement."""
    height = _length(random, 4, 6)
    structure = _basement(random, _bays(random, 3, 3), [height], height)
    _add_storey(random, structure, [True, False, True])
    for _ in range(random.randint(1, 2)):
        _add_storey(random, structure, [True, False, False], slender=0.9)
    return _fill(random, structure, 2)


KINDS: dict[str, Callable[[Random], dict]] = {
    "one-deck box": buried_box,
    "two-deck box": lambda random: buried_box(random, decks=2),
    "open tank": open_tank,
    "raised tank": lambda random: open_tank(random, above=_length(random, 1, 3)),
    "tank under building": tank_under_building,
    "pump station": pump_station,
    "soft storey": lambda random: tank_under_building(random, soft_storey=True),
    "towers": towers,
}


def with_piles(random: Random, structure: dict, site: dict) -> dict:
    """Of steel, PHC or cast concrete, down into the lowest layer."""
    frame, spacing = structure["frame"], _length(random, 2, 3)
    pile = random.choice(
        [
            {"diameter": random.choice([0.6, 0.8]), "thickness": random.choice([0.009, 0.012]), "corrosion": 0.001},
            {"diameter": random.choice([0.6, 0.8]), "phc_type": random.choice("BC")},
            {
                "diameter": 1.0,
                "concrete_strength": 24000.0,
                "reinforcement": {"bars": f"{random.choice([12, 16, 20])}-D25", "cover": 0.15, "stirrups": "D16@150"},
            },
        ]
    )
    length = sum(layer["thickness"] for layer in site["layers"]) - frame["base_depth"] - _length(random, 1, 2)
    piles = {"section": "pile", "length": length, "head": "pinned" if random.random() < 0.2 else "fixed"}
    sections = {**structure["sections"], "pile": {**pile, "spacing": max(spacing, 2.5 * pile["diameter"])}}
    return {**structure, "sections": sections, "frame": {**frame, "piles": piles}}
