"""`rsc draw`: the case as a drawing, before any analysis."""

from pathlib import Path
from typing import Annotated

from typer import Option

from response_seismic_coeff.cli import options
from response_seismic_coeff.cli.case_input import case_from_options
from response_seismic_coeff.cli.result_folder import result_folder
from response_seismic_coeff.cli.terminal import say
from response_seismic_coeff.inputs.case_file.tables import inside
from response_seismic_coeff.report.words import Words
from sdof.file_output import json_text


def draw(
    case_file: options.CaseFile,
    lang: options.Language = "en",
    json: options.Json = False,
    out: Annotated[Path, Option(metavar="DIR", help="Folder for the drawings.")] = Path("rsc-draw"),
) -> None:
    """Draw the dimensioned section with its bars, piles, soil and water. Nothing is analysed."""
    from response_seismic_coeff.report.files import write_pictures
    from response_seismic_coeff.report.parts import drawings

    words, case = Words(lang), case_from_options(case_file, None)
    with inside(case_file):
        pictures = drawings(case, words)
    with result_folder(out, "draw", inputs=[case_file]).writing() as draft:
        write_pictures(draft, pictures)
    files = {picture.name: str(out / f"{picture.name}.png") for picture in pictures}
    lines = [f"{files[picture.name]}: {picture.caption}" for picture in pictures]
    say(json_text({"case": case.name, "notes": list(case.notes), "files": files}) if json else "\n".join(lines))
