"""The headings of a table's columns, and telling them from a title with as many words."""

import re
from itertools import pairwise

from sdof.records.directions import axis_names, direction_in
from sdof.records.header import STEP_LABEL
from sdof.records.quantities import ACCELERATION, other_quantity
from sdof.records.table.cells import is_number
from sdof.records.trace import Lines

TIME = re.compile(
    r"(?i)^\W*(?:(?:relative|elapsed)?[ _]?time(?! ?(?:hist|series))|(?:t|s|secs?|seconds)(?![a-z\d]))"
    r"|時刻(?!歴)|時間|秒\)?$"
)
PERIOD_OR_FREQUENCY = re.compile(
    r"(?i)\W*(?:(?:natural|time|angular|circular|固有|円)[ _]?)?(?:period|freq|omega|ω|周期|振動数|周波数|f?\W*hz\W*$)"
)
_LIST_LABEL = re.compile(r"(?i)^\W*(?:(?:data |column )?order|columns?|fields|channels|components|成分)\s*[:=]\s*")
_UNIT = re.compile(r"(?i)[(\[].*[)\]]|s|sec|ms|g|gal|[cm]?m(?:/s.*)?|-|")
_CHANNEL = re.compile(r"(?i)[a-z]|no\.?|[^\W\d]+[-_. ]?\d{1,3}|.*[(\[].*[)\]]")
_MARKS = (r"\t", ";", r",(?![^(\[]*[)\]])", r"\|", r"\s{2,}")
# Single spaces also stand within a heading: split at all but those before a bracket, after a bracket, or before NS.
_SPACES = (r"[\s;,]+(?![\s(\[])", r"(?<=[)\]])\s+", r"(?i)\s+(?=(?:N-?S|E-?W|U-?D)\b)")


def find_headings(header: Lines, width: int) -> tuple[list[str], Lines]:
    """A heading for each column or none at all, and the rest of the header."""
    if width == 1:
        return [], header
    end = len(header) - int(bool(header) and not re.search(r"\w", header[-1][1]))
    texts = _with_time_brought_down([text for _, text in header[:end][-2:]])
    *above, last = [_split(text, width) for text in texts] or [[]]
    if last and above and above[0] and all(map(_UNIT.fullmatch, last)):
        units = [unit if unit[:1] in "([" else f"({unit})" for unit in last]
        return [f"{name} {unit}".strip() for name, unit in zip(above[0], units, strict=True)], header[: end - 2]
    for line in header:
        if _LIST_LABEL.match(line[1]) and (listed := _split(line[1], width)) and not name_channels(last):
            return listed, [other for other in header if other != line]
    if len(set(last)) < len(last) and end > 1 and (groups := _groups(texts[0], last)):
        # A signal takes its group's name, and keeps its own heading in brackets.
        named = zip(groups, last, strict=True)
        return [name if TIME.search(name) else f"{group} [{name}]" for group, name in named], header[: end - 1]
    return last, header[: end - 1] if last else header


def name_channels(headings: list[str]) -> bool:
    """Whether these are plainly the names of columns: the first is time, or most are such as NS, CH-1 or X (gal)."""
    return bool(headings) and (bool(TIME.search(headings[0])) or 2 * sum(map(_is_name, headings)) > len(headings))


def bare_name(heading: str) -> str:
    return re.sub(r"\s*[(\[].*", "", heading)


def _with_time_brought_down(texts: list[str]) -> list[str]:
    """A time heading merged over both rows leaves a blank under it, which must not shift the other headings."""
    merged = re.match(r"([,;\t]*)([^,;\t]+)([,;\t])", texts[0]) if len(texts) == 2 else None
    if not (merged and TIME.search(merged[2]) and texts[1].startswith(merged[1] + merged[3])):
        return texts
    lower = texts[1][len(merged[1]) :]
    if all(_UNIT.fullmatch(cell.strip()) for cell in lower.split(merged[3])):
        return texts
    return [texts[0][len(merged[1]) :], merged[2] + lower]


def _groups(text: str, headings: list[str]) -> list[str]:
    """Names that each stand over several columns, as merged cells do: `Kobe,,Taft,` over `time,acc,time,acc`."""
    cells = [cell.strip(' "') for cell in re.split(r"[,;\t]", text)]
    names = [cell for cell in cells if cell]
    width = len(headings)
    # One column of times may stand before the groups, each of which then begins where the headings repeat.
    starts = [index for index, cell in enumerate(cells) if cell and index]
    blocks = [headings[start:stop] for start, stop in pairwise([*starts, width])]
    if len(blocks) > 1 and starts[0] == 1 and len(blocks[0]) > 1 and blocks.count(blocks[0]) == len(blocks):
        return [cells[0], *(cells[start] for start in starts for _ in blocks[0])]
    span = width // max(len(names), 1)
    if len(names) < 2 or span < 2 or span * len(names) != width or any(map(all, pairwise(cells))):
        return []
    return [name for name in names for _ in range(span)]


def _is_name(cell: str) -> bool:
    is_quantity = TIME.search(cell) or ACCELERATION.search(cell) or other_quantity(cell)
    return bool(is_quantity or direction_in(cell) or axis_names(cell) or _CHANNEL.fullmatch(cell))


def _split(text: str, width: int) -> list[str]:
    text = _LIST_LABEL.sub("", text.replace('"', "")).lstrip("#%!/ ").rstrip(",;\t| ")
    if re.search(r"(?i)^\W*(?:units?|単位)\s*[=:]", text):
        return []
    for separator in (*_MARKS, *_SPACES):
        cells = [cell.strip() for cell in re.split(separator, text)]
        for candidate in (cells, [cell for cell in cells if cell]):
            if len(candidate) == width and _are_headings(candidate, at_spaces=separator in _SPACES):
                return candidate
    return []


def _are_headings(cells: list[str], at_spaces: bool) -> bool:
    # `dt = 0.01, n = 2000` is a statement, but `T (s), h=5%` heads a spectrum.
    plain_cells = [cell for cell in cells if not re.search(r"[=:]\s*[-+.]?\d", cell)]
    ends = [cell for cell in (cells[0], cells[-1]) if cell in plain_cells]
    has_axis = any(TIME.search(cell) or PERIOD_OR_FREQUENCY.match(cell) for cell in ends)
    if is_number(cells[0]) or (plain_cells != cells and (not has_axis or _states_step(cells))):
        return False
    # In "Kobe 1995 NS" over three columns, NS is not the third.
    return not at_spaces or has_axis or name_channels(cells) or not any(map(_is_name, cells))


def _states_step(cells: list[str]) -> bool:
    return bool(re.search(STEP_LABEL, " ".join(cells).lower())) or any(cell[:1] in "=:" for cell in cells if cell)
