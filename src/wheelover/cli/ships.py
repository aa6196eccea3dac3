"""The command `ships`."""

import sys
from pathlib import Path
from typing import Any

import wheelover
from wheelover.cli import kept_ships
from wheelover.cli.commands import JSON, SHIP, command
from wheelover.cli.emit import json_with_notices, notices, write_new
from wheelover.cli.saying import say, to_the_minute
from wheelover.errors import InputError
from wheelover.formats.quantities import parse_whole
from wheelover.models.registry import supported_models
from wheelover.notices import warn
from wheelover.questions.declaration import Input, file, switch
from wheelover.report.tables import Table
from wheelover.ship.kept import in_order, read_entry
from wheelover.ship.names import quoted
from wheelover.ship.reading import bundled_ships, bundled_text, parse_ship, ship_text, starting_file, typed_name
from wheelover.ship.schema import Ship
from wheelover.ship.store import Store

_ACTIONS = (
    file("new", "--new", "FILE", "Write a commented starting file, or a copy of SHIP."),
    switch("keep", "--keep", "Keep SHIP among your ships, which every command and the console know by name."),
    file("export", "--export", "FILE", "Write the file of one of your ships as it stands, even if it is damaged."),
    switch("remove", "--remove", "Remove one of your ships. She can be restored."),
    switch("versions", "--versions", "List her earlier versions."),
    switch("restore", "--restore", "Bring back a removed ship, or the version before this one."),
)
_AS = Input("name", "--as", "NAME", lambda text, _: text, "With --keep: her name. Default: the one in her file.")
_VERSION = Input("version", "--version", "N", parse_whole, "With --restore or --export: that earlier version.")
_GOES_WITH = {_AS.name: ("keep",), _VERSION.name: ("restore", "export")}


@command(
    SHIP.but(metavar="[SHIP]", help="A ship to check and show. Default: list them all.", needed=False),
    *_ACTIONS,
    _AS,
    _VERSION,
    JSON,
)
def ships(as_json: bool, ship: str | None = None, **given: Any) -> None:
    """List the bundled ships and your own, show how one's model agrees with her figures, or start or keep one."""
    action = _one_action(ship, given)
    if action == "new":
        _copy(ship, given["new"], as_json)
    elif ship is None:
        _list(as_json)
    elif action == "keep":
        kept_ships.keep(ship, as_json, given.get("name"))
    elif action == "export":
        kept_ships.export(ship, as_json, given["export"], given.get("version"))
    elif action == "remove":
        kept_ships.remove(ship, as_json)
    elif action == "versions":
        kept_ships.versions(ship, as_json)
    elif action == "restore":
        kept_ships.restore(ship, as_json, given.get("version"))
    else:
        _show(ship, as_json)


def _one_action(ship: str | None, given: dict[str, Any]) -> str | None:
    asked = [each.name for each in _ACTIONS if given.get(each.name)]
    if len(asked) > 1:
        raise InputError(f"--{asked[0]} and --{asked[1]} do not go together. Give one at a time.")
    action = asked[0] if asked else None
    for detail, actions in _GOES_WITH.items():
        if detail in given and action not in actions:
            raise InputError(f"it does nothing alone. Add --{' or --'.join(actions)}.", detail)
    if ship is None and action not in (None, "new"):
        raise InputError(f"--{action} needs a ship. Give her first: wheelover ships SHIP --{action}")
    return action


def _copy(ship: str | None, path: Path, as_json: bool) -> None:
    text = starting_file() if ship is None else ship_text(ship)
    parse_ship(text, ship or "the starting file")
    write_new(path, text, as_json, "check it with: wheelover ships")
    for line in notices():
        print(line, file=sys.stderr)


def _show(ship: str, as_json: bool) -> None:
    text = ship_text(ship)
    vessel = parse_ship(text, ship)
    found = wheelover.agreement(vessel)
    if as_json:
        print(json_with_notices(found, ship=vessel))
    else:
        # As comments, so that what is printed is still her file.
        lines = [*wheelover.describe(found).splitlines(), *notices()]
        print(text.rstrip(), "", *(f"# {line}".rstrip() for line in lines), sep="\n")


def _about(ship: Ship) -> dict[str, Any]:
    models = supported_models(ship.loading())
    return {"length_m": ship.length_m, "conditions": list(ship.conditions), "models": models, "source": ship.source}


def _cells(entry: dict[str, Any]) -> tuple[str, str, str]:
    """Her length, her conditions and her steering model; or the state of a file that does not open."""
    if "models" not in entry:
        return "", entry["state"], ""
    models = entry["models"] or ["none: stop and table only"]
    return kept_ships.length(entry), ", ".join(entry["conditions"]), models[-1]


def _own(store: Store) -> tuple[list[dict[str, Any]], list[str]]:
    """The user's ships, and the names of those removed. A folder that cannot be read does not hide the bundled."""
    try:
        files, removed = in_order(store.files()), in_order(store.removed())
    except InputError as error:
        warn(error.message)
        return [], []
    entries = []
    for name, path in files:
        entry, _, ship = read_entry(path)
        entries.append({"id": typed_name(name), "name": name, **entry, **(_about(ship) if ship else {})})
        if entry["reason"]:
            warn(entry["reason"])
    return entries, [name for name, _ in removed]


def _list(as_json: bool) -> None:
    store, vessels = Store(), {key: parse_ship(bundled_text(key), key) for key in bundled_ships()}
    bundled = [{"id": key, "name": ship.name, **_about(ship)} for key, ship in vessels.items()]
    own, removed = _own(store)
    columns = ("Length, m", "Conditions", "Steering model")
    rows = [(each["id"], (each["source"] or "").replace(",", ".").split(".")[0], *_cells(each)) for each in bundled]
    own_rows = [(each["id"], to_the_minute(each["kept_at"]), *_cells(each)) for each in own]
    lines = [
        Table(("Ship", "Kind", *columns), rows, "llrll"),
        f"\nYour ships, in {store.folder}:",
        Table(("Ship", "Kept, UTC", *columns), own_rows, "llrll")
        if own
        else "  None. Keep one with: wheelover ships FILE --keep",
    ]
    if removed:
        lines.append(f"Removed, and can be brought back with --restore: {quoted(removed)}.")
    say(as_json, *lines, ships=bundled, folder=str(store.folder), kept=own, removed=removed)
