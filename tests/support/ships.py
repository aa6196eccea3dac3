"""Small ships made for a test."""

import tomlkit

from wheelover.ship.reading import parse_ship, ship_text

PUBLISHED_ROW = {"rudder_deg": 10, "speed_kn": 21, "rate_deg_s": 1.27, "t1_s": 8.87, "t2_s": 1.53}


def turning_ship(*rows, length_m=175.0, **changes):
    """A ship with those turning rows, or with Oxford's published 10° row and some changes to it."""
    conditions = {"loaded": {"turning": list(rows) or [PUBLISHED_ROW | changes]}}
    return parse_ship(tomlkit.dumps({"format": 1, "name": "Test", "length_m": length_m, "conditions": conditions}))


def changed(name, changes):
    """A bundled ship with some dotted keys set, or removed if their value is None."""
    document = tomlkit.parse(ship_text(name)).unwrap()
    document.pop("assumed", None)
    for path, value in changes.items():
        *tables, key = path.split(".")
        table = document
        for part in tables:
            table = table.setdefault(part, {})
        if value is None:
            del table[key]
        else:
            table[key] = value
    return parse_ship(tomlkit.dumps(document))


def bare_ship(length_m):
    """A ship with only a name and a length."""
    return parse_ship(f'format = 1\nname = "Bare"\nlength_m = {length_m}')
