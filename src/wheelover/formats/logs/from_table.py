"""A log from a table."""

import re
from collections.abc import Sequence
from pathlib import Path

import numpy as np

from wheelover.errors import InputError
from wheelover.files import PathLike
from wheelover.fitting.controls import Controls
from wheelover.fitting.log import CHANNELS, Channel, Log
from wheelover.formats.logs import units as log_units
from wheelover.formats.logs.checks import compare_channels, place_axes, resolve_velocities
from wheelover.formats.logs.column_choice import Named, choose_columns
from wheelover.formats.logs.column_naming import named_columns
from wheelover.formats.logs.columns import meaning_of
from wheelover.formats.logs.fixes import sound_fixes
from wheelover.formats.logs.machinery import SPLIT_DEG, SPLIT_SHARE, Machinery, mean_of
from wheelover.formats.logs.sampling import channel_of, distinct_times, long_steps
from wheelover.formats.logs.units import RATE_UNITS, SPEED_UNITS, nearest_unit, no_unit
from wheelover.formats.logs.values import Reading, read_degrees, read_values
from wheelover.formats.tables.column import Column
from wheelover.formats.tables.reading import Table, read_table
from wheelover.formats.tables.times import is_clock, read_times
from wheelover.geodesy import sailed_m
from wheelover.limits import MAX_SPEED_KN
from wheelover.units import KNOT_MS, Array
from wheelover.wording import first_few

_TOP_SPEED_MS = MAX_SPEED_KN * KNOT_MS
# Each quantity's channel, its largest believable size, and names that give it a unit. Speeds are in m/s here.
_QUANTITIES = {
    "rudder": ("rudder_deg", 90.0, "rudder_deg or rudder_rad"),
    "heading": ("heading_deg", 1e6, "heading_deg or heading_rad"),
    "course": ("course_deg", 1e6, "cog_deg or cog_rad"),
    "wind from": ("wind_from_deg", 1e6, "wind_from_deg"),
    "north": ("north_m", 1e8, "north_m or north_ft"),
    "east": ("east_m", 1e8, "east_m or east_ft"),
    "rpm": ("rpm", 20_000.0, "rpm or rps"),
    "rate": ("rate_deg_s", 180.0, "rate_deg_s, rate_deg_min or rate_rad_s"),
    "ground speed": ("ground_speed_kn", _TOP_SPEED_MS, "sog_kn or sog_ms"),
    "speed": ("speed_kn", _TOP_SPEED_MS, "stw_kn or stw_ms (through the water), sog_kn (over the ground)"),
    "surge": ("surge_ms", _TOP_SPEED_MS, "surge_ms or surge_kn"),
    "sway": ("sway_ms", _TOP_SPEED_MS, "sway_ms or sway_kn"),
    "vx": ("vx", _TOP_SPEED_MS, "vx_ms or vx_kn"),
    "vy": ("vy", _TOP_SPEED_MS, "vy_ms or vy_kn"),
    "wind speed": ("wind_speed_kn", 2 * _TOP_SPEED_MS, "tws_kn or tws_ms"),
}
_DIRECTIONS = ("heading", "course", "wind from")
_MAX_SPAN_S = 1e9
# What may stand in brackets after a time, and says nothing of its unit.
_NO_UNIT = re.compile(r"(utc|gmt|lt|local|z|unix|epoch|posix|excel|gps)[-+\d: ]*", re.IGNORECASE)


def read_table_log(
    path: PathLike, columns: str | Sequence[str] | None = None, sheet: str | None = None
) -> tuple[Log, str | None]:
    """The log as written, and what it says of its rudder's sign: "port", "starboard", "sided" (P10, S10) or None."""
    table = read_table(path, sheet=sheet, record=True, suits=None if columns else _is_log)
    named, naming = named_columns(table, columns)
    chosen, choosing = choose_columns(named)
    builder = _Builder([table.understood], [*naming, *choosing])
    headers = ", ".join(repr(column.header[:40]) for column in named[:30] if column.header)
    cure = 'Rename it, as in --columns "Old name={}", or name every column in order.'
    if "time" not in chosen:
        raise InputError(f"{path} has no column of times among {headers or 'those named'}. {cure.format('t_s')}")
    builder.read(chosen, named)
    if not builder.channels.keys() - {"depth_m", "pitch"}:
        raise InputError(
            f"{path} has no column of heading, rudder, speed or position among {headers}. {cure.format('heading_deg')}"
        )
    if unused := [repr(column.header[:40]) for column in named if column.header and column not in builder.used]:
        builder.understood.append(f"Not used: {first_few(unused, 30)}.")
    start_s = min(channel.t_s[0] for channel in builder.channels.values())
    channels = {
        name: Channel(channel.t_s - start_s, channel.values) if start_s else channel
        for name in CHANNELS
        if (channel := builder.channels.get(name))
    }
    marks = frozenset().union(*(each.meaning.marks for each in builder.readings.get("rudder", ())))
    marks = marks.union(*(meaning.marks for _, meaning in chosen.get("pod", ())))
    sign = next((mark.lstrip("+") for mark in ("sided", "+port", "+starboard") if mark in marks), None)
    if sign is None and _is_busy_simulation(named, channels):
        sign = "starboard"
    return Log(Path(path).name, channels, builder.understood, table.warnings + builder.warnings, builder.magnetic), sign


