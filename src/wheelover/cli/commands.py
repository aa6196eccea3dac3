"""Making a command from declared inputs. Values arrive as text, so that `090` and `12,5` can be read as meant."""

import contextlib
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from inspect import Parameter, Signature
from pathlib import Path
from typing import Any

import typer
from typer.core import TyperCommand

import wheelover
from wheelover.cli.emit import emit
from wheelover.cli.progress import progress_shown
from wheelover.errors import InputError
from wheelover.example_files import is_uncopied_example
from wheelover.files import check_outputs
from wheelover.formats.quantities import is_quantity
from wheelover.notices import gathering
from wheelover.questions.common import DOUBTS
from wheelover.questions.declaration import Arguments, Input, Question, file, read_inputs, switch
from wheelover.questions.waters import FILES, read_files
from wheelover.report.output import plot_format
from wheelover.ship.reading import parse_ship, ship_text

Command = Callable[..., None]


def _picture(path: str, _: str) -> Path:
    plot_format(path)
    return Path(path)


SHIP = Input(
    "ship",
    "",
    "SHIP",
    lambda text, _: text,
    "A bundled ship or one of your own (see 'wheelover ships'), or a TOML file.",
    needed=True,
    example="oxford",
)
JSON = switch("as_json", "--json", "Print one JSON object instead.")
PLOT = Input("plot", "--plot", "FILE", _picture, "Draw the result: png, svg or pdf.", kind="file")
OUTPUTS = (JSON, PLOT, file("csv", "--csv", "FILE", "Write the track or table."))
VERBOSE = switch("verbose", "--verbose", "Add the exact timed orders, and what is estimated or assumed.")
NIGHT = switch("night", "--night", "Draw in the colours for a dark bridge.")
PLAN_OUTPUTS = (VERBOSE, *OUTPUTS, NIGHT)
_WRITING = ("--plot", "--csv", "--out", "--new")


class WithPlainUsage(TyperCommand):
    """Its line of usage shows each argument as it is declared, with brackets only if it may be left out."""

    def collect_usage_pieces(self, ctx: Any) -> list[str]:
        """The words after the command's name."""
        arguments = [str(each.metavar) for each in self.params if each.param_type_name == "argument"]
        return ["[OPTIONS]", *arguments]


def _parameter(each: Input) -> Parameter:
    # Typer is not told what is needed, since it would name only the first that is missing, and not say what that is.
    words = each.help + "  [required]" * each.needed
    kind: Any = {"text": str, "switch": bool, "file": Path, "files": list[Path]}.get(each.kind, list[str])
    if not each.flag:
        declared = typer.Argument(None, metavar=each.metavar, help=words, show_default=False)
    elif "/" in each.flag:
        declared = typer.Option(each.default, each.flag, help=each.help)
    else:
        declared = typer.Option(None, each.flag, metavar=each.metavar or None, help=words, show_default=False)
    return Parameter(each.name, Parameter.KEYWORD_ONLY, default=declared, annotation=kind)


def _typed(each: Input, value: Any) -> Any:
    """What Typer found, in the form that the console sends and the archive keeps. None if it was left out."""
    if each.kind == "switch":
        return value if "/" in str(each.flag) else bool(value) != each.default
    if each.typed_as is list:
        return [str(part) for part in value] if value else None
    if value is not None and not str(value).strip():
        if each.blank is None:
            raise InputError("it is blank. Give it a value.", each.name)
        return each.blank
    return each.default if value is None else str(value)


def _named(error: InputError, inputs: Sequence[Input]) -> InputError:
    """The error with its input named as the command line knows it. One about a file names that file already."""
    for each in inputs:
        if each.name == (error.field or "").partition("[")[0]:
            return InputError(error.message, each.flag or (None if each.kind.startswith("file") else each.metavar))
    return error


def _check_given(inputs: Sequence[Input], typed: dict[str, Any]) -> None:
    """Refuse a command that lacks anything needed, with a line for each."""
    lines = [
        f"{each.flag or each.metavar} is missing. {each.help} For example: {f'{each.flag} {each.example}'.strip()}"
        for each in inputs
        if each.needed and each.name not in typed
    ]
    if lines:
        raise InputError("\n".join(lines))


def _check_files(command: str, inputs: Sequence[Input], typed: dict[str, Any]) -> None:
    """No output may destroy an input, except that a fit may go into the ship's own file.

    An example of the manual's that has not been copied here is refused with the way to get it.
    """
    files = [
        each for each in inputs if each.name in typed and (each.kind.startswith("file") or each.parse is SHIP.parse)
    ]
    paths = [
        (each, path) for each in files for path in (typed[each.name] if each.kind == "files" else [typed[each.name]])
    ]
    for each, path in paths:
        if each.flag not in _WRITING and is_uncopied_example(path):
            raise InputError(f"There is no {path} here. Get the manual's example files with: wheelover examples")
    written = [path for each, path in paths if each.flag in _WRITING]
    check_outputs(written, [path for each, path in paths if each.flag not in _WRITING and each.parse is not SHIP.parse])
    spared = [path for each, path in paths if each.flag in _WRITING and (command, each.flag) != ("fit", "--out")]
    check_outputs(spared, [path for each, path in paths if each.parse is SHIP.parse])


