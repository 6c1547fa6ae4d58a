"""A document's tables as one Excel workbook, with a sheet for each chapter."""

import math
import re
from collections.abc import Sequence
from copy import copy
from pathlib import Path
from typing import NamedTuple
from unicodedata import east_asian_width

from openpyxl import Workbook
from openpyxl.cell.cell import ILLEGAL_CHARACTERS_RE
from openpyxl.cell.cell import Cell as SheetCell
from openpyxl.styles import Alignment, Border, Font, PatternFill, Side
from openpyxl.utils import get_column_letter
from openpyxl.worksheet.worksheet import Worksheet

from response_seismic_coeff.report.document import Banner, Block, Document, Heading, Text, numbered
from response_seismic_coeff.report.text_table import Cell, TextTable
from response_seismic_coeff.report.words import Words
from sdof.file_output import replacing

_FILLS = {"header": "EEF1F5", "failed": "FDECEB", "not-checked": "FFF6DC", "assumed": "E8F1FB"}
_BOLD, _RULED = Font(bold=True), Border(bottom=Side("thin", color="D5D9DE"))
_WRAPPED = Alignment(wrap_text=True, vertical="top")
_MOST_WIDTH, _MOST_TITLE = 45, 31


class _Format(NamedTuple):
    number_format: str
    bold: bool
    fill: str | None
    in_table: bool


def write_workbook(path: Path, document: Document, _: Words) -> None:
    book = Workbook()
    book.remove(book.worksheets[0])
    cover = _Sheet(book, _("Cover"))
    cover.line([document.title], bold=True)
    for fact in document.facts:
        cover.line(fact, "row")
    for block in document.front:
        cover.block("", block, _)
    for number, chapter in enumerate((*document.chapters, *document.listings), 1):
        if any(isinstance(block, TextTable | Text) for block in chapter.blocks):
            sheet = _Sheet(book, f"{number} {chapter.title}")
            for label, block in numbered(chapter, number):
                sheet.block(label, block, _)
    with replacing(path) as scratch:
        book.save(scratch)


class _Sheet:
    def __init__(self, book: Workbook, title: str) -> None:
        self._sheet: Worksheet = book.create_sheet(re.sub(r"[\\/*?:\[\]]", " ", title)[:_MOST_TITLE])
        self._sheet.page_setup.paperSize = self._sheet.PAPERSIZE_A4
        self._sheet.page_setup.orientation, self._sheet.page_setup.fitToHeight = "landscape", 0
        self._sheet.sheet_properties.pageSetUpPr.fitToPage = True
        self._row = 0
        self._first_cells: dict[_Format, SheetCell] = {}
        self._widths: dict[int, int] = {}

    def block(self, number: str, block: Block, _: Words) -> None:
        if isinstance(block, TextTable):
            self.line([f"{_('Table {number}', number=number)} {block.title}"], bold=True)
            self.line(block.header, "header", bold=True)
            for row in block.rows:
                self.line(row, "row")
            if block.note:
                self.line([block.note])
        elif isinstance(block, Text | Banner):
            for text in block.lines:
                self.line([text])
        elif isinstance(block, Heading):
            self.line([f"{number} {block.title}"], bold=True)
        else:
            return
        self._row += 1

    def line(self, cells: Sequence[str | Cell], part: str = "", *, bold: bool = False) -> None:
        """`part` says which part of a table it is, if any."""
        self._row += 1
        for column, given in enumerate(cells, 1):
            content = given if isinstance(given, Cell) else Cell(given)
            cell, number_format = self._sheet.cell(self._row, column), "General"
            if content.value is not None and math.isfinite(content.value):
                cell.value = float(content.value)
                if content.digits is not None:
                    number_format = f"{0:.{content.digits}f}"
                if content.style == "assumed":
                    number_format += '"*"'
            else:
                cell.value = ILLEGAL_CHARACTERS_RE.sub(" ", content.text)
                cell.data_type = "s"  # A name that starts with = is no formula.
            self._format(cell, _Format(number_format, bold, _FILLS.get(content.style or part), bool(part)))
            if part:
                self._widen(column, content.text, 14 if part == "header" else _MOST_WIDTH)

    def _format(self, cell: SheetCell, wanted: _Format) -> None:
        """openpyxl hashes a style each time that one is set, so a cell copies that of the first like it."""
        if first := self._first_cells.get(wanted):
            cell._style = copy(first._style)
            return
        self._first_cells[wanted] = cell
        cell.number_format = wanted.number_format
        if wanted.bold:
            cell.font = _BOLD
        if wanted.fill:
            cell.fill = PatternFill("solid", fgColor=wanted.fill)
        if wanted.in_table:
            cell.border, cell.alignment = _RULED, _WRAPPED

    def _widen(self, column: int, text: str, most: int) -> None:
        wide = 0 if text.isascii() else sum(east_asian_width(letter) in "WF" for letter in text)
        width = min(len(text) + wide + 2, most)
        if width > self._widths.get(column, 0):
            self._widths[column] = width
            dimensions = self._sheet.column_dimensions[get_column_letter(column)]
            dimensions.width = max(dimensions.width, width)
