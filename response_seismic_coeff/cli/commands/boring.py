"""`rsc boring`: what a boring log holds."""

from pathlib import Path
from typing import Annotated, Any

from typer import Argument, Option

from response_seismic_coeff.cli import options
from response_seismic_coeff.cli.result_folder import result_folder
from response_seismic_coeff.cli.terminal import note, print_table, say, warn
from response_seismic_coeff.inputs.boring.case_text import site_text
from response_seismic_coeff.inputs.boring.xml_file import read_boring
from response_seismic_coeff.inputs.survey.log import BoringLog
from response_seismic_coeff.report.ground_summary import log_summary
from response_seismic_coeff.report.words import Words
from sdof import InputError
from sdof.file_output import json_text, write_text

_FILES = ("summary.json", "site.toml", "boring.png")


def boring(
    file: Annotated[Path, Argument(metavar="FILE", help="A log in the national XML format.")],
    toml: Annotated[bool, Option("--toml", help="Print its layers as case-file text, and nothing else.")] = False,
    lang: options.Language = "en",
    json: options.Json = False,
    out: options.Out = None,
) -> None:
    """Say what a boring log holds, and with --out draw it and write its layers as case-file text."""
    if toml and json:
        raise InputError("--toml and --json: give one of the two")
    words, log = Words(lang), read_boring(file)
    folder = result_folder(out, "boring", _FILES, [file]) if out else None
    summary = log_summary(log)
    if toml or json:
        print(json_text(summary) if json else site_text(log), flush=True)
    else:
        _show(log, summary)
    warn(summary["warnings"])
    if folder:
        from response_seismic_coeff.report.figures.boring import log_figure
        from response_seismic_coeff.report.files import write_pictures

        with folder.writing() as draft:
            write_text(draft / "summary.json", json_text(summary))
            write_text(draft / "site.toml", site_text(log))
            write_pictures(draft, [log_figure(log, summary["bedrock_depth"], words)])
        note(f"Wrote {folder.path}")


def _show(log: BoringLog, summary: dict[str, Any]) -> None:
    rows = []
    for layer in log.layers:
        last = layer is log.layers[-1]
        tests = (test for test in log.tests if layer.top <= test.middle and (last or test.middle < layer.bottom))
        n_values = " ".join(f"{test.n_value:.0f}" for test in tests)
        rows.append((layer.name, layer.soil or "?", n_values, f"{layer.top:.2f}", f"{layer.bottom:.2f}"))
    print_table(f"{log.name}, version {log.version}", ["Name", "Soil", "N", "Top (m)", "Bottom (m)"], rows, labels=3)
    if log.velocities:
        intervals = [(f"{one.top:.2f}", f"{one.bottom:.2f}", f"{one.vs:g}") for one in log.velocities]
        print_table("PS logging", ["Top (m)", "Bottom (m)", "Vs (m/s)"], intervals, labels=0)
    for label, key in (("Water table, the shallowest reading", "water_table"), ("Bedrock", "bedrock_depth")):
        if summary[key] is not None:
            say(f"{label}: {summary[key]:g} m deep")
