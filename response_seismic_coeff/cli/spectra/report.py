"""What `rsc spectrum` has found, as tables on the terminal, JSON, CSV and figures."""

import math
import textwrap
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import numpy as np
from rich.cells import cell_len

from response_seismic_coeff.cli.result_folder import result_folder
from response_seismic_coeff.cli.terminal import note, say, warn
from sdof import InelasticSpectrum
from sdof.file_output import json_text, replacing, write_csv, write_text
from sdof.units import GAL

Entry = dict[str, Any]
"""A JSON object in SI units. Its arrays are a table's columns, and its other values hold for every row."""

# JSON key: heading, and the unit that tables show.
_COLUMNS = {
    "periods": ("Period", "s"),
    "times": ("Time", "s"),
    "displacement": ("Relative disp.", "mm"),
    "velocity": ("Relative velocity", "mm/s"),
    "pseudo_velocity": ("Pseudo velocity", "mm/s"),
    "pseudo_acceleration": ("Pseudo accel.", "gal"),
    "absolute_acceleration": ("Abs. accel.", "gal"),
    "force": ("Force / mass", "gal"),
    "yield_coefficient": ("Yield coeff.", ""),
    "equal_energy_coefficient": ("Equal energy", ""),
    "yield_displacement": ("Yield disp.", "mm"),
    "peak_displacement": ("Peak disp.", "mm"),
    "hysteretic_energy": ("Energy", "m²/s²"),
    "residual_displacement": ("Resid. disp.", "mm"),
    "residual_ratio": ("Resid. ratio", ""),
    "ultimate_displacement": ("Ultimate disp.", "mm"),
    "possible_residual_displacement": ("Largest possible", "mm"),
    "pier_residual_displacement": ("Kawashima's residual", "mm"),
    "allowable_displacement": ("Limit", "mm"),
    "height": ("Height", "m"),
    "residual_tilt": ("Resid. tilt", "deg"),
    "rotd50": ("RotD50", "gal"),
    "rotd100": ("RotD100", "gal"),
    "rotd100_angle": ("RotD100 angle", "deg"),
    "mean_plus_deviation": ("Mean + σ", ""),
    "mean_minus_deviation": ("Mean − σ", ""),
    "shortest_period": ("Band from", "s"),
    "longest_period": ("Band to", "s"),
    "deviation_mean": ("σtgr: mean", "s"),
    "deviation_deviation": ("σtgr: deviation", "s"),
}
_FACTORS = {"mm": 1000, "mm/s": 1000, "gal": 1 / GAL, "deg": 180 / math.pi}
_STATISTICS = {"mean_plus_deviation_": " mean + σ", "mean_minus_deviation_": " mean − σ", "mean_": " mean"}
_FLAGS = ("collapsed", "converged", "peaks_after_record")


def identity(spectrum: Any) -> Entry:
    """The keys that tell a spectrum from the others."""
    keys = {"record": spectrum.motion_name, "damping": spectrum.damping}
    if not isinstance(spectrum, InelasticSpectrum):
        return keys
    model = {"model": type(spectrum.model).__name__.lower(), **vars(spectrum.model)}
    return {**keys, **model, "target_ductility": spectrum.target_ductility}


def _quantity(key: str) -> tuple[str, str]:
    for prefix, words in _STATISTICS.items():
        if key.startswith(prefix) and key not in _COLUMNS:
            heading, unit = _quantity(key.removeprefix(prefix))
            return heading + words, unit
    return _COLUMNS.get(key, (key.replace("_", " ").capitalize(), ""))


def _plain(value: Any, factor: float = 1) -> Any:
    """Lists and plain numbers, with None for the infinity of a collapse or the mean of nothing."""
    if isinstance(value, dict):
        return {key: _plain(each) for key, each in value.items()}
    if isinstance(value, np.ndarray | list):
        return [_plain(each, factor) for each in (value.tolist() if isinstance(value, np.ndarray) else value)]
    if isinstance(value, float):
        return value * factor if math.isfinite(value) else None
    return value


