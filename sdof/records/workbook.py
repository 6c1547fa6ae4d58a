"""The sheets of an Excel workbook as tab-separated text, which the readers of text then read."""

import datetime
import io
import re
import warnings
import zipfile
from contextlib import closing
from typing import Any

from sdof.errors import InputError
from sdof.motion.motion import MAX_SAMPLES

MAX_UNPACKED_BYTES = 128_000_000
_FEWEST_ROWS = 30  # Beside a longer sheet, one with fewer rows of numbers holds notes.


def is_office_file(zipped: zipfile.ZipFile) -> bool:
    return not {"[Content_Types].xml", "META-INF/manifest.xml"}.isdisjoint(zipped.namelist())


def sheets(data: bytes) -> dict[str, bytes]:
    """The text of each sheet that holds a table of numbers, by its name. A line's number is its row's."""
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as zipped:
            if "xl/workbook.xml" not in zipped.namelist():
                raise InputError("is a document of a kind that is not read: save the sheet as CSV or .xlsx")
            if sum(entry.file_size for entry in zipped.infolist()) > MAX_UNPACKED_BYTES:
                raise InputError(f"unpacks to more than the limit of {MAX_UNPACKED_BYTES:,} bytes for a workbook")
        found = _read(data)
    except InputError:
        raise
    except Exception as error:  # openpyxl passes on whatever its parsers raise.
        raise InputError(f"the workbook is cut short or corrupt ({error})") from error
    counts = {name: sum(map(_holds_number, rows)) for name, rows in found.items()}
    enough = _FEWEST_ROWS if max(counts.values(), default=0) >= _FEWEST_ROWS else 2
    if not (kept := [name for name, count in counts.items() if count >= enough]):
        raise InputError("no sheet holds rows of numbers; a formula has no value until a spreadsheet has saved it")
    return {name: "\n".join(found[name]).encode() for name in kept}


def _read(data: bytes) -> dict[str, list[str]]:
    from openpyxl import load_workbook

    found: dict[str, list[str]] = {}
    cells = 0
    # openpyxl warns of styles and extensions that it drops.
    with (
        warnings.catch_warnings(action="ignore"),
        closing(load_workbook(io.BytesIO(data), read_only=True, data_only=True)) as book,
    ):
        for sheet in book.worksheets:
            sheet.reset_dimensions()  # Some writers state too small a size.
            values = []
            for row in sheet.iter_rows(values_only=True):
                if (cells := cells + max(len(row), 1)) > MAX_SAMPLES:
                    raise InputError(f"holds more than the limit of {MAX_SAMPLES:,} cells")
                values.append(row)
            if any(isinstance(value, datetime.datetime | datetime.time) for row in values for value in row):
                serials = _serial_numbers(book, sheet)
                values = [tuple(map(_exact_time, *pair)) for pair in zip(values, serials, strict=True)]
            rows = [list(map(_text, row)) for row in values]
            # As in a CSV file, the rows of the table are equally long.
            width = max(map(len, rows[:_FEWEST_ROWS]), default=0)
            found[sheet.title] = ["\t".join(row + [""] * (min(width, 256) - len(row))) for row in rows]
    return found


def _serial_numbers(book: Any, sheet: Any) -> list[tuple[Any, ...]]:
    """The cells with their times left in days. openpyxl rounds a time to the millisecond, and has no option not to."""
    formats: set[int] = getattr(book, "_date_formats", set())
    book._date_formats = set()
    rows = list(sheet.iter_rows(values_only=True))
    book._date_formats = formats
    return rows


def _exact_time(value: Any, days: Any) -> Any:
    if not (isinstance(value, datetime.datetime | datetime.time) and isinstance(days, float)):
        return value
    time = (datetime.datetime.min + datetime.timedelta(days=days % 1)).time()
    return datetime.datetime.combine(value, time) if isinstance(value, datetime.datetime) else time


def _holds_number(row: str) -> bool:
    return re.search(r"(?:^|\t) *[-+.]*\d[-+.,\deE]* *(?:\t|$)", row) is not None


def _text(value: Any) -> str:
    if isinstance(value, datetime.datetime | datetime.time):
        return value.isoformat(timespec="microseconds")
    return "" if value is None else re.sub(r"[\t\r\n]+", " ", str(value))
