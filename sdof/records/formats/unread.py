"""Formats that are not read, recognised so that a sound file is not called corrupt."""

import re

from sdof.errors import InputError
from sdof.records.trace import Lines

_HEADER_LINES = 80
# In the order of trying, since the later titles also stand in the earlier formats.
_TITLES = {
    "COSMOS": r"format v\d\d\.\d\d with|integer-header values follow",
    "GeoNet (V1A or V2A)": r"gns science|geological (?:and|&) nuclear|accelerogram[\s\S]*\n\W*component +[\s\S]*mm/s/s",
    "CSMIP V3": r"\A\W*response (?:and fourier amplitude )?spectra",
    "CSMIP V1 (Volume 1)": r"accelerogram points at|\A\W*uncorrected accelerogram data[^\n]*(?:chan|processed|cgs)",
    "Volume 1 (RENADIC, USC, old CSMIP)": r"uncorrected accelerogram|vol(?:ume|\.) *(?:1|i)\b",
    "CSMIP V2 (Volume 2)": r"corrected accelerogram|points of accel data",
}
_INTEGERS = re.compile(r"[\s,;\"]*(?:-?\d++[\s,;\"]*+){5,}")
_COLUMNS = "two columns, time and acceleration, with the unit in the heading"
_OLD_OFFICE = bytes.fromhex("d0cf11e0")


def refuse_unread_text(lines: Lines) -> None:
    """Each of them has lines of text, then a block of integers, then one of reals."""
    head = [text[:200] for _, text in lines[:_HEADER_LINES]]
    kinds = "".join(
        "i" if _INTEGERS.fullmatch(text) else "r" if re.search(r"\d\.|\.\d", text) else "t" for text in head
    )
    if not re.search("ii.*r", kinds):
        return
    whole = "\n".join(head).lower()
    if name := next((name for name, title in _TITLES.items() if re.search(title, whole)), None):
        raise InputError(
            f"is a {name} file, a format that is not read. Convert one channel of corrected acceleration to "
            f"{_COLUMNS}; or read it in Python with USGS gmprocess, and pass its ObsPy trace to sdof.read_record"
        )


def refuse_unread_binary(data: bytes) -> None:
    if data.startswith(_OLD_OFFICE):
        raise InputError("is an old (.xls) or password-protected Office file: save the sheet as plain .xlsx or as CSV")
    if data.startswith(b"MS\x03"):
        raise InputError(f"is a miniSEED 3 file, a format that is not read. Convert it to miniSEED 2, or to {_COLUMNS}")
