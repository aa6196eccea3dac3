"""Turning the chosen instruments' readings into a log's channels."""

from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from wheelover.fitting.log import CHANNELS, Channel
from wheelover.formats.logs.fixes import sound_fixes
from wheelover.formats.nmea.screws import ahead_positive
from wheelover.formats.nmea.sources import Source, Sources
from wheelover.geodesy import sailed_m
from wheelover.units import KNOT_MS, Array, Points

# One reading is combined with another only within this time of it.
NEAR_S = 10.0
_SPLIT_RUDDERS_DEG = 5.0
_SPLIT_SHAFTS = 0.2
_SPLIT_PITCHES = 10.0


class Channels:
    """The channels that a file's instruments give, by the file's own clock, and an account of them."""

    def __init__(self, sources: Sources) -> None:
        self.found: dict[str, Channel] = {}
        self.understood: list[str] = []
        self.warnings: list[str] = []
        self.magnetic = False
        self._sources = sources
        self._variation = sources.choose("variation")
        self._add_heading()
        self._add_plain("rate_deg_s", "rate")
        self._add_rudder()
        self._add_plain("speed_kn", "water speed")
        self._add_water_velocity()
        self._add_plain("ground_speed_kn", "ground speed")
        self._add_course()
        self._add_position()
        self._add_revolutions()
        self._add_thrusters()
        self._add_wind()
        self.found = {name: self.found[name] for name in CHANNELS if name in self.found}

    def _add(self, source: Source, how: str = "", label: str = "", **channels: Channel) -> None:
        name, first = next(iter(channels.items()))
        if len(first.t_s):
            self.found |= channels
            others = f" Not used: {', '.join(source.passed_over)}." if source.passed_over else ""
            label = (label or CHANNELS[name]).capitalize()
            self.understood.append(f"{label}: {source.name}{how}; {len(first.t_s):,} readings.{others}")

    def _add_plain(self, name: str, quantity: str) -> None:
        if source := self._sources.choose(quantity):
            self._add(source, "", "", **{name: source.channels[0]})

    def _true(self, source: Source) -> tuple[Channel, str]:
        """A source's direction, unbroken and with any variation applied, and words for what was done."""
        t_s, angle_deg = source.channels[0].t_s, source.channels[0].values
        if not (source.quantity.startswith("magnetic") and self._variation):
            return _unbroken(t_s, angle_deg), ""
        variation = self._variation.channels[0]
        if not variation.values.any():
            self.warnings.append(
                f"{self._variation.name} gives a variation of exactly 0°. If it was never set, directions are magnetic."
            )
        mean_deg = variation.values.mean()
        words = f"{abs(mean_deg):.1f}° {'W' if mean_deg < 0 else 'E'}"
        how = f", magnetic, made true by the variation in {self._variation.name} ({words})"
        return _unbroken(t_s, angle_deg + variation.at(t_s)), how

    def _true_heading(self) -> Channel | None:
        return None if self.magnetic else self.found.get("heading_deg")

    def _add_heading(self) -> None:
        if source := self._sources.choose("heading", "magnetic heading"):
            heading, how = self._true(source)
            self.magnetic = source.quantity != "heading" and not self._variation
            self._add(source, how or (", magnetic" if self.magnetic else ", true"), heading_deg=heading)
            if self.magnetic:
                self.warnings.append(
                    "The heading is magnetic and no variation is logged, so it cannot be set against positions or "
                    "courses. Record HDT, or the variation in HDG or RMC."
                )

    def _add_rudder(self) -> None:
        if source := self._sources.choose("rudder"):
            rudder, apart_deg = _mean(source)
            self._add(source, ", the mean of twin rudders" if len(source.parts) > 1 else "", rudder_deg=rudder)
            if apart_deg > _SPLIT_RUDDERS_DEG:
                self.warnings.append(f"The rudders are at times {apart_deg:.0f}° apart, which their mean hides.")

    def _add_revolutions(self) -> None:
        if source := self._sources.choose("shaft", "engine"):
            ahead = {part: ahead_positive(rpm, pitch, self._headway()) for part, (rpm, pitch) in source.parts.items()}
            rpm, apart = _mean(replace(source, parts={part: [each] for part, (each, _) in ahead.items()}))
            which = f"the mean of {source.quantity}s" if len(source.parts) > 1 else source.quantity
            left = "".join(
                f"; {part} is negative ahead, and was reversed" for part, (_, turned) in ahead.items() if turned
            )
            self._add(source, f", {which} {' and '.join(source.parts)}{left}", rpm=rpm)
            sides = self._add_sides(source, {part: each for part, (each, _) in ahead.items()})
            if not sides and apart > _SPLIT_SHAFTS * np.abs(rpm.values).max():
                self.warnings.append(
                    f"The {source.quantity}s are at times {apart:.0f} rpm apart, which their mean hides."
                )
            self._add_pitch(source)

    def _add_sides(self, source: Source, shafts: dict[str, Channel]) -> bool:
        """Each of two shafts by itself, if they are numbered as the standard has it: odd to starboard, even to port."""
        sides = {"starboard" if int(part) % 2 else "port": part for part in shafts if int(part)}
        if len(shafts) != 2 or len(sides) != 2:
            return False
        for side, part in sides.items():
            how = f", {source.quantity} {part}"
            self._add(replace(source, passed_over=[]), how, "", **{f"{side}_rpm": shafts[part]})
        return True

    def _add_pitch(self, source: Source) -> None:
        """A fixed screw's pitch is sent as nothing, zero or full, so only one that is ever between is a channel."""
        pitches = {part: [pitch] for part, (_, pitch) in source.parts.items()}
        if any((pitch.values % 100).any() for (pitch,) in pitches.values()):
            mean, apart = _mean(replace(source, parts=pitches))
            self._add(replace(source, passed_over=[]), pitch=Channel(mean.t_s, np.clip(mean.values / 100, -1, 1)))
            if apart > _SPLIT_PITCHES:
                self.warnings.append(f"The pitches are at times {apart:.0f} % apart, which their mean hides.")

    def _add_thrusters(self) -> None:
        for end in ("bow", "stern"):
            if source := self._sources.choose(f"{end} thruster", f"ordered {end} thruster"):
                how = f", {'the mean of numbers' if len(source.parts) > 1 else 'number'} {' and '.join(source.parts)}"
                how += ", as ordered" * source.quantity.startswith("ordered")
                self._add(source, how, "", **{f"{end}_thruster": _mean(source)[0]})
        if source := self._sources.choose("other thruster"):
            self.warnings.append(
                f"Thruster {' and '.join(source.parts)} in {source.name} was not used where it gives an azimuth, or "
                "no percentage of its pitch or revolutions."
            )

    def _headway(self) -> Channel | None:
        """Her speed ahead in knots, negative with sternway."""
        ground, course, heading = (self.found.get(name) for name in ("ground_speed_kn", "course_deg", "heading_deg"))
        if "speed_kn" in self.found or not (ground and course and heading):
            return self.found.get("speed_kn", ground)
        drift = np.radians(course.at(ground.t_s) - heading.at(ground.t_s))
        return Channel(ground.t_s, ground.values * np.cos(drift))

    def _add_water_velocity(self) -> None:
        if source := self._sources.choose("water velocity"):
            surge, sway = (Channel(each.t_s, each.values * KNOT_MS) for each in source.channels)
            self._add(source, label="speed ahead and sideways through the water", surge_ms=surge, sway_ms=sway)

    def _add_course(self) -> None:
        heading = self._true_heading()
        usable = {"course": True, "magnetic course": self._variation, "ground velocity": heading}
        if not (source := self._sources.choose(*(quantity for quantity, can in usable.items() if can))):
            return
        if heading and source.quantity == "ground velocity":
            ahead, across = source.channels
            near = _near(heading, ahead.t_s)
            course_deg = heading.at(ahead.t_s) + np.degrees(np.arctan2(across.values, ahead.values))
            self._add(source, " with the heading", course_deg=_unbroken(ahead.t_s[near], course_deg[near]))
        else:
            course, how = self._true(source)
            self._add(source, how, course_deg=course)

    def _add_position(self) -> None:
        if source := self._sources.choose("position"):
            lat, lon, jumps = sound_fixes(source.channels[0], source.channels[1])
            self.warnings += jumps
            sailed = sailed_m(lat.values, lon.values)
            how = f", as metres from latitude {lat.values[0]:.5f}°, longitude {lon.values[0]:.5f}°"
            north, east = Channel(lat.t_s, sailed.real.copy()), Channel(lat.t_s, sailed.imag.copy())
            self._add(source, how, "position", north_m=north, east_m=east)

    def _add_wind(self) -> None:
        heading = self._true_heading()
        over_ground = "ground_speed_kn" in self.found and "course_deg" in self.found
        usable = {
            "wind": True,
            "magnetic wind": self._variation,
            "apparent wind": heading and (over_ground or "speed_kn" in self.found),
            "theoretical wind": heading,
        }
        if source := self._sources.choose(*(quantity for quantity, can in usable.items() if can)):
            if heading and source.quantity in ("apparent wind", "theoretical wind"):
                direction, speed, how = self._wind_off_the_bow(source, heading, over_ground)
            else:
                (direction, how), speed = self._true(source), source.channels[1]
            self._add(source, how, "true wind", wind_from_deg=direction, wind_speed_kn=speed)
        if "wind_from_deg" not in self.found and any(map(self._sources.has, usable)):
            self.warnings.append(
                "The wind was left out: to make it true needs a true heading and the ship's speed at the same time, "
                "or the variation if it is magnetic."
            )

    def _wind_off_the_bow(self, source: Source, heading: Channel, over_ground: bool) -> tuple[Channel, Channel, str]:
        angle, speed = source.channels
        t_s = angle.t_s
        wind = _vectors(speed.values, heading.at(t_s) + angle.values)
        near = _near(heading, t_s)
        how = ", turned by the heading"
        if source.quantity == "apparent wind":
            way = self.found["ground_speed_kn" if over_ground else "speed_kn"]
            course = self.found["course_deg"] if over_ground else heading
            wind = wind - _vectors(way.at(t_s), course.at(t_s))
            near &= _near(way, t_s) & (_near(course, t_s) | (way.at(t_s) == 0))
            how = f", apparent, less the ship's motion {'over the ground' if over_ground else 'through the water'}"
        return _unbroken(t_s[near], np.angle(wind[near], deg=True)), Channel(t_s[near], np.abs(wind[near])), how


def _vectors(size: Array, bearing_deg: Array) -> Points:
    return np.asarray(size * np.exp(1j * np.radians(bearing_deg)), dtype=complex)


def _unbroken(t_s: Array, angle_deg: Array) -> Channel:
    return Channel(t_s, np.unwrap(angle_deg % 360, period=360))


def _near(channel: Channel, t_s: Array) -> NDArray[np.bool_]:
    """Which of those times have one of the channel's samples near them."""
    return np.searchsorted(channel.t_s, t_s + NEAR_S) > np.searchsorted(channel.t_s, t_s - NEAR_S)


def _mean(source: Source) -> tuple[Channel, float]:
    """The mean of the parts then heard, at the times of the most frequent, and how far apart they get for long."""
    parts = [channels[0] for channels in source.parts.values()]
    t_s = max((part.t_s for part in parts), key=len)
    values = np.array([np.where(_near(part, t_s), part.at(t_s), np.nan) for part in parts])
    apart = np.nanmax(values, axis=0) - np.nanmin(values, axis=0)
    return Channel(t_s, np.nanmean(values, axis=0)), float(np.percentile(apart, 98))
