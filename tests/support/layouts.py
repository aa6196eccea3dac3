"""Seeded routes, written out in every layout, unit and notation of a table that is supported."""

import numpy as np
from geographiclib.geodesic import Geodesic

from wheelover import InputError, read_route

UNITS = {"nm": 1852, "NM": 1852, "m": 1, "cbl": 185.2, "km": 1000, "ft": 0.3048, "M": 1852, "": 1852}
SPEEDS = {"kn": 1, "kts": 1, "m/s": 3600 / 1852, "km/h": 1 / 1.852, "": 1}
NOTATIONS = ("signed", "lettered", "dm", "dm first", "dms", "packed", "heading", "split", "beside", "radians", "whole")
WIDE = {code: code + 0xFEE0 for code in b"0123456789"}


def _coordinate(degrees, letters, notation):
    letter, size, digits = letters[int(degrees < 0)], abs(degrees), 2 if letters == "NS" else 3
    whole, minutes = divmod(round(size * 60, 5), 60)
    return {
        "signed": [f"{degrees:.7f}"],
        "lettered": [f"{size:.7f}{letter}"],
        "dm first": [f"{letter} {whole:.0f} {minutes:.5f}"],
        "dms": [f"{whole:.0f}°{minutes // 1:02.0f}′{minutes % 1 * 60:06.3f}″{letter}"],
        "packed": [f"{whole:0{digits}.0f}{minutes:08.5f}", letter],
        "heading": [f"{size:.7f}"],
        "split": [f"{whole:.0f}", f"{minutes:.5f}", letter],
        "beside": [f"{size:.7f}", letter],
        "radians": [f"{np.radians(degrees):.10f}"],
    }.get(notation, [f"{whole:0{digits}.0f}°{minutes:08.5f}'{letter}"])


def _heading(name, degrees, letters, notation):
    more = {"packed": [""], "beside": ["/".join(letters)], "split": ["", ""]}.get(notation, [])
    unit = {"heading": f" ({letters[int(degrees < 0)]})", "radians": " (rad)"}.get(notation, "")
    return [name + unit, *more]


def written(seed):
    """A route's rows of latitude, longitude, radius, limit and speed, and the bytes of a table of them."""
    rng = np.random.default_rng(seed)

    def pick(choices):
        return list(choices)[rng.integers(len(choices))]

    places = rng.uniform([2, 2], [70, 175]) * rng.choice([-1, 1], 2) + rng.uniform(
        0, 0.15, (rng.integers(2, 9), 2)
    ).cumsum(0)
    rows = np.hstack([places, rng.uniform([200, 50, 4], [3000, 900, 25], (len(places), 3))])
    notation, unit, speed, brackets = pick(NOTATIONS), pick(UNITS), pick(SPEEDS), pick([" ({})", "[{}]", " {}", "_{}"])
    names = pick([("Lat", "Lon"), ("LATITUDE", "LONGITUDE"), ("Широта", "Долгота"), ("wp_lat", "wp_long")])
    groups = [[["Name"], *([f"Mark {number}"] for number in range(len(rows)))]]
    for name, letters, degrees in zip(names, ("NS", "EW"), places.T, strict=True):
        groups.append(
            [_heading(name, degrees[0], letters, notation), *(_coordinate(each, letters, notation) for each in degrees)]
        )
    if notation == "whole":
        groups[1:] = [
            [["Position"], *([f"{lat[0]} {lon[0]}"] for lat, lon in zip(groups[1][1:], groups[2][1:], strict=True))]
        ]
    sizes = (pick(["Radius", "Turn Rad"]), unit, UNITS), (pick(["XTD", "XTL"]), unit, UNITS), ("Speed", speed, SPEEDS)
    for (name, own, factors), values in zip(sizes, rows.T[2:], strict=True):
        in_cells = rng.random() < 0.2
        heading = name + brackets.format(own) * bool(own and not in_cells)
        groups.append([[heading], *([f"{each / factors[own]:.5f}" + f" {own}".rstrip() * in_cells] for each in values)])
    groups = [groups[at] for at in rng.permutation(len(groups))]
    separator = pick(",;\t|")
    lines = [separator.join(cell for group in groups for cell in group[at]) for at in range(len(rows) + 1)]
    if separator != "," and rng.random() < 0.5:
        lines[1:] = [line.replace(".", ",") for line in lines[1:]]
    if rng.random() < 0.15:
        lines[1:] = [line.translate(WIDE) for line in lines[1:]]
    lines = (
        pick([[], ["Passage plan 12", ""], ["# exported 2026-01-01"]])
        + lines
        + pick([[], [""], ["", "Checked by the master"]])
    )
    return rows, pick(["\n", "\r\n"]).join(lines).encode(pick(["utf-8", "utf-8-sig", "utf-16"]))


def outcome(seed, folder):
    """Whether that table is "right", to 1 m and 0.01 kn, or "refused" or "misread"."""
    rows, data = written(seed)
    (folder / "route.csv").write_bytes(data)
    try:
        points = read_route(folder / "route.csv").waypoints
    except InputError:
        return "refused"
    for row, point in zip(rows, points, strict=False):
        sizes = np.array([point.radius_m, point.port_limit_m, point.speed_kn], float)
        apart_m = Geodesic.WGS84.Inverse(*row[:2], point.lat_deg, point.lon_deg)["s12"]
        if not (apart_m < 1 and (np.abs(sizes - row[2:]) < [1, 1, 0.01]).all()):
            return "misread"
    return "right" if len(points) == len(rows) else "misread"
