"""A document's files."""

from collections.abc import Iterable
from pathlib import Path

from response_seismic_coeff.report.document import Document, Picture
from response_seismic_coeff.report.page import render_page
from response_seismic_coeff.report.words import Words
from response_seismic_coeff.report.workbook import write_workbook
from sdof.file_output import replacing, write_text


def write_report(folder: Path, document: Document, words: Words) -> None:
    write_pictures(folder, document.pictures)
    write_workbook(folder / "report.xlsx", document, words)
    write_text(folder / "report.html", render_page(document, words))


def write_pictures(folder: Path, pictures: Iterable[Picture]) -> None:
    for picture in pictures:
        with replacing(folder / f"{picture.name}.png") as scratch:
            scratch.write_bytes(picture.png)
