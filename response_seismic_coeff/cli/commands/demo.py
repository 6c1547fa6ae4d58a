"""`rsc demo`."""

from pathlib import Path

from response_seismic_coeff.cli import options
from response_seismic_coeff.cli.commands.compare import Folder, Methods, compare
from response_seismic_coeff.inputs.case_file import PLANT


def demo(
    methods: Methods = None,
    lang: options.Language = "en",
    json: options.Json = False,
    out: Folder = Path("rsc-demo"),
) -> None:
    """Compare all methods on the bundled plant. The dynamic run takes a few minutes."""
    compare(PLANT, methods=methods, lang=lang, json=json, out=out)
