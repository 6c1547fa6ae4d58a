"""Options that several commands share."""

from pathlib import Path
from typing import Annotated

from typer import Argument, Option

Json = Annotated[bool, Option("--json", help="Print one JSON document and nothing else.")]
Out = Annotated[Path | None, Option("--out", metavar="DIR", help="Folder for the result files.")]
Component = Annotated[str | None, Option(help="Component to read, where the record holds several.")]
Unit = Annotated[str | None, Option(metavar="g|gal|m/s2", help="Unit, where the record does not say.")]
Dt = Annotated[float | None, Option("--dt", help="Time step in s, where the record does not say.")]
CaseFile = Annotated[Path, Argument(metavar="CASE.toml", help="The case file.")]
MotionFile = Annotated[Path | None, Option("--motion", metavar="FILE", help="Record to use instead.")]
Scale = Annotated[
    float | None, Option(help="Factor on the motion, instead of the case file's. A negative one reverses it.")
]
Location = Annotated[str | None, Option(metavar="outcrop|within|surface", help="Where the motion was taken.")]
Level = Annotated[int | None, Option(metavar="1|2", help="Earthquake level of the motion; a record is at 2 otherwise.")]
Trim = Annotated[bool | None, Option("--trim/--no-trim", help="Cut a long record to its strong part (the default).")]
Solver = Annotated[
    str | None, Option(metavar="compiled|tuned|reference", help="For dynamic runs. The last two are OpenSees's.")
]
Language = Annotated[str, Option("--lang", metavar="en|ja", help="Language of the report.")]
