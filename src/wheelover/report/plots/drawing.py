"""Where a picture goes: a figure in the house style, or the user's own axes."""

import io
import textwrap
import threading
import warnings
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from typing import Any

import matplotlib
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.text import Text

from wheelover.charts.result import CLEAR, NOT_PROVEN, UNSAFE
from wheelover.errors import InputError
from wheelover.models.label import ModelLabel
from wheelover.report.plots.fonts import find_fonts
from wheelover.report.text.words import model_line

OWN, ORDER, OTHER, GOOD, GREY = "#14508c", "#c23b22", "#d98a1f", "#2e7d4f", "#7c8691"
SERIES = (OWN, OTHER, GOOD, "#8e5ba6", "#2a9db0", ORDER, "#8a6d3b", "#c2569b")
# Amber that is dark enough for words, a cross-track lane, a shaded row, and a heading.
WARY, LANE, SHADE, FAINT = "#a86400", "#dcefe2", "#f1f4f7", "#444c55"
VERDICT_COLOURS = {CLEAR: GOOD, NOT_PROVEN: WARY, UNSAFE: ORDER}

_STYLE: dict[Any, Any] = {
    "text.parse_math": False,  # a dollar sign in a ship's name is text
    "font.size": 9,
    "savefig.dpi": 130,
    "axes.grid": True,
    "axes.axisbelow": True,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.titlesize": 10,
    "axes.formatter.useoffset": False,
    "axes.formatter.limits": (-5, 8),
    "grid.color": "#e4e8ec",
    "legend.fontsize": 8,
    "legend.framealpha": 0.92,
    "pdf.fonttype": 42,
}
# Matplotlib's settings are global, so one thread draws at a time.
_DRAWING = threading.RLock()


@contextmanager
def house_style(more: dict[Any, Any] | None = None) -> Iterator[None]:
    """The settings under which figures are made and saved, and any `more`."""
    with _DRAWING, matplotlib.rc_context(_STYLE | (more or {})), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing")
        yield


def picture_bytes(figure: Figure, picture_format: str) -> bytes:
    """A figure as the bytes of a file."""
    picture = io.BytesIO()
    find_fonts(figure)
    figure.savefig(picture, format=picture_format)
    return picture.getvalue()


def laid_out(figure: Figure) -> Figure:
    """The figure with its fonts, ticks and margins settled as saving would settle them, but with nothing painted."""
    find_fonts(figure)
    dpi = figure.dpi
    figure.dpi = _STYLE["savefig.dpi"]
    figure.draw_without_rendering()
    figure.dpi = dpi
    return figure


def pdf_bytes(figures: Iterable[Figure], about: dict[str, Any] | None = None) -> bytes:
    """A page for each figure. They are made one at a time, in the house style."""
    from matplotlib.backends.backend_pdf import PdfPages

    file = io.BytesIO()
    with house_style(), PdfPages(file, metadata=about) as pdf:
        for figure in figures:
            find_fonts(figure)
            pdf.savefig(figure)
    return file.getvalue()


class NotebookFigure(Figure):
    """A figure that shows in a notebook, whether or not pyplot is in use there."""

    def _repr_png_(self) -> bytes:
        with house_style():
            return picture_bytes(self, "png")


def new_figure(
    title: str,
    label: ModelLabel | None,
    size: tuple[float, float] = (11, 6.2),
    fault: str | None = None,
    note: str | None = None,
    verdict: tuple[str, str] | None = None,
) -> Figure:
    """A figure with its title, and a footer with any `note` and the model. `fault` is why a plan cannot be done.

    `verdict` is a line under the title, with its colour.
    """
    figure = NotebookFigure(figsize=size, layout="constrained")
    letters = min(int(10.5 * size[0]), 110)
    lines = textwrap.wrap(title, letters) + (textwrap.wrap(f"CANNOT BE DONE. {fault}", letters) if fault else [])
    words, colour = verdict or ("", "black")
    figure.suptitle("\n".join(filter(None, [*lines, words])), fontsize=12, color=ORDER if fault else colour)
    model = f"{model_line(label)} " if label else ""
    footer = [
        *textwrap.wrap(note or "", int(15 * size[0])),
        f"{model}An aid for planning and training, not for navigation.",
    ]
    figure.supxlabel("\n".join(footer), fontsize=8, color=GREY)
    return figure


def check_axes(ax: object) -> Axes:
    """`ax` itself, if it is one set of flat Matplotlib axes."""
    if isinstance(ax, Axes) and ax.name not in ("polar", "3d"):
        return ax
    cure = "Give one set of flat Matplotlib axes, such as axes[0] from plt.subplots(1, 2). A file's name goes in path=."
    raise InputError(f"cannot draw on {type(ax).__name__}. {cure}", "ax")


@contextmanager
def on_users_axes(axes: Axes, title: str, answer: str, refused: bool) -> Iterator[None]:
    """Let a view be drawn in the user's own style, and then head it. A caption that it sets replaces the answer."""
    axes.set_title("")
    before = {text: text.get_text() for text in axes.findobj(Text)}
    with _DRAWING, matplotlib.rc_context({"legend.fontsize": "x-small"}):
        yield
    caption = axes.get_title(matplotlib.rcParams["axes.titlelocation"])
    size = 0.9 * matplotlib.rcParams["font.size"]
    # A letter is about 0.55 of the font's size wide.
    letters = max(int(axes.bbox.width * 72 / axes.figure.dpi / (0.55 * size)), 24)
    parts = title, answer if refused else caption or answer
    lines = [line for part in parts for line in textwrap.wrap(part, letters, max_lines=3, placeholder=" …")]
    axes.set_title("\n".join(lines), size=size, color=ORDER if refused else matplotlib.rcParams["text.color"])
    if all(len(shared.get_siblings(axes)) > 1 for shared in (axes.get_shared_x_axes(), axes.get_shared_y_axes())):
        axes.set_adjustable("box")  # with both limits shared, only the box can keep a chart true to scale
    # The figure is saved later under the user's settings, so each new text must itself know that it is no formula.
    names = [text for axis in (axes.xaxis, axes.yaxis) if axis.have_units() for text in axis.get_ticklabels()]
    for text in [*names, *axes.findobj(Text)]:
        if "$" in text.get_text() and text.get_text() != before.get(text):
            text.set_parse_math(False)