def _is_busy_simulation(columns: list[Column], channels: dict[str, Channel]) -> bool:
    """Whether `simulate` wrote it, of a run in which the wind or her machinery may have turned her against her helm."""
    if not {"rudder_deg", "turned_deg", "surge_ms"} <= {column.header for column in columns}:
        return False
    by_pod = any(column.header == "pod_deg" for column in columns)
    return by_pod or "wind_speed_kn" in channels or not Controls(channels, 1.0).helm_only


def _is_log(table: Table) -> bool:
    found = {meaning.quantity for column in table.columns if (meaning := meaning_of(column.header))}
    return "time" in found and len(found - {"date", "depth", "pitch"}) > 1


class _Builder:
    """Turns the chosen columns into channels, in an order that lets each settle the units of those after it."""

    def __init__(self, understood: list[str], warnings: list[str]) -> None:
        self.understood, self.warnings = understood, warnings
        self.channels: dict[str, Channel] = {}
        self.readings: dict[str, list[Reading]] = {}
        self.used: set[Column] = set()
        self.t_s: Array = np.empty(0)
        self.magnetic = False
        self.speed_factor: float | None = None

    def read(self, chosen: dict[str, list[Named]], columns: list[Column]) -> None:
        for quantity in _QUANTITIES:
            if quantity in chosen:
                self.readings[quantity] = [read_values(*each) for each in chosen[quantity]]
        for pair in ({"north", "east"}, {"vx", "vy"}):
            if not pair <= self.readings.keys() or ("vx" in pair and "sway" in self.readings):
                self.readings = {name: each for name, each in self.readings.items() if name not in pair}
        places = [chosen[each][0][0] for each in ("latitude", "longitude") if each in chosen]
        places = places if len(places) == 2 else [column for column, _ in chosen.get("position", [])] * 2
        degrees = None
        if places and not ("north" in self.readings and self.readings["north"][0].meaning.unit):
            degrees = read_degrees(places[0], places[1], {column.number: column for column in columns})
            self.readings = {name: each for name, each in self.readings.items() if name not in ("north", "east")}
        self._times(chosen, [each.values for twins in self.readings.values() for each in twins] + list(degrees or ()))
        if degrees is not None:
            self._fixes(places, *degrees)
        machinery = Machinery(Log("", self.channels, self.understood, self.warnings), self.t_s, columns, self.used)
        machinery.read(chosen, "pod")
        for quantity, twins in self.readings.items():
            if not (quantity == "rudder" and "rudder_deg" in self.channels):  # or else her pods have given it
                self._channel(quantity, twins)
        machinery.read(chosen, "pitch", "bow thruster", "stern thruster", "depth")
        machinery.name_the_rest()
        if "north" in self.readings and {"north_m", "east_m"} <= self.channels.keys():
            north, east = self.channels["north_m"], self.channels["east_m"]
            self.channels["north_m"], self.channels["east_m"], jumps = sound_fixes(north, east, in_metres=True)
            self.warnings += jumps
        draft = Log("", self.channels, self.understood, self.warnings, self.magnetic)
        if "north" in self.readings and {"x", "х"} & set(self.readings["north"][0].meaning.name):
            place_axes(draft)
        resolve_velocities(draft)
        compare_channels(draft)

    def _times(self, chosen: dict[str, list[Named]], values: list[Array]) -> None:
        column, meaning = chosen["time"][0]
        dates = chosen["date"][0][0] if "date" in chosen else None
        if meaning.strange_unit and not is_clock(column) and not _NO_UNIT.fullmatch(meaning.strange_unit):
            raise no_unit(Reading(column, meaning, np.empty(0)), "t_s, t_ms or t_min")
        stamps, words = read_times(column, meaning.unit, dates)
        timed = ~np.isnan(stamps)
        if timed.sum() < 2 or not 1e-6 < np.ptp(stamps[timed]) < _MAX_SPAN_S:
            raise InputError(
                f"{column.source}: {column.label} must hold two or more different times, within 30 years of each "
                "other. Check that it is the time, and its unit."
            )
        self.used |= {column, dates} if dates and dates.label in words else {column}
        self.understood.append(f"Time: {column.label} ({words}).")
        if not timed.all():
            line = column.lines[timed.argmin()]
            self.warnings.append(f"Rows with no time were left out: {(~timed).sum()}, the first on line {line}.")
        self.t_s = stamps - stamps[timed][0]
        self.t_s[timed], repeats = distinct_times(self.t_s[timed], (each[timed] for each in values))
        self.understood += [repeats] if repeats else []
        distinct = np.unique(self.t_s[timed])
        if (gaps := np.diff(distinct)[long_steps(distinct)]).size:
            self.understood.append(f"Gaps in time: {gaps.size}, the longest {gaps.max():.4g} s.")

    def _sampled(self, values: Array) -> Channel:
        return channel_of(self.t_s, values)

    def _fixes(self, columns: list[Column], lat_deg: Array, lon_deg: Array) -> None:
        lat, lon = self._sampled(lat_deg), self._sampled(lon_deg)
        if lat.t_s.size:
            lat, lon, jumps = sound_fixes(lat, lon)
            self.warnings += jumps
            track = sailed_m(lat.values, lon.values)
            self.channels |= {"north_m": Channel(lat.t_s, track.real), "east_m": Channel(lat.t_s, track.imag)}
            self.used.update(columns)
            labels = " and ".join(dict.fromkeys(column.label for column in columns))
            self.understood.append(f"Position: {labels}, in metres from {lat.values[0]:.5f}, {lon.values[0]:.5f}.")

    def _channel(self, quantity: str, twins: list[Reading]) -> None:
        name, largest, _ = _QUANTITIES[quantity]
        twins = [each for each in twins if not np.isnan(each.values + self.t_s).all()]
        if not twins:
            return
        parts, notes = [], []
        for reading in twins:
            factor, note = self._unit(reading, quantity)
            reading.column.refuse_any(
                np.abs(reading.values) > largest / abs(factor),
                f"is too large for a {quantity}. Check the column's unit, or empty the cell if it marks a gap",
            )
            values = reading.values if factor == 1 else reading.values * factor
            parts.append(self._unbroken(reading, values) if quantity in _DIRECTIONS else self._sampled(values))
            notes += [note] if note and note not in notes else []
            self.used.add(reading.column)
        channel, marks = parts[0], twins[0].meaning.marks
        if len(parts) == 2:
            channel, note = self._joined(quantity, twins, parts)
            notes.append(note)
        self.channels[name] = Channel(channel.t_s, channel.values / KNOT_MS) if name.endswith("_kn") else channel
        notes += ["as ordered"] if "ordered" in marks and "actual" not in marks else []
        notes += ["by the sides written in it"] if "sided" in marks else []
        if quantity == "heading" and "magnetic" in marks:
            self.magnetic = True
            self.warnings.append("The heading is magnetic, so it cannot be set against positions or courses.")
        if quantity == "speed" and "water" not in marks and twins[0].column.header != "speed_kn":
            notes.append("if it is over the ground, name it SOG")
        labels = " and ".join(each.column.label for each in twins)
        words = CHANNELS.get(name, f"velocity {name}").capitalize()
        self.understood.append(f"{words}: {labels}" + (f" ({'; '.join(notes)})." if notes else "."))

    def _joined(self, quantity: str, twins: list[Reading], parts: list[Channel]) -> tuple[Channel, str]:
        port, starboard = (np.nan_to_num(each.values) for each in twins)
        one_sided = all((each >= 0).all() and each.any() for each in (port, starboard))
        t_s = np.union1d(parts[0].t_s, parts[1].t_s)
        apart = not (port * starboard).any() and not np.isnan(twins[0].values + twins[1].values).all()
        if quantity == "rudder" and one_sided and apart:
            sides = [np.where(np.isin(t_s, part.t_s), part.at(t_s), 0) for part in parts]
            return Channel(t_s, sides[1] - sides[0]), "one rudder, with a column for each side"
        mean, split = mean_of(parts)
        if quantity == "rudder":
            if split > SPLIT_DEG:
                self.warnings.append(f"The rudders are at times {split:.0f}° apart, which their mean hides.")
        elif not any("numbered" in each.meaning.marks for each in twins):
            self.channels.update(port_rpm=parts[0], starboard_rpm=parts[1])
            return mean, "each apart, and their mean"
        elif split > SPLIT_SHARE * max(np.abs(part.values).max() for part in parts):
            self.warnings.append(
                f"The shafts are at times {split:.0f} rpm apart, which their mean hides. To say which is which, "
                "name them port_rpm and starboard_rpm with --columns."
            )
        return mean, "the mean of the two"

    def _unbroken(self, reading: Reading, values: Array) -> Channel:
        rows = np.flatnonzero(~np.isnan(values + self.t_s))
        beyond = np.abs(values[rows]) > 360.5
        jumps = (np.abs(np.diff(values[rows])) > 90) & (beyond[1:] | beyond[:-1])
        jumps &= np.abs(np.diff(values[rows])) > 10 * np.diff(self.t_s[rows])
        if jumps.any():
            place = int(jumps.argmax())
            raise reading.column.error(
                rows[place + beyond[place + 1]], "is not a direction. Correct it, or empty the cell if it marks a gap"
            )
        channel = self._sampled(values)
        return channel if beyond.any() else Channel(channel.t_s, np.unwrap(channel.values, period=360))

    def _unit(self, reading: Reading, quantity: str) -> tuple[float, str]:
        """What to multiply a column by, and words for any part of that which its header did not say."""
        meaning, examples = reading.meaning, _QUANTITIES[quantity][2]
        if meaning.strange_unit or (meaning.unit is None and quantity == "rpm" and meaning.name in ("rev", "revs")):
            raise no_unit(reading, examples)
        if isinstance(meaning.unit, float):
            return meaning.unit, ""
        if quantity in (*_DIRECTIONS, "rudder"):
            if quantity in ("heading", "rudder"):
                rudders = self.readings.get("rudder", [])
                log_units.check_degrees(reading, any(each.meaning.unit in (None, 1.0) for each in rudders))
            return 1.0, "taken as degrees"
        if quantity in ("north", "east"):
            return 1.0, "taken as metres"
        if quantity == "rpm":
            if np.nanmax(np.abs(reading.values)) < 30:
                raise no_unit(reading, examples, "its values could be by the minute or by the second")
            return 1.0, "taken as rpm"
        reading.column.refuse_any(np.abs(reading.values) > 1e9, "is too large. Correct it, or leave the cell empty")
        if quantity != "rate":
            return self._speed_unit(reading, quantity)
        heading = self.channels.get("heading_deg")
        ratio = log_units.rate_ratio(self._sampled(reading.values), heading) if heading else None
        unit = nearest_unit(ratio, RATE_UNITS, 0.3)
        if unit is None:
            raise no_unit(reading, examples)
        return RATE_UNITS[unit], f"{unit}, as the heading's change shows"

    def _speed_unit(self, reading: Reading, quantity: str) -> tuple[float, str]:
        if quantity in ("sway", "vy") and self.speed_factor:
            return self.speed_factor, "in the same unit"
        values = reading.values
        if quantity == "vx":
            values = np.hypot(values, np.clip(self.readings["vy"][0].values, -1e9, 1e9))
        speed, ratio, witness = self._sampled(values), None, "the positions show"
        if quantity != "sway" and speed.t_s.size:
            if "north_m" in self.channels and "east_m" in self.channels:
                ratio = log_units.speed_ratio(speed, self.channels["north_m"], self.channels["east_m"])
            elif (ground := self.channels.get("ground_speed_kn")) and speed.values.any():
                ratio = KNOT_MS * np.abs(ground.at(speed.t_s)).sum() / np.abs(speed.values).sum()
                witness = "the speed over the ground shows"
        if unit := nearest_unit(ratio, SPEED_UNITS, 0.2):
            self.speed_factor = SPEED_UNITS[unit] if quantity in ("surge", "vx") else None
            return SPEED_UNITS[unit], f"{unit}, as {witness}"
        if reading.meaning.name in ("sog", "stw"):
            return KNOT_MS, "taken as knots, as instruments give it"
        raise no_unit(reading, _QUANTITIES[quantity][2])
