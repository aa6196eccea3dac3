"""What is kept of a ship's measured figures when she is altered. They hold only for the ship that was measured."""

from typing import Any

from wheelover.models.abilities import Ability
from wheelover.models.choice import make_model
from wheelover.models.matching.corrections import as_calibration
from wheelover.models.registry import supported
from wheelover.ship.schema import Ship
from wheelover.ship.writing import revised

Keys = tuple[str, ...]

# Tables of a loading. The first set says how the whole ship moved; the second adds those of her hull's forces.
OF_HER_MOTION = ("turning", "turning_circle", "zigzag", "crash_stop", "coast_down", "thruster_turn", "response", "fits")
OF_HER_HULL = (*OF_HER_MOTION, "hull_laws", "abkowitz")


def measurements(ship: Ship, tables: Keys) -> list[Keys]:
    """Where her file has any of those tables."""
    return [("conditions", name, key) for name, each in ship.conditions.items() for key in tables if getattr(each, key)]


def without(ship: Ship, paths: list[Keys]) -> Ship:
    """The ship without those keys, which also leave her list of what is assumed."""
    if not paths:
        return ship
    gone = tuple(".".join(path) + "." for path in paths)
    assumed = [each for each in ship.assumed if not f"{each}.".startswith(gone)]
    return revised(ship, {**dict.fromkeys(paths), ("assumed",): assumed or None})


def without_measurements(ship: Ship, tables: Keys) -> Ship:
    """The ship without those tables. The corrections that they gave her force model are kept, as a calibration."""
    taught: dict[Keys, Any] = {}
    paths = measurements(ship, tables)
    for name in ship.conditions if paths else ():
        if supported(ship.loading(name), Ability.FORCES):
            model = make_model(ship, condition=name, needs=[Ability.FORCES])
            if model.values != make_model(ship, model, match_figures=False).values:
                taught |= as_calibration(model)
    return without(revised(ship, taught) if taught else ship, paths)


def left_out_warnings(ship: Ship, tables: Keys) -> list[str]:
    """What to tell the user of that, if she has any of those tables."""
    names = ", ".join(dict.fromkeys(path[-1] for path in measurements(ship, tables)))
    words = (
        f"Her measured figures ({names}) hold only for the ship as she is. They are left out of the new ship's file, "
        "which keeps the corrections that they gave her model."
    )
    return [words] if names else []
