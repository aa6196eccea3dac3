"""Any result as a summary, as text, as HTML or as a picture."""

from __future__ import annotations

import importlib
import os
import textwrap
from contextlib import nullcontext
from pathlib import Path
from typing import TYPE_CHECKING, Any, overload

from wheelover.errors import InputError
from wheelover.files import PathLike, write_atomic
from wheelover.planning.route.route import one_line
from wheelover.report.tables import Blocks, LastLine, Table, blocks_html, fields_table
from wheelover.report.text.chart_check import verdict_line
from wheelover.report.text.words import counted, model_line

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

PLOT_FORMATS = ("png", "svg", "pdf")

# Each class of result has a stem, a text module and a plots module, named so that only those in use are imported.
# For the stem "turn" the first holds turn_title, turn_answer and turn_text, and the second turn_view, which draws on
# one set of axes, and turn_figure.
_REPORTS = {
    "TurnPlan": ("turn", "text.turn", "plots.turn"),
    "AvoidPlan": ("avoid", "text.avoid", "plots.avoid"),
    "StopPlan": ("stop", "text.stop", "plots.speed"),
    "SpeedTable": ("speed_table", "text.speed_table", "plots.speed"),
    "RoutePlan": ("route", "text.route", "plots.route"),
    "Log": ("log", "text.log", "plots.log"),
    "Fit": ("fit", "text.fit", "plots.fit"),
    "Replay": ("replay", "text.fit", "plots.fit"),
    "Measurement": ("measurement", "text.fit", "plots.fit"),
    "Comparison": ("comparison", "text.comparison", "plots.comparison"),
    "Track": ("track", "text.track", "plots.track"),
    "Following": ("following", "text.follow", "plots.follow"),
    "PerUnit": ("per_unit", "text.plant", "plots.track"),
    "Trials": ("trials", "text.trials", "plots.trials"),
    "Agreement": ("agreement", "text.agreement", "plots.agreement"),
    "Design": ("design", "text.design", "plots.design"),
    "DesignRange": ("range", "text.design", "plots.design"),
    "LawComparison": ("laws", "text.laws", "plots.laws"),
    "Lengthening": ("lengthening", "text.lengthening", "plots.lengthening"),
    "Poster": ("poster", "poster.text", "poster.pages"),
    "Sweep": ("sweep", "text.sweep", "plots.sweep"),
    "Tether": ("tether", "text.tether", "plots.tether"),
    "Answer": ("study", "text.tether_design", "plots.tether_design"),
}
# These keep their detail back unless it is asked for. The text of any other kind is always whole.
_BRIEF = ("TurnPlan", "AvoidPlan", "StopPlan", "RoutePlan")


def _kind(result: Any) -> str | None:
    return next((each.__name__ for each in type(result).__mro__ if each.__name__ in _REPORTS), None)


def _report(part: str, result: Any) -> Any:
    """The function that makes a result's "title", "answer", "text", "view" or "figure"."""
    if (kind := _kind(result)) is None:
        raise InputError(f"A {type(result).__name__} has no report. Give a result, such as a plan, trials or a track.")
    stem, text, plots = _REPORTS[kind]
    module = importlib.import_module(f"wheelover.report.{plots if part in ('view', 'figure') else text}")
    return getattr(module, f"{stem}_{part}")


def answer_line(result: Any) -> str:
    """The answer to what was asked, in a line."""
    return str(_report("answer", result)(result))


def _headline(result: Any) -> tuple[str, str]:
    """What was asked, and the answer or why there is none."""
    reason = getattr(result, "reason", None)
    answer = f"CANNOT BE DONE. {reason}" if reason else _report("answer", result)(result)
    if (check := getattr(result, "chart_check", None)) and not reason:
        answer = f"{verdict_line(check)} {answer}"
    return one_line(_report("title", result)(result), 160), one_line(answer, 300)


def summary(result: Any) -> str:
    """A result in a few lines: what was asked, the answer, the model, and how many warnings there are."""
    if _kind(result) is None:
        return object.__repr__(result)
    title, answer = _headline(result)
    label, warnings = getattr(result, "model", None), getattr(result, "warnings", [])
    notes = [model_line(label)] if label and not isinstance(label, str) else []
    notes += [f"{counted(len(warnings), 'warning')}."] if warnings else []
    parts = f"{type(result).__name__}: {title}", answer, " ".join(notes)
    return "<" + "\n ".join(line for part in parts for line in textwrap.wrap(part, 110)) + ">"


