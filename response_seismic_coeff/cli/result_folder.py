"""How a command hands over its results: as a folder of files, and as tables on the terminal."""

from collections.abc import Iterable
from pathlib import Path

from response_seismic_coeff.cli.terminal import note, print_table, say
from response_seismic_coeff.report.result_folder import ResultFolder
from response_seismic_coeff.report.text_table import TextTable


def result_folder(
    path: Path, command: str, names: Iterable[str] = (), inputs: Iterable[Path | None] = ()
) -> ResultFolder:
    return ResultFolder(path, command, names, inputs, lambda text: note(f"note: {text}"))


def show_tables(tables: Iterable[TextTable]) -> None:
    for table in tables:
        if table.rows:
            print_table(table.title, table.header, ([*map(str, row)] for row in table.rows), table.labels)
            if table.note:
                say(table.note + "\n")
