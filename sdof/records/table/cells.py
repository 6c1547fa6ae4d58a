"""Splitting lines into cells, whichever way they are separated and their numbers written."""

import re
from dataclasses import dataclass

import numpy as np

from sdof.errors import InputError
from sdof.records.trace import Lines, Rows
from sdof.units import FloatArray

_NUMBER = re.compile(r"[-+]?(?:\d+(?:\.\d*)?|\.\d+)(?:[eEdD][-+]?\d+)?", re.ASCII)
# What a spreadsheet, a Fortran overflow or a slip of the hand leaves where a number should be.
_DAMAGED = re.compile(r"(?i)[-+]?(?:\d*\.\d\S*|nan|inf\w*|n/?a|null)|#[a-z/0]+[!?]|#n/a|\*{4,15}")
_COMMENT = re.compile(r"\s*\"?(?:#(?!N/A|[A-Z/0]+[!?])|%|//|!)")
_SIGN_INSIDE = re.compile(r"(?<=[\d.])(?=[-+]\d*\.)")
_CLOCK = re.compile(r"(?:\d{1,4}[-/.]\d\d?[-/.]\d{1,4}[ T,])?(\d\d?):(\d\d):(\d\d(?:\.\d+)?)(?:Z|\+\d\d:?\d\d)?")
_ONLY_NUMBERS = re.compile(r"[-+\d.eEdD\s,;'\"|/:]+")
_SEPARATORS = str.maketrans(',;|"', "    ")
_LONGEST_CELL = 64


def is_number(cell: str) -> bool:
    return len(cell) <= _LONGEST_CELL and _NUMBER.fullmatch(cell) is not None


def is_comment(text: str) -> bool:
    return _COMMENT.match(text) is not None


def looks_like_data(cells: list[str]) -> bool:
    return bool(cells) and all(is_number(cell) or _DAMAGED.fullmatch(cell) for cell in cells)


@dataclass(frozen=True)
class Dialect:
    """`grouping` matches thousands separators; `field_width` is that of fixed fields, or 0."""

    decimal_comma: bool
    grouping: re.Pattern[str] | None
    field_width: int

    @classmethod
    def of(cls, lines: Lines) -> "Dialect":
        """Judged from lines spread over the file, where they hold nothing but numbers."""
        sample = [text[:2000] for _, text in lines[:: max(len(lines) // 400, 1)]]
        sample = [text.strip(",;\t").rstrip() for text in sample if _ONLY_NUMBERS.fullmatch(text)]
        decimal_comma = _has_decimal_comma(sample)
        grouping = None
        if decimal_comma:
            grouping = re.compile(r"(?<=\d)[.\u202f'](?=\d{3},)")
        elif sample and all(re.search(r"\d\"?[;\t]", text) for text in sample[len(sample) // 2 :]):
            grouping = re.compile(r"(?<=\d)[,'](?=\d{3}\.)")
        return cls(decimal_comma, grouping, _field_width(sample[len(sample) // 2 :]))

    def cells(self, text: str) -> list[str]:
        """The cells that are not empty."""
        if "#" in text:
            text = re.split(r"\s#\s", text)[0]
        if self.grouping:
            text = self.grouping.sub("", text)
        if self.decimal_comma:
            text = re.sub(r"(?<=\d),(?=\d)", ".", text)
        elif '"' in text:
            text = re.sub(r'"(-?\d{1,3}),(\d{3}(?:\.\d*)?)"', r"\1\2", text)
        if ":" in text:
            text = _CLOCK.sub(lambda at: f"{3600 * int(at[1]) + 60 * int(at[2]) + float(at[3]):.6f}", text)
        cells = _SIGN_INSIDE.sub(" ", text).translate(_SEPARATORS).split()
        if self.field_width and len(cells) < text.count("."):
            starts = range(0, len(text), self.field_width)
            fields = [field for start in starts if (field := text[start : start + self.field_width].strip())]
            if all(map(is_number, fields)):
                return fields
        return cells


def _has_decimal_comma(sample: list[str]) -> bool:
    """Commas stand only between digits, one to a cell, and points do not do their work."""
    whole = re.sub(r"(?<=\d)\.(?=\d{3},\d+(?![\d.]))", "", "\n".join(sample))
    unquoted = re.sub(r'(?<="),|,(?=")', ";", whole)
    return "," in unquoted and not re.search(r"\.|(?<!\d),|,(?!\d)|,\d+,|[eE][-+]?\d+,", unquoted)


def _field_width(sample: list[str]) -> int:
    """The spacing of the decimal points, where it is the same all along every line."""
    gaps = {len(between) + 1 for text in sample for between in text.split(".")[1:-1]}
    return gaps.pop() if len(gaps) == 1 else 0


def numbers(rows: Rows) -> FloatArray:
    """All the cells in reading order, or an error at the first that is not a finite number."""
    cells = [cell for _, row in rows for cell in row]
    joined = " ".join(cells)
    try:
        if not re.search(r"[^-+.\deEdD ]", joined, re.ASCII):
            values = np.array(joined.lower().replace("d", "e").split(), dtype=np.float64)
            if (np.abs(values) < 1e100).all():
                _check_last_number(cells, values, rows[-1][0] if rows else 0)
                return values
    except InputError:
        raise
    except ValueError:
        pass
    line, cell = next((line, cell) for line, row in rows for cell in row if not _is_finite(cell))
    raise InputError(f"line {line} holds something that is not a number: {cell[:40]!r}")


def _is_finite(cell: str) -> bool:
    return _NUMBER.fullmatch(cell) is not None and abs(float(cell.lower().replace("d", "e"))) < 1e100


def _check_last_number(cells: list[str], values: FloatArray, line: int) -> None:
    """A cut inside the last exponent leaves the count right and the last sample huge."""
    exponents = [len(cell.lower().partition("e")[2]) for cell in cells[-11:]]
    if len(exponents) == 11 and exponents[-1] < min(exponents[:-1]) and abs(values[-1]) >= 0.1:
        neighbours = np.abs(values[-11:-1])
        if abs(values[-1]) > 10 * np.median(neighbours) or abs(values[-1]) > 10 * neighbours[-2]:
            raise InputError(f"is cut short inside its last number, {cells[-1]!r} on line {line}")
