"""What all figures share: their style, their size on the page, and a colour for each method."""

import io
from collections.abc import Callable
from functools import wraps
from typing import ParamSpec

import matplotlib.style
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure

from response_seismic_coeff.methods import METHODS
from response_seismic_coeff.report.document import Picture
from sdof.plots.fonts import font_families

# Inches between the margins of an A4 page.
WIDTH = 7.1
_COLOURS = ("#222222", "#8a8a8a", "#009e73", "#e69f00", "#0072b2", "#d55e00", "#cc79a7", "#56b4e9")
_Arguments = ParamSpec("_Arguments")


def png_bytes(figure: Figure) -> bytes:
    buffer = io.BytesIO()
    figure.set_dpi(150)
    # `savefig` would go through the whole figure twice, once only to lay it out.
    FigureCanvasAgg(figure).print_png(buffer, pil_kwargs={"compress_level": 4})
    return buffer.getvalue()


def picture(draw: Callable[_Arguments, tuple[str, str, Figure]]) -> Callable[_Arguments, Picture]:
    """Draw and render in our style, whatever the user's own is. `draw` returns name, caption and figure."""

    @wraps(draw)
    def drawn(*arguments: _Arguments.args, **keywords: _Arguments.kwargs) -> Picture:
        style = {
            "font.family": list(font_families()),
            "font.size": 8,
            "axes.titlesize": 8.5,
            "legend.fontsize": 7,
            "lines.linewidth": 1.1,
            "axes.grid": True,
            "grid.alpha": 0.3,
            # A dollar sign in a user's name is text.
            "text.parse_math": False,
        }
        with matplotlib.style.context(["default", style]):
            name, caption, figure = draw(*arguments, **keywords)
            return Picture(name, caption, png_bytes(figure))

    return drawn


def new_figure(height: float) -> Figure:
    return Figure(figsize=(WIDTH, height), layout="constrained")


def colour(label: str, index: int = 0) -> str:
    """A method keeps its colour in every figure."""
    return _COLOURS[(METHODS.index(label) if label in METHODS else index + 4) % len(_COLOURS)]


def shortened(name: str, length: int = 60) -> str:
    return name if len(name) <= length else f"{name[: length - 1]}…"