def text_blocks(result: Any, *, verbose: bool = False, **more: Any) -> Blocks:
    """A result as lines and tables, its warnings last."""
    more |= {"verbose": verbose} if _kind(result) in _BRIEF else {}
    warnings = (f"Warning: {warning}" for warning in getattr(result, "warnings", []))
    return [*_report("text", result)(result, **more), *warnings]


def html(result: Any) -> str | None:
    """A result's text for a notebook. One whose text has no table gets a table of its fields."""
    if _kind(result) is None:
        return None
    blocks = text_blocks(result)
    return blocks_html(blocks if any(isinstance(each, Table) for each in blocks) else [*blocks, fields_table(result)])


def describe(result: Any, *, verbose: bool = False, **more: Any) -> str:
    """A result as the command line prints it.

    Args:
        result: A plan, trials, a track, a fit or any other result.
        verbose: For a turn, evasion, stop or route: add the exact timed orders, what the corridor rests on, and the
            values that are estimated or assumed.
        **more: What to show beside it: `models` from `turn_on_each_model` for a turn, `per_unit` from `per_unit` for a
            simulation, or `estimates=True` for trials.

    Returns:
        Lines and tables as one text, with the warnings last.
    """
    blocks = text_blocks(result, verbose=verbose, **more)
    text = "\n".join(
        f"\n{block}\n" if isinstance(block, Table) else block + "\n" * isinstance(block, LastLine) for block in blocks
    )
    return text.replace("\n\n\n", "\n\n").strip("\n")


def plot_format(path: PathLike) -> str:
    """The picture format that a file's name asks for."""
    ending = Path(path).suffix.lower().lstrip(".")
    if ending not in PLOT_FORMATS:
        raise InputError(f"cannot draw to {path}. End the name with .png, .svg or .pdf.", "plot")
    return ending


def _figure(result: Any, night: bool, **more: Any) -> Figure:
    from wheelover.report.plots.night import drawn

    return drawn(lambda: _report("figure", result)(result, **more), night)


def unpainted(result: Any) -> Figure:
    """A result's figure, neither laid out nor painted."""
    return _figure(result, night=False)


def render(result: Any, picture_format: str, *, night: bool = False, **more: Any) -> tuple[Figure, bytes]:
    """A result's figure, and that figure as the bytes of a file."""
    from wheelover.report.plots.drawing import house_style, picture_bytes

    with house_style():
        figure = _figure(result, night, **more)
        return figure, picture_bytes(figure, picture_format)


@overload
def plot(result: Any, path: PathLike | None = None, *, ax: None = None, night: bool = False, **more: Any) -> Figure: ...
@overload
def plot(result: Any, path: PathLike | None = None, *, ax: Axes, night: bool = False, **more: Any) -> Axes: ...
def plot(
    result: Any, path: PathLike | None = None, *, ax: Axes | None = None, night: bool = False, **more: Any
) -> Figure | Axes:
    """Draw a result, as a figure of its own or on your axes.

    Args:
        result: A plan, trials, a track, a fit or any other result.
        path: A .png, .svg or .pdf file to write. With `ax`, it gets the whole figure that holds those axes.
        ax: Matplotlib axes for the main view alone, such as a plan's chart or the trials' turning circles. They get a
            title, which says so if the plan cannot be done. Nothing else in their figure is changed.
        night: For a turn, evasion, stop or route: draw it in the colours for a dark bridge.
        **more: What to show beside it, as for `describe`.

    Returns:
        `ax` if it was given, or else the figure that `--plot` draws.
    """
    from wheelover.report.plots.drawing import check_axes, house_style, laid_out, on_users_axes, picture_bytes
    from wheelover.report.plots.night import darkening

    if night and _kind(result) not in _BRIEF:
        raise InputError(
            "only a turn, an evasion, a stop or a route can be drawn for the night. Leave it out.", "night"
        )
    if path is not None and not isinstance(path, (str, os.PathLike)):
        raise InputError(f"a {type(path).__name__} is no file's path. Give axes to draw on as ax=.", "path")
    if path is None and ax is None:
        with house_style():
            return laid_out(_figure(result, night, **more))
    ending = "png" if path is None else plot_format(path)
    if ax is None:
        figure, picture = render(result, ending, night=night, **more)
    else:
        headed = on_users_axes(check_axes(ax), *_headline(result), refused=bool(getattr(result, "reason", None)))
        with headed, darkening(ax) if night else nullcontext():
            _report("view", result)(ax, result, **more)
    if path is not None:
        write_atomic(path, picture if ax is None else picture_bytes(ax.figure.figure, ending))
    return figure if ax is None else ax