def check_night(night: bool | None, plot: Path | None, *written: Path) -> None:
    """Refuse `--night` where nothing is drawn."""
    if night and not plot and not any(path.suffix.lower() == ".pdf" for path in written):
        raise InputError("nothing is drawn. Add --plot FILE, or leave this out.", NIGHT.name)


def _built(name: str, summary: str | None, inputs: Sequence[Input], run: Callable[[dict[str, Any]], None]) -> Command:
    """A function for Typer, which hands `run` what was typed."""
    offered = [each for each in inputs if each.flag is not None]

    def function(**values: Any) -> None:
        try:
            typed = {each.name: text for each in offered if (text := _typed(each, values[each.name])) is not None}
            _check_given(offered, typed)
            for each in offered:
                if each.or_file and each.name in typed and not is_quantity(typed[each.name]):
                    typed[each.or_file] = typed.pop(each.name)
            _check_files(name, inputs, typed)
            with gathering():
                run(typed)
        except InputError as error:
            raise _named(error, offered) from None

    function.__name__, function.__doc__ = name, summary
    vars(function)["__signature__"] = Signature([_parameter(each) for each in offered])
    return function


def command(*inputs: Input) -> Callable[[Command], Command]:
    """Make a command of a function that takes those inputs, parsed. Its docstring is the help."""
    return lambda run: _built(
        run.__name__, run.__doc__, inputs, lambda typed: run(**read_inputs(run.__name__, inputs, typed))
    )


@dataclass
class Asked:
    """A question as it was typed, with the ship and the options that every question has."""

    question: Question
    typed: dict[str, Any]
    ship_name: str
    as_json: bool
    plot: Path | None
    csv: Path | None
    verbose: bool | None = None
    night: bool | None = None
    # The paths of the chart and the tables, which are no part of `typed`.
    files: dict[str, list[str]] = field(init=False)

    def __post_init__(self) -> None:
        named = {
            each.name: self.typed.pop(each.name)
            for each in FILES
            if each.name in self.typed and each in self.question.inputs
        }
        self.files = {name: paths if isinstance(paths, list) else [paths] for name, paths in named.items()}
        self.ship_text = ship_text(self.ship_name)
        self.ship: wheelover.Ship = parse_ship(self.ship_text, self.ship_name)

    @cached_property
    def from_files(self) -> dict[str, Any]:
        """The chart and the tables, read."""
        return read_files(self.files)

    def arguments(self, **ready: Any) -> Arguments:
        """What was typed, parsed. Naming any doubt asks for the corridor."""
        if any(each.read(self.typed[each.name]) for each in DOUBTS if each.name in self.typed):
            self.typed["corridor"] = True
        return self.question.arguments(self.typed, **self.from_files, **ready)

    def answer(self, arguments: Arguments | None = None) -> Any:
        """The result for those arguments, or else for what was typed."""
        with progress_shown() if self.question.progress else contextlib.nullcontext() as progress:
            return self.question.ask(self.ship, self.arguments() if arguments is None else arguments, progress)

    def emit(self, result: Any, columns: Any = None, last_words: str = "", **more: Any) -> None:
        """Print the result, and write the plot and the table that were asked for."""
        if columns is None and self.csv and self.question.columns:
            columns = self.question.columns(result)
        emit(
            result, self.as_json, self.plot, self.csv, columns, last_words, bool(self.verbose), bool(self.night), **more
        )


def question_command(
    question: Question,
    run: Command = lambda asked: asked.emit(asked.answer()),
    options: Sequence[Input] = (),
    ship: Input = SHIP,
    outputs: Sequence[Input] = OUTPUTS,
    optional: Sequence[str] = (),
) -> Command:
    """A question's command. `run` gets it as `Asked`, and the command line's own `options`, parsed.

    `optional` names any needed inputs that `run` can find elsewhere.
    """
    own = [ship, *options, *outputs]

    def start(typed: dict[str, Any]) -> None:
        given = read_inputs(question.name, own, {each.name: typed.pop(each.name) for each in own if each.name in typed})
        shared = {name: given.pop(name, None) for name in ("ship", "as_json", "plot", "csv", "verbose", "night")}
        if shared["night"]:
            check_night(True, shared["plot"], *given.get("out", ()))
        run(Asked(question, typed, *shared.values()), **given)

    inputs = [each.but(needed=False) if each.name in optional else each for each in question.inputs]
    return _built(question.name, question.summary, [ship, *inputs, *options, *outputs], start)