def _rows(entry: Entry, keys: Sequence[str]) -> list[tuple[Any, ...]]:
    """In the units that tables show."""
    columns = np.broadcast_arrays(*(np.asarray(entry[key]) for key in keys))
    factors = [_FACTORS.get(_quantity(key)[1], 1) for key in keys]
    return list(zip(*map(_plain, columns, factors), strict=True))


def _cell(value: Any) -> str:
    if isinstance(value, float):
        return f"{value:.0f}" if abs(value) >= 999.95 else f"{value:#.4g}"
    return "-" if value is None else {True: "yes", False: "NO"}[value] if isinstance(value, bool) else str(value)


def _remark(collapsed: bool, converged: bool, late: bool) -> str:
    return "COLLAPSED" if collapsed else "NOT CONVERGED" if not converged else "peaks later" if late else ""


def _print(title: str, entry: Entry) -> None:
    """Set close, since eleven columns must fit 80 characters without a number being folded."""
    keys = [key for key, value in entry.items() if isinstance(value, np.ndarray) and key not in _FLAGS]
    headings = [
        textwrap.wrap(heading, 7, break_long_words=False) + ([f"({unit})"] if unit else [])
        for heading, unit in map(_quantity, keys)
    ]
    depth = max(map(len, headings))
    header = list(zip(*(lines + [""] * (depth - len(lines)) for lines in headings), strict=True))
    rows = [tuple(map(_cell, row)) for row in _rows(entry, keys)]
    flags = (np.broadcast_to(entry.get(flag, flag == "converged"), len(rows)) for flag in _FLAGS)
    widths = [max(map(cell_len, column)) for column in zip(*header, *rows, strict=True)]
    gap = "  " if sum(widths) + 2 * len(widths) <= 82 else " "
    lines = [title]
    remarks = [""] * (depth + 1) + list(map(_remark, *flags))
    for row, remark in zip([*header, ["-" * width for width in widths], *rows], remarks, strict=True):
        cells = [" " * (width - cell_len(cell)) + cell for cell, width in zip(row, widths, strict=True)]
        lines.append(gap.join([*cells, remark]).rstrip())
    say("\n".join([*lines, ""]))


@dataclass
class Report:
    """`sections` go to JSON and to a CSV file each; `tables` are those of their entries that are printed."""

    sections: dict[str, list[Entry]] = field(default_factory=dict)
    tables: list[tuple[str, Entry]] = field(default_factory=list)
    histories: dict[str, Entry] = field(default_factory=dict)
    figures: dict[str, Callable[[Any], Any]] = field(default_factory=dict)
    settings: Entry = field(default_factory=dict)
    warnings: list[str] = field(default_factory=list)

    def add(self, section: str, title: str | None, entry: Entry) -> None:
        self.sections.setdefault(section, []).append(entry)
        if title is not None:
            self.tables.append((title, entry))

    def json(self) -> str:
        spectra = self.sections.get("spectra", [])
        only = spectra[0] if len(spectra) == 1 else {"periods": spectra[0]["periods"]} if spectra else {}
        return json_text(_plain({**only, **self.settings, **self.sections, "warnings": self.warnings}))

    def show(self, *, as_json: bool) -> None:
        if as_json:
            print(self.json())
        else:
            for title, entry in self.tables:
                _print(title, entry)
        warn(self.warnings)

    def write(self, out: Path, inputs: Sequence[Path]) -> None:
        with result_folder(out, "spectrum", inputs=inputs).writing() as draft:
            self._write(draft)
        note(f"Wrote {out}")

    def _write(self, out: Path) -> None:
        from sdof import plots

        for name, draw in self.figures.items():
            with replacing(out / name) as scratch:
                draw(plots).savefig(scratch, dpi=130)
        for name, entries in self.sections.items():
            _write_table(out / f"{name}.csv", entries)
        for name, history in self.histories.items():
            _write_table(out / f"{name}.csv", [history])
        write_text(out / "summary.json", self.json())


def _write_table(path: Path, entries: Sequence[Entry]) -> None:
    keys = list(entries[0])
    header = [f"{key} ({unit})" if (unit := _quantity(key)[1]) else key for key in keys]
    write_csv(path, header, (row for entry in entries for row in _rows(entry, keys)))
