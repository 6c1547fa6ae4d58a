"""A document as one self-contained HTML page, which prints on A4."""

import base64
from importlib import metadata
from platform import python_version

from jinja2 import Environment, PackageLoader, StrictUndefined

from response_seismic_coeff.report.document import Document, numbered
from response_seismic_coeff.report.words import Words

_PACKAGES = ("response-seismic-coeff", "openseespy", "numpy", "scipy", "numba", "matplotlib")


def render_page(document: Document, words: Words) -> str:
    """Everything is escaped."""
    environment = Environment(
        loader=PackageLoader("response_seismic_coeff.report"),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters.update(embedded=_embedded, numbered=numbered, kind=lambda block: type(block).__name__)
    return environment.get_template("page.html").render(document=document, _=words, versions=_versions())


def _embedded(png: bytes) -> str:
    return "data:image/png;base64," + base64.b64encode(png).decode("ascii")


def _versions() -> str:
    found = []
    for package in _PACKAGES:
        try:
            found.append(f"{package} {metadata.version(package)}")
        except metadata.PackageNotFoundError:
            found.append(f"{package} ?")
    return ", ".join([*found, f"Python {python_version()}"])
