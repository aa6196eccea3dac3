"""A sheet of paper, measured in millimetres from its top left corner, whose text always fits its place."""

import unicodedata
from collections.abc import Sequence
from functools import lru_cache
from typing import Any

from matplotlib.axes import Axes
from matplotlib.backend_bases import RendererBase
from matplotlib.collections import LineCollection
from matplotlib.font_manager import FontProperties, findfont, get_font
from matplotlib.patches import Polygon
from matplotlib.text import Text
from matplotlib.textpath import text_to_path
from matplotlib.transforms import Affine2D

from wheelover.report.plots.drawing import GOOD, GREY, NotebookFigure
from wheelover.report.poster.wording import MARKS

A3_ACROSS, A4 = (420.0, 297.0), (210.0, 297.0)
NAVY, TINT, RULE, FAINT = "#12355b", "#e9eff6", "#c3ccd6", "#55606b"
# It ships with Matplotlib, and has Latin with its accents, Greek and Cyrillic.
FONT = "DejaVu Sans"
POINT_MM = 25.4 / 72
BAR_MM = 5.2
_SMALLEST_PT = 5.0
_PAD_MM = 1.2


@lru_cache(maxsize=4096)
def _letter_mm(letter: str, bold: bool) -> float:
    font = FontProperties(family=FONT, weight="bold" if bold else "normal", size=100)
    between, alone = (text_to_path.get_text_width_height_descent(s, font, False)[0] for s in (f"|{letter}|", "||"))
    return (between - alone) / 100 * POINT_MM


def missing_letters(letters: set[str]) -> str:
    """Those that the font cannot draw."""
    known = get_font(findfont(FontProperties(family=FONT))).get_charmap()
    return "".join(sorted(letter for letter in letters if ord(letter) not in known))


def width_mm(words: str, size: float, bold: bool = False) -> float:
    """The width of a line of type."""
    return size * sum(_letter_mm(letter, bold) for letter in words)


def wrapped(words: str, width: float, size: float, bold: bool = False) -> list[str]:
    """Lines no wider than `width`. A word that is wider still stands alone."""
    lines: list[str] = []
    for word in words.split():
        if lines and width_mm(f"{lines[-1]} {word}", size, bold) <= width:
            lines[-1] += f" {word}"
        else:
            lines.append(word)
    return lines


class _Line(Text):
    """A line of type whose width is known. Matplotlib would measure it again, which takes a third of a page's time."""

    def draw(self, renderer: RendererBase) -> None:
        words, font = self.get_text(), self.get_fontproperties()
        # The widths hold only for this font, and only on a PDF page, which is measured from the bottom.
        if font.get_family() != [FONT] or renderer.flipy():
            super().draw(renderer)
            return
        behind = {"left": 0.0, "center": 0.5, "right": 1.0}[self.get_horizontalalignment()]
        x, y = self.get_position()
        x -= behind * width_mm(words, font.get_size_in_points(), font.get_weight() == "bold")
        x, y = self.get_transform().transform((x, y))
        pen = renderer.new_gc()
        pen.set_foreground(self.get_color())
        renderer.draw_text(pen, x, y, words, font, 0)
        pen.restore()


