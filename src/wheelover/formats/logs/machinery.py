"""A table's pitch, thrusters, pods and depth, and warnings for every control in it that is not used."""

import re
from collections.abc import Collection
from dataclasses import dataclass

import numpy as np

from wheelover.errors import InputError
from wheelover.fitting.log import CHANNELS, Channel, Log
from wheelover.formats.logs.column_choice import Named
from wheelover.formats.logs.columns import meaning_of, words_of
from wheelover.formats.logs.sampling import channel_of
from wheelover.formats.logs.values import Reading, read_values
from wheelover.formats.tables.column import Column
from wheelover.units import Array, wrap_180
from wheelover.wording import first_few

# Twins may be this far apart before their mean hides anything: rudders, and revolutions or pitch as a share.
SPLIT_DEG, SPLIT_SHARE = 5.0, 0.1
_SHARES = {"pitch": "pitch", "bow thruster": "bow_thruster", "stern thruster": "stern_thruster"}
# An instrument may read a little over its full scale.
_OVER_RANGE = 1.1
# With no unit, a pitch whose greatest is above one and under this is more likely her attitude than a percentage.
_ATTITUDE_DEG = 15.0
_ATTITUDE = re.compile(r"\b(roll|heave|heel|крен)\b")
_CONTROL = re.compile(
    r"thruster|подрул|підрул|\b(azi)?pods?\b|\b(cpp|telegraph|throttle|lever|tugs?|towline|waterjet|rudder|rpm|телеграф)\b"
    r"|\b(prop|propeller|blade|screw)\b.*\bpitch\b|\bpitch\b.*\b(prop|propeller|blade|screw)\b"
)
_WAVES = re.compile(r"\b(waves?|swell|hs|sea state|волнение|хвилювання)\b")
# What `simulate` writes of the forces and the plant's loads, which follow from the controls.
_EFFECT = re.compile(r"thrusters_k[wj]|\w+_(n|n_m|pu)")


