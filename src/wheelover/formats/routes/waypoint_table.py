"""A table of waypoints, as people type them and as chart systems export them."""

import math
import re
from pathlib import Path
from typing import Any

from wheelover.errors import InputError, fold_name
from wheelover.files import PathLike
from wheelover.formats.routes.strays import stray_waypoints
from wheelover.formats.routes.table_sizes import LIMIT, RADIUS, SPEED, read_sizes
from wheelover.formats.routes.values import waypoint_at
from wheelover.formats.tables.cells import is_value, spaced_heading, split_header
from wheelover.formats.tables.flows import flow_columns, read_flows
from wheelover.formats.tables.places import position_columns, read_places
from wheelover.formats.tables.reading import Column, Table, read_table
from wheelover.planning.route.route import Route, check_count
from wheelover.report.text.words import position
from wheelover.wording import first_few

_LIMIT = r"(xt[del]|xtdl|xte limit|cross track( limit| distance| error)?|limit)"
_PORT, _STARBOARD = r"(p|ps|port|portside|port side|left)", r"(s|sb|stb|stbd|starboard|right)"
_SPEED, _MEDIUM = r"(speed|spd)", r"( stw| sog| over (the )?ground| through (the )?water)?"
_ROLES = {
    "name": r"((waypoint|wpt?) ?)?name|название|назва|имя",
    "label": r"waypoint|wpt?|point|place|точка",
    "radius_m": r"(turn(ing)? ?)?rad(ius)?|radius of turn|радиус( поворота)?|радіус( повороту)?",
    "speed_kn": rf"(leg |planned |plan )?({_SPEED}|stw|sog){_MEDIUM}|скорость|швидкість",
    "least_speed_kn": rf"(min(imum)?|least) {_SPEED}|{_SPEED} ?min",
    "most_speed_kn": rf"(max(imum)?|most) {_SPEED}|{_SPEED} ?(max|limit)",
    "port_limit_m": rf"{_PORT} ?{_LIMIT}|{_LIMIT} ?{_PORT}",
    "starboard_limit_m": rf"{_STARBOARD} ?{_LIMIT}|{_LIMIT} ?{_STARBOARD}",
    "limit": rf"{_LIMIT}|chn limit|channel limit",
    "sailing": r"sail(ing)?( rl/gc| gc/rl)?|geometry( ?type)?|leg( type)?|rl/gc|gc/rl",
}
_SIZES = {
    "radius_m": RADIUS,
    **dict.fromkeys(("speed_kn", "least_speed_kn", "most_speed_kn"), SPEED),
    **dict.fromkeys(("port_limit_m", "starboard_limit_m", "limit"), LIMIT),
}
# A side alone is a limit only beside a unit, as JRC has it: a port may be a harbour.
_SIDES = {"port": "port_limit_m", "stbd": "starboard_limit_m", "starboard": "starboard_limit_m"}
# Furuno's tables name no units.
_KNOWN_UNITS = {"chn limit": "m"}
# A heading with one of these words gives something that a plan must not be made without.
_TELLING = re.compile(r"\b(radius|xt[del]|xtdl|speed)\b")
_HARMLESS = re.compile(r"\b(arr|arrival|wind|current|tide|stream|average|avg|asked|conned)\b")
_SAILINGS = dict.fromkeys(("rl", "rhumb", "rhumb line", "rhumbline", "loxodrome"), False) | dict.fromkeys(
    ("gc", "great circle", "greatcircle", "orthodrome"), True
)

Role = tuple[Column, str]  # with its unit


def read_waypoint_table(path: PathLike, sheet: str | None = None) -> Route:
    """The route in a text table or a spreadsheet."""
    table = read_table(path, sheet=sheet, suits=lambda each: bool(position_columns(each)))
    groups = position_columns(table)
    if not groups:
        raise InputError(
            f"{table.source} is not an RTZ, S-421 or GPX route, and no columns in it are plainly positions. "
            "Head them 'lat' and 'lon', or 'position'."
        )
    lats, lons = read_places(groups, "waypoint")
    positions = list(zip(lats.tolist(), lons.tolist(), strict=True))
    placed = [column for group in groups for column in group]
    check_count(len(positions), table.source)
    roles = _roles(table, placed)
    parts = flow_columns([each for each in table.columns if each not in placed], among_others=True)
    flows = read_flows(parts)
    fields, words = _fields(roles, flows)
    placed += [part.column for part in parts.values()] if flows else []
    waypoints = [
        waypoint_at(f"{table.source}, line {line}", *place, **{name: each[row] for name, each in fields.items()})
        for row, (line, place) in enumerate(zip(table.lines, positions, strict=True))
    ]
    for at, why in stray_waypoints(waypoints):
        raise InputError(
            f"{table.source}, line {table.lines[at]}: {position(*positions[at])} {why}. Correct it, or if it is meant, "
            "add a waypoint on the way there."
        )
    unread = [each for each in table.columns if each not in placed and each not in (role[0] for role in roles.values())]
    doubtful = [
        each.label
        for each in unread
        if _TELLING.search(_folded(each.header)) and not _HARMLESS.search(_folded(each.header))
    ]
    others = [repr(each.header[:30]) if each.header else each.label for each in unread]
    understood = [f"It starts at {position(*positions[0])}", *words]
    understood += [f"not read: {first_few(others, 6)}"] if others else []
    warnings = [
        f"Not read: {first_few(doubtful, 8)}. Head a column 'radius', 'xtd' or 'speed', with its unit in brackets."
    ]
    marked = [
        f"Line {line} begins like a remark, but has a position, and is read as a waypoint. If it is not one, delete it."
        for line, first in zip(table.lines, table.columns[0].cells(), strict=True)
        if re.match(r"# |//|%|#\D", first)
    ]
    halved = [
        f"Not read: {part.column.label}. A leg's current needs both 'set' and 'drift'."
        for role, part in parts.items()
        if not flows and role in ("set", "drift")
    ]
    return Route(
        waypoints,
        Path(path).stem,
        table.warnings + warnings * bool(doubtful) + halved + marked[:5],
        understood=[table.understood, f"{'; '.join(understood)}."],
    )