class Sheet:
    """One page."""

    def __init__(self, size: tuple[float, float]) -> None:
        self.width, self.height = size
        self.figure = NotebookFigure(figsize=(self.width / 25.4, self.height / 25.4))
        self._mm = Affine2D().scale(1 / self.width, -1 / self.height).translate(0, 1) + self.figure.transFigure

    def text(
        self, x: float, y: float, words: str, width: float, size: float = 7.5, bold: bool = False, **look: Any
    ) -> None:
        """One line, centred in height on `y`. To fit `width` it is made smaller, and as a last resort cut short."""
        words = unicodedata.normalize("NFC", words)
        size = max(min(size, width / max(width_mm(words, 1, bold), 1e-9)), min(size, _SMALLEST_PT))
        while len(words) > 1 and width_mm(words, size, bold) > width + 1e-6:
            words = words[:-2] + "…"
        look |= {"size": size, "family": FONT, "weight": "bold" if bold else "normal", "transform": self._mm}
        if words.strip():
            self.figure.add_artist(_Line(x, y + 0.36 * size * POINT_MM, words, **look))

    def paragraph(
        self, x: float, y: float, words: str, width: float, size: float = 7, most: int = 99, **look: Any
    ) -> float:
        """Up to `most` lines from `y` down. Returns where they end."""
        lines = wrapped(words, width, size, look.get("bold", False))
        lines[most - 1 :] = [" ".join(lines[most - 1 :])] if len(lines) >= most else []
        pitch = 1.3 * size * POINT_MM
        for number, line in enumerate(lines):
            self.text(x, y + (number + 0.5) * pitch, line, width, size, **look)
        return y + len(lines) * pitch

    def shape(self, points: Sequence[tuple[float, float]], fill: str = "none", edge: str = "none") -> None:
        """A polygon, behind the text and the charts."""
        look: dict[str, Any] = {"facecolor": fill, "edgecolor": edge, "linewidth": 0.6, "zorder": -1}
        self.figure.add_artist(Polygon(points, transform=self._mm, **look))

    def box(self, x: float, y: float, width: float, height: float, fill: str = "none", edge: str = "none") -> None:
        """A rectangle."""
        self.shape([(x, y), (x + width, y), (x + width, y + height), (x, y + height)], fill, edge)

    def rules(self, rules: Sequence[tuple[float, float, float]], blank: bool = False) -> None:
        """Level lines, each as its left end, its height and its length. A `blank` is dotted, to be written on."""
        look: dict[str, Any] = {"colors": GREY, "linestyles": ":"} if blank else {"colors": RULE}
        ends = [[(x, y), (x + length, y)] for x, y, length in rules]
        self.figure.add_artist(LineCollection(ends, linewidths=0.6 if blank else 0.4, transform=self._mm, **look))

    def bar(self, x: float, y: float, width: float, title: str) -> float:
        """A section's heading. Returns where it ends."""
        self.box(x, y, width, BAR_MM, NAVY)
        self.text(x + _PAD_MM, y + BAR_MM / 2, title, width - 2 * _PAD_MM, 8.5, True, color="white")
        return y + BAR_MM

    def table(
        self,
        x: float,
        y: float,
        width: float,
        rows: Sequence[Sequence[str]],
        header: Sequence[str] = (),
        first: float = 0.5,
        pitch: float = 4.6,
    ) -> float:
        """Rows of a name and figures, an empty figure being a blank. `first` is the names' share of the width."""
        count, size = len(header or rows[0]) - 1, min(8.0, 1.7 * pitch)
        each = width * (1 - first) / count
        places = [(x + _PAD_MM, width * first - 2 * _PAD_MM, "left")]
        places += [(x + width - each * (count - 1 - n) - _PAD_MM, each - 1.6 * _PAD_MM, "right") for n in range(count)]
        if header:
            small = min(size, 7.0)
            heads = [wrapped(words, room, small) for words, (_, room, _) in zip(header, places, strict=True)]
            heads = [[*lines[:2], " ".join(lines[2:])] if len(lines) > 3 else lines for lines in heads]
            height = pitch + 2.9 * (max(map(len, heads)) - 1)
            self.box(x, y, width, height, TINT)
            y += height
            for lines, (at, room, side) in zip(heads, places, strict=True):
                for up, line in enumerate(reversed(lines)):
                    self.text(at, y - pitch / 2 - 2.9 * up, line, room, small, ha=side, color=NAVY)
        blanks, rules = [], []
        for row in rows:
            for words, (at, room, side) in zip(row, places, strict=True):
                trial = words.endswith(MARKS["trial"])
                if words:
                    self.text(at, y + pitch / 2, words, room, size, trial, ha=side, color=GOOD if trial else "black")
                else:
                    length = min(0.85 * room, 40)
                    blanks.append((at - length * (side == "right"), y + 0.78 * pitch, length))
            y += pitch
            rules.append((x, y, width))
        self.rules(rules)
        self.rules(blanks, blank=True)
        return y

    def axes(self, x: float, y: float, width: float, height: float) -> Axes:
        """A chart that fills that place, with its ticks and their labels inside it."""
        left, below, spare = 11.5, 8.5, 2.0
        place = (x + left, self.height - y - height + below, width - left - spare, height - below - spare)
        axes = self.figure.add_axes(
            (place[0] / self.width, place[1] / self.height, place[2] / self.width, place[3] / self.height)
        )
        axes.tick_params(labelsize=6, length=2, pad=1.5)
        axes.locator_params(nbins=5)
        for axis in (axes.xaxis, axes.yaxis):
            axis.label.set_fontsize(6.5)
            axis.labelpad = 1.5
        return axes

    def empty_chart(self, x: float, y: float, width: float, height: float, reason: str) -> None:
        """A frame to draw in by hand, with the reason that it is empty."""
        self.box(x + 1, y + 2, width - 2, height - 4, edge=RULE)
        most = max(int((height - 8) / 3), 1)
        self.paragraph(x + 3, y + 4, f"To be drawn from trials. {reason}", width - 6, 6.5, most, color=FAINT)
