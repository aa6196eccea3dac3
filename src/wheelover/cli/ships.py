"""The command `ships`."""

from pathlib import Path

import wheelover
from wheelover.cli.commands import JSON, SHIP, command
from wheelover.cli.emit import json_with_notices, notices, write_new
from wheelover.models.registry import supported_models
from wheelover.questions.declaration import file
from wheelover.report.records import to_json
from wheelover.report.tables import Table
from wheelover.ship.reading import bundled_ships, load_ship, parse_ship, ship_text, starting_file


@command(
    SHIP.but(metavar="[SHIP]", help="A ship to check and show. Default: list them all.", needed=False),
    file("new", "--new", "FILE", "Write a commented starting file, or a copy of SHIP."),
    JSON,
)
def ships(as_json: bool, ship: str | None = None, new: Path | None = None) -> None:
    """List the bundled ships, show one with how her model agrees with her figures, or start a ship file."""
    if ship is None and new is None:
        _list(as_json)
        return
    text = starting_file() if ship is None else ship_text(ship)
    vessel = parse_ship(text, ship or "the starting file")
    if new is not None:
        write_new(new, text, as_json, "check it with: wheelover ships")
        return
    found = wheelover.agreement(vessel)
    if as_json:
        print(json_with_notices(found, ship=vessel))
    else:
        # As comments, so that what is printed is still her file.
        lines = [*wheelover.describe(found).splitlines(), *notices()]
        print(text.rstrip(), "", *(f"# {line}".rstrip() for line in lines), sep="\n")


def _list(as_json: bool) -> None:
    entries, rows = [], []
    for key in bundled_ships():
        ship = load_ship(key)
        conditions, models = list(ship.conditions), supported_models(ship.loading())
        entries.append(
            {
                "id": key,
                "name": ship.name,
                "length_m": ship.length_m,
                "conditions": conditions,
                "models": models,
                "source": ship.source,
            }
        )
        kind = (ship.source or "").replace(",", ".").split(".")[0]
        rows.append(
            (
                key,
                kind,
                f"{ship.length_m:g}",
                ", ".join(conditions),
                models[-1] if models else "none: stop and table only",
            )
        )
    print(
        to_json({"ships": entries})
        if as_json
        else Table(("Ship", "Kind", "Length, m", "Conditions", "Steering model"), rows, "llrll")
    )
