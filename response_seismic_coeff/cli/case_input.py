"""Loading a case with the command line's changes to its motion."""

from dataclasses import replace
from pathlib import Path
from typing import Any

from response_seismic_coeff import Case, load_case
from response_seismic_coeff.cli.terminal import note, warn


def case_from_options(path: Path, motion: Path | None, solver: Any = None, **changes: Any) -> Case:
    """`changes` are keys of the `[motion]` table; None means that the option was not given."""
    given = {key: value for key, value in {"file": motion, **changes}.items() if value is not None}
    case = load_case(path, motion=given)
    if solver is not None:
        case = replace(case, dynamic=replace(case.dynamic, solver=solver))
    for text in case.notes:
        if text not in case.warnings:
            note(f"note: {text}")
    warn(case.warnings)
    return case
