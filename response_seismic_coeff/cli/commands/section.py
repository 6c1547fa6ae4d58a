"""`rsc section`: one member's moment-curvature and N-M curves."""

import math
from pathlib import Path
from typing import Annotated, Any

from typer import Argument, Option

from response_seismic_coeff.cli import options
from response_seismic_coeff.cli.result_folder import result_folder
from response_seismic_coeff.cli.terminal import note, print_table, warn
from response_seismic_coeff.inputs.case_file import FORMAT_VERSION
from response_seismic_coeff.inputs.case_file.sections import load_section
from response_seismic_coeff.inputs.case_file.tables import inside
from response_seismic_coeff.report.section_curves import CORNERS, SIGNS, section_document, zones_of
from sdof import InputError
from sdof.file_output import json_text, write_text

_FILES = ("summary.json", "section.png")


def section(
    case_file: options.CaseFile,
    name: Annotated[str, Argument(metavar="NAME", help="The section's name in the case file.")],
    axial: Annotated[float, Option(metavar="kN", help="Axial force on one member, positive in tension.")] = 0.0,
    json: options.Json = False,
    out: Annotated[
        Path | None, Option(metavar="DIR", help="Folder for the figure: rsc-section, or none with --json.")
    ] = None,
) -> None:
    """Give one member's crack, yield and ultimate points, and draw its M-φ and N-M curves."""
    if not math.isfinite(axial):
        raise InputError(f"--axial: must be a number, not {axial}")
    found = load_section(case_file, name, FORMAT_VERSION)
    with inside(f"{case_file}: sections.{name}"):
        document = section_document(found, axial)
    folder = result_folder(out or Path("rsc-section"), "section", _FILES, [case_file]) if out or not json else None
    if json:
        print(json_text(document), flush=True)
    else:
        _show(document)
    warn(document["warnings"])
    if folder:
        from response_seismic_coeff.report.figures.section_curves import section_curves
        from response_seismic_coeff.report.files import write_pictures

        with folder.writing() as draft:
            write_text(draft / "summary.json", json_text(document))
            write_pictures(draft, [section_curves(document)])
        note(f"Wrote {folder.path / 'section.png'}")


def _show(document: dict[str, Any]) -> None:
    rows = [
        (zone, sign, curves[sign]["face"] or "", corner, f"{point[0]:.4g}", f"{point[1]:.1f}")
        for zone, curves in zones_of(document)
        for sign in SIGNS
        for corner in CORNERS
        if (point := curves[sign][corner])
    ]
    header = ["Bars", "Bending", "Stretched face", "Point", "Curvature (1/m)", "Moment (kN m)"]
    title = f"{document['name']}, {document['size']} m: one member under an axial force of {document['axial']:g} kN"
    print_table(title, header, rows, labels=4)
