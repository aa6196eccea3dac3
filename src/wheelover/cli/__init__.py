"""The command line: a thin front that parses what was typed, calls one function and prints its result."""

import atexit
import gc
import io
import os
import sys
from collections.abc import Callable, Sequence
from functools import cache
from importlib import import_module
from typing import Annotated

import typer

from wheelover import __version__
from wheelover.errors import WheeloverError

_VERSION = f"wheelover {__version__}"
# The commands that are no question about a ship, each with its module. Only the one that is run is imported.
_OTHERS = {
    "ships": "ships",
    "log": "logs",
    "tether": "tethers",
    "examples": "examples",
    "serve": "serving",
}


def _show_version(asked: bool) -> None:
    if asked:
        print(_VERSION)
        raise typer.Exit


def _common(
    version: Annotated[
        bool, typer.Option("--version", callback=_show_version, is_eager=True, help="Show the version.")
    ] = False,
) -> None:
    """Options that come before the command."""


@cache
def _command_line(only: str | None) -> Callable[..., object]:
    """The command line with that one command, which is quicker to make; or with all, if there is none of that name."""
    from wheelover.cli import plans
    from wheelover.cli.commands import WithPlainUsage, question_command
    from wheelover.cli.questions import COMMANDS
    from wheelover.questions.catalogue import QUESTIONS

    app = typer.Typer(
        callback=_common,
        help="How a particular ship will move, and when to give the order. An aid for planning and training, "
        "not approved navigation equipment.",
        no_args_is_help=True,
        rich_markup_mode=None,
        pretty_exceptions_enable=False,
        context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 110},
    )
    names = [*QUESTIONS, *_OTHERS, "plans"]
    for name in [only] if only and only in names else names:
        if name == "plans":
            app.add_typer(plans.app, name=name)
            continue
        if name in QUESTIONS:
            command = COMMANDS.get(name) or question_command(QUESTIONS[name])
        else:
            command = getattr(import_module(f"wheelover.cli.{_OTHERS[name]}"), name)
        # Typer would cut a summary off at the end of its line.
        app.command(cls=WithPlainUsage, short_help=(command.__doc__ or "").partition("\n")[0])(command)
    return typer.main.get_command(app)


@cache
def _start_lightly() -> None:
    # Every matrix here is small, so the threads of the linear algebra library would only take time to start.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    # Imports make many objects that never die, and each pass of the cycle collector over them takes a long time.
    gc.set_threshold(30_000)
    atexit.register(gc.freeze)


def main(arguments: Sequence[str] | None = None) -> None:
    """Run one command. It exits 0 when done, 2 on bad input, and 3 when no plan can do what was asked."""
    _start_lightly()
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="replace")
    first = next(iter(sys.argv[1:] if arguments is None else arguments), None)
    if first == "--version":
        print(_VERSION)
        sys.exit(0)
    try:
        _command_line(first)(args=arguments, prog_name="wheelover")
    except WheeloverError as error:
        print(f"Error: {error}", file=sys.stderr)
        sys.exit(2)
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        sys.exit(1)
