"""A table as text, for the terminal, the page and the workbook alike."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import TypeAlias

# Characters between columns, and the most for labels, which can wrap.
_GAP, _LABEL_WIDTH = 3, 29


@dataclass(frozen=True)
class Cell:
    """`style` is a CSS class. A workbook holds `value` in place of the text, and shows it to `digits` decimals."""

    text: str
    style: str = ""
    value: float | None = None
    digits: int | None = None

    def __str__(self) -> str:
        return self.text

    def styled(self, style: str) -> "Cell":
        return replace(self, style=style)

    def assumed(self) -> "Cell":
        return replace(self, text=f"{self.text}*", style="assumed")

    def followed_by(self, mark: str) -> "Cell":
        """A mark is part of the content, so the cell becomes a text."""
        return Cell(self.text + mark, self.style) if mark else self


Row: TypeAlias = Sequence[str | Cell]


def number(value: float | None, digits: int | None = 2, factor: float = 1.0) -> Cell:
    """With `digits` None, as many as it has, up to six."""
    if value is None:
        return Cell("-")
    value = value * factor + 0.0
    text = f"{value:g}" if digits is None else f"{round(value, digits) + 0.0:.{digits}f}"
    return Cell(text.replace("inf", "∞"), "", value, digits)


@dataclass(frozen=True)
class TextTable:
    """The first `labels` columns are text, and the others numbers."""

    title: str
    header: Sequence[str]
    rows: Sequence[Row]
    labels: int = 1
    note: str = ""

    def split(self, width: int) -> list["TextTable"]:
        """Tables that each repeat the labels, and hold as many of the other columns as fit in `width` characters."""
        lines = [self.header, *self.rows]
        widths = [max(len(str(cell)) for cell in column) + _GAP for column in zip(*lines, strict=True)]
        room = width - min(sum(widths[: self.labels]), _LABEL_WIDTH)
        parts: list[list[int]] = [[]]
        for column in range(self.labels, len(widths)):
            if parts[-1] and sum(widths[index] for index in (*parts[-1], column)) > room:
                parts.append([])
            parts[-1].append(column)
        tables = []
        for part in parts:
            kept = [*range(self.labels), *part]
            header, rows = [self.header[index] for index in kept], [[row[index] for index in kept] for row in self.rows]
            tables.append(replace(self, header=header, rows=rows, note=self.note if part is parts[-1] else ""))
        return tables
