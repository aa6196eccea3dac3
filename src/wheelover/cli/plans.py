"""The command `plans`, and `--save` for the commands that plan."""

import sys
from dataclasses import replace
from pathlib import Path
from typing import Annotated, Any

import typer

import wheelover
from wheelover.cli.commands import JSON, PLAN_OUTPUTS, Asked, WithPlainUsage, check_night, command
from wheelover.cli.emit import emit
from wheelover.cli.saying import say, to_the_minute
from wheelover.errors import InputError
from wheelover.files import check_outputs, read_bytes, write_atomic
from wheelover.formats.quantities import parse_word
from wheelover.questions.common import DOUBTS, DRAWS
from wheelover.questions.declaration import Input, file
from wheelover.questions.waters import CHART, CURRENTS, DEPART, TIDE, TIDE_TABLE, read_files
from wheelover.report.tables import Table

app = typer.Typer(help="The archive of saved plans, which the console shares.", rich_markup_mode=None)

SAVE = Input("save", "--save", "NAME", parse_word, "Keep it in the archive: see 'wheelover plans'.")
_WHICH = Input("which", "", "PLAN", parse_word, "Its id, or its name.", needed=True, example="'Fairway turn'")
_FILE = file("path", "", "FILE", "A plan's JSON file.", needed=True, example="plan.json")
_ANEW = (
    file(CHART.name, "--chart", "PATH", "The chart, if it has moved or there is a newer. Repeat for more.", "files"),
    TIDE.but(parse=parse_word, help="Another tide: a height, or a table."),
    TIDE_TABLE.but(parse=lambda text, _: Path(text)),
    DEPART.but(parse=parse_word, help="Another time for the plan to start."),
    file(CURRENTS.name, "--currents", "FILE", "The table of currents, if it has moved."),
)


def keep(name: str | None, asked: Asked, plan: Any) -> None:
    """Save a plan if it was given a name. That is said on the error stream, so that the result reads the same."""
    if name is None:
        return
    from wheelover.formats.plans.files import as_inputs
    from wheelover.formats.plans.saved_plan import plan_name

    unsaid = ["corridor"] if asked.typed["corridor"] else [each.name for each in (*DOUBTS, *DRAWS)]
    unsaid += [name for name in ("map_courses", "open_loop") if not asked.typed.get(name)]
    inputs = {key: text for key, text in asked.typed.items() if key not in unsaid} | as_inputs(asked.files)
    plan_id = wheelover.Archive().save(plan_name(name, "save"), asked.ship_text, asked.question.name, inputs, plan)
    print(f"Saved in the archive as {plan_id}.", file=sys.stderr)


@app.callback(invoke_without_command=True)
def _alone(context: typer.Context, as_json: Annotated[bool, typer.Option(JSON.flag, help=JSON.help)] = False) -> None:
    if context.invoked_subcommand is None:
        listing(as_json=as_json)


@app.command("list")
@command(JSON)
def listing(as_json: bool) -> None:
    """List them, newest first."""
    archive = wheelover.Archive()
    entries = archive.entries()
    rows = [
        [
            each["id"],
            to_the_minute(each["saved_at"]),
            each["task"] or each["state"],
            each["name"],
            each["ship_name"] or "",
        ]
        for each in entries
    ]
    table = str(Table(["id", "saved, UTC", "task", "name", "ship"], rows))
    lines = [f"Plans in {archive.folder}:", table if rows else "None yet. Add --save NAME to turn, avoid or stop."]
    lines += [f"Warning: {each['reason']}" for each in entries if each["reason"]]
    say(as_json, *lines, folder=str(archive.folder), plans=entries)


@app.command(cls=WithPlainUsage)
@command(_WHICH, *_ANEW, *PLAN_OUTPUTS)
def rerun(
    which: str,
    as_json: bool,
    verbose: bool,
    night: bool,
    plot: Path | None = None,
    csv: Path | None = None,
    **anew: Any,
) -> None:
    """Plan one again, with a warning wherever today's result differs from the saved one."""
    from wheelover.formats.plans.files import where_they_were

    check_night(night, plot)
    archive = wheelover.Archive()
    saved = archive.open(archive.find(which))
    changed: dict[str, Any] = {"map_courses": True} if plot and saved.task == "avoid" else {}
    changed |= {name: anew.pop(name) for name in (TIDE.name, DEPART.name) if name in anew}
    paths = {name: value if isinstance(value, list) else [value] for name, value in anew.items()}
    try:
        paths |= where_they_were(saved.inputs, [*paths, *[TIDE_TABLE.name] * (TIDE.name in changed)])
        if TIDE.name in changed and CURRENTS.name not in paths:
            changed.setdefault(DEPART.name, "")
        check_outputs([each for each in (plot, csv) if each], [path for some in paths.values() for path in some])
        plan = saved.rerun(**changed, **read_files(paths))
    except InputError as error:
        raise InputError(f"{saved.name!r} cannot be planned again: {error}") from None
    changes = [f"Not as saved by release {saved.release}. {each}" for each in saved.differences(plan)]
    emit(replace(plan, warnings=plan.warnings + changes), as_json, plot, csv, verbose=verbose, night=night)


@app.command(cls=WithPlainUsage)
@command(_WHICH, Input("name", "", "NAME", parse_word, "Its new name.", needed=True, example="'Fairway turn'"), JSON)
def rename(which: str, name: str, as_json: bool) -> None:
    """Give one another name."""
    archive = wheelover.Archive()
    plan_id = archive.find(which)
    archive.rename(plan_id, name)
    say(as_json, f"Renamed {plan_id}.", id=plan_id)


@app.command(cls=WithPlainUsage)
@command(_WHICH, _FILE, JSON)
def export(which: str, path: Path, as_json: bool) -> None:
    """Write one to a file, with its ship."""
    archive = wheelover.Archive()
    plan_id = archive.find(which)
    write_atomic(path, archive.export(plan_id))
    say(as_json, f"Written to {path}.", id=plan_id)


@app.command("import", cls=WithPlainUsage)
@command(_FILE, JSON)
def take_in(path: Path, as_json: bool) -> None:
    """Add an exported file to the archive."""
    from wheelover.formats.plans.saved_plan import MAX_PLAN_BYTES

    plan_id = wheelover.Archive().take_in(read_bytes(path, MAX_PLAN_BYTES), str(path))
    say(as_json, f"Imported as {plan_id}.", id=plan_id)


@app.command(cls=WithPlainUsage)
@command(_WHICH, JSON)
def delete(which: str, as_json: bool) -> None:
    """Remove one for good."""
    archive = wheelover.Archive()
    plan_id = archive.find(which)
    archive.delete(plan_id)
    say(as_json, f"Deleted {plan_id}.", id=plan_id)