def _folded(header: str) -> str:
    spaced = spaced_heading(header)
    return fold_name(re.sub(r"[.,:()\[\]]", " ", spaced))


def _role(column: Column) -> tuple[str, str] | None:
    """What a heading gives, and what is left of it as the unit. "Rad" is a radius before it is radians."""
    name, unit = split_header(column.header)
    for words, rest in ((column.header, ""), (name, unit)):
        if found := next((role for role, form in _ROLES.items() if re.fullmatch(form, _folded(words))), None):
            return found, rest or _KNOWN_UNITS.get(_folded(words), "")
    side = _SIDES.get(_folded(name))
    return (side, unit) if side and unit and any(map(is_value, column.sample())) else None


def _roles(table: Table, placed: list[Column]) -> dict[str, Role]:
    roles: dict[str, Role] = {}
    others = [column for column in table.columns if column not in placed]
    for column in others:
        if (found := _role(column)) is None or (found[0] == "sailing" and all(map(is_value, column.sample()))):
            continue
        if found[0] in roles and found[0] not in ("label", "sailing"):
            what = found[0].removesuffix("_m").removesuffix("_kn").replace("_", " ")
            raise InputError(
                f"{table.source}: {roles[found[0]][0].label} and {column.label} both give the {what}. Keep one."
            )
        roles.setdefault(found[0], (column, found[1]))
    if table.headers is None:
        worded = [each for each in others if not all(map(is_value, each.sample()))]
        roles |= {"name": (worded[0], "")} if worded else {}
    return roles


def _fields(roles: dict[str, Role], flows: tuple[list[Any], str] | None) -> tuple[dict[str, list[Any]], list[str]]:
    """The values of each field of a waypoint, and words for how they were read."""
    fields: dict[str, list[Any]] = {}
    words = []
    for name, kind in _SIZES.items():
        if name in roles:
            fields[name], unit = read_sizes(*roles[name], kind)
            words += [
                f"{roles[name][0].header[:30]!r} is the {name.rpartition('_')[0].replace('_', ' ') or name} in {unit}"
            ] * bool(unit)
    if "sailing" in roles:
        kinds = roles["sailing"][0].parsed(_is_great_circle).tolist()
        fields["great_circle"] = [None if math.isnan(each) else each for each in kinds]
    if limits := fields.pop("limit", None):
        for side in ("port_limit_m", "starboard_limit_m"):
            fields[side] = [own or both for own, both in zip(fields.get(side, limits), limits, strict=True)]
    legs = [name for name, values in fields.items() if name != "radius_m" and any(each is not None for each in values)]
    # A current may be given for some legs only, so it shows where they begin only if nothing else does.
    telling = legs.copy()
    if flows:
        fields["current"] = flows[0]
        legs.append("current")
        words.append(flows[1])
    if legs and all(fields[name][0] is not None and fields[name][-1] is None for name in telling or legs):
        fields |= {name: [None, *fields[name][:-1]] for name in legs}
        words.append("a row's leg begins there, as the last has none")
    elif legs:
        words.append("a row's leg leads to it")
    fields["great_circle"] = list(map(bool, fields["great_circle"])) if "sailing" in roles else []
    if "speed_kn" in roles and re.search(r"\bsog\b|ground", _folded(roles["speed_kn"][0].header)):
        fields["over_ground"] = [bool(each) for each in fields["speed_kn"]]
    if named := roles.get("name") or roles.get("label"):
        # Our own tables guard a name that a spreadsheet would take for a formula.
        fields["name"] = [re.sub(r"^'(?=[=+@-])", "", text) for text in named[0].cells()]
    return {name: values for name, values in fields.items() if values}, words


def _is_great_circle(text: str) -> bool:
    if fold_name(text) not in _SAILINGS:
        raise ValueError("is not a kind of leg. Write RL or GC")
    return _SAILINGS[fold_name(text)]