@dataclass
class Machinery:
    """Adds channels to a `log` that is being built. `t_s` is each row's time, and `used` the columns accounted for."""

    log: Log
    t_s: Array
    columns: list[Column]
    used: set[Column]

    def read(self, chosen: dict[str, list[Named]], *quantities: str) -> None:
        """Add those quantities. A column that cannot be read is named, and the rest of the log is still good."""
        for quantity in quantities:
            twins = chosen.get(quantity, [])
            if not twins or (quantity == "pitch" and self._is_attitude(twins[0])):
                continue
            try:
                readings = [read_values(*each) for each in twins]
                if any(np.isnan(each.values + self.t_s).all() for each in readings):
                    continue
                if quantity == "pod":
                    self._pods(readings, chosen.get("rudder", []))
                elif quantity == "depth":
                    self._depth(readings[0])
                else:
                    self._share(_SHARES[quantity], readings)
            except InputError as error:
                self.log.warnings.append(f"The {quantity} in {_labels(twins)} was not used: {error.message}")
            self.used.update(column for column, _ in twins)

    def _is_attitude(self, pitch: Named) -> bool:
        """Whether a column called pitch, and not said to be the propeller's, is the ship's."""
        column, meaning = pitch
        if meaning.unit or meaning.name != "pitch" or meaning.marks & {"shaft", "port", "starboard", "ordered"}:
            return False
        headers = (" ".join(words_of(each.header[:200])) for each in self.columns)
        angle = meaning.strange_unit or "angle" in column.header.casefold()
        return bool(angle) or any(_ATTITUDE.search(each) for each in headers)

    def _share(self, name: str, twins: list[Reading]) -> None:
        parts, units = zip(*(self._as_share(name, each) for each in twins), strict=True)
        self.log.channels[name], apart = mean_of(parts)
        notes = [*dict.fromkeys(units), *["the mean of the two"] * (len(twins) > 1)]
        labels = " and ".join(each.column.label for each in twins)
        self.log.understood.append(f"{CHANNELS[name].capitalize()}: {labels} ({'; '.join(notes)}).")
        if apart > SPLIT_SHARE and name == "pitch":
            self.log.warnings.append(f"The pitches are at times {100 * apart:.0f} % apart, which their mean hides.")

    def _as_share(self, name: str, reading: Reading) -> tuple[Channel, str]:
        meaning, channel = reading.meaning, channel_of(self.t_s, reading.values)
        most, cure = float(np.abs(channel.values).max()), "Give it in per cent or as a share of full."
        if meaning.strange_unit:
            raise InputError(f"its unit, {meaning.strange_unit!r}, is not known. {cure}")
        if name == "pitch" and meaning.name == "pitch" and not meaning.unit and not meaning.marks:
            swings = np.count_nonzero(channel.values[1:] * channel.values[:-1] < 0)
            if _OVER_RANGE < most < _ATTITUDE_DEG or swings > max(4, 0.02 * len(channel.t_s)):
                raise InputError("it looks like the ship's attitude. If it is not, name it propeller_pitch.")
        factor = meaning.unit if isinstance(meaning.unit, float) else 1.0 if most <= _OVER_RANGE else 0.01
        if most * factor > _OVER_RANGE:
            raise InputError(f"it reaches {most:g}, which is more than full. {cure}")
        sign = -1 if "+port" in meaning.marks else 1
        unit = ("" if meaning.unit else "taken as ") + ("a share of full" if factor == 1 else "per cent")
        return Channel(channel.t_s, np.clip(sign * factor * channel.values, -1, 1)), unit

    def _pods(self, twins: list[Reading], rudders: list[Named]) -> None:
        """The pods' angles, whose mean stands for the rudder."""
        parts = [self._pod(each) for each in twins]
        channels = self.log.channels
        channels["rudder_deg"] = mean_of(parts)[0]
        if len(parts) == 2:
            channels.update(port_pod_deg=parts[0], starboard_pod_deg=parts[1])
        labels = " and ".join(each.column.label for each in twins)
        self.log.understood.append(f"Pods: {labels} ({'their mean' if twins[1:] else 'it'} is the rudder angle).")
        for column, meaning in rudders:
            rudder = channel_of(self.t_s, read_values(column, meaning).values)
            misses = (wrap_180(each.at(rudder.t_s) - rudder.values) for each in (*parts, mean_of(parts)[0]))
            if all(np.abs(each).max(initial=0) > SPLIT_DEG for each in misses):
                self.log.warnings.append(f"The rudder in {column.label} was not used: she is steered by her pods.")

    def _pod(self, reading: Reading) -> Channel:
        unit = reading.meaning.unit
        channel = channel_of(self.t_s, reading.values * (unit if isinstance(unit, float) else 1.0))
        if reading.meaning.strange_unit or np.abs(channel.values).max() > 720:
            raise InputError("it is not an angle. Give it in degrees, and empty any cell that marks a gap.")
        angles = np.unwrap(channel.values, period=360)
        return Channel(channel.t_s, angles - 360 * round(angles[0] / 360))

    def _depth(self, reading: Reading) -> None:
        meaning = reading.meaning
        if meaning.strange_unit or ("water" not in meaning.marks and reading.column.header != "depth_m"):
            raise InputError("it may be under the keel. If it is the whole depth in metres, name it depth_m.")
        depth_m = reading.values * (meaning.unit if isinstance(meaning.unit, float) else 1.0)
        # A sounder that has lost the bottom writes zero.
        channel = channel_of(self.t_s, np.where(depth_m > 0, np.minimum(depth_m, 11_000.0), np.nan))
        if not channel.t_s.size:
            raise InputError("it is never above zero.")
        self.log.channels["depth_m"] = channel
        self.log.understood.append(
            f"Depth of water: {reading.column.label}{' (taken as metres)' * (not meaning.unit)}."
        )

    def name_the_rest(self) -> None:
        """Warn of what acted on her, by the look of a column's name, and is in no channel."""
        controls, waves = [], []
        for column in self.columns:
            if column in self.used or _EFFECT.fullmatch(column.header):
                continue
            words = " ".join(words_of(column.header[:200]))
            if column.header == "sets_on_line" and len(set(column.cells())) > 1:
                self.log.warnings.append("A generator set is lost or started (sets_on_line), which is not replayed.")
            elif _WAVES.search(words) and _is_worked(column):
                waves.append(column.label)
            elif _CONTROL.search(words) and not meaning_of(column.header) and _is_worked(column):
                controls.append(column.label)
        if waves:
            self.log.warnings.append(f"The waves in {first_few(waves, 6)} were not used: a log is flown in a calm sea.")
        if controls:
            self.log.warnings.append(
                f"What looks like a control was not used: {first_few(controls, 6)}. If it moved her, name it with "
                "--columns as rpm, port_rpm, pitch, bow_thruster, stern_thruster, port_pod_deg or the like."
            )


def mean_of(parts: Collection[Channel]) -> tuple[Channel, float]:
    """The mean of twins, and how far apart they get for long."""
    t_s = np.unique(np.concatenate([each.t_s for each in parts]))
    values = np.array([each.at(t_s) for each in parts])
    return Channel(t_s, values.mean(axis=0)), float(np.percentile(np.ptp(values, axis=0), 98))


def _is_worked(column: Column) -> bool:
    return any(text.casefold().strip("0.,-+ %") not in ("", "off", "nan") for text in set(column.cells()))


def _labels(twins: list[Named]) -> str:
    return " and ".join(column.label for column, _ in twins)
