"""Own ship and her targets from NMEA, kept up to date a line at a time."""

import math
import re
from collections import Counter, deque
from dataclasses import replace
from typing import Any

from wheelover.errors import InputError
from wheelover.formats.nmea import radar
from wheelover.formats.nmea.ais import AisDecoder, AisReport
from wheelover.formats.nmea.clock import Clock, Tick
from wheelover.formats.nmea.own_ship import OWN_STALE_S, OwnSensors, velocity_of
from wheelover.formats.nmea.scanner import MAX_LINE_CHARACTERS, Scanner, Sentence
from wheelover.formats.nmea.sighting import Key, Sighting
from wheelover.formats.situation import Situation
from wheelover.limits import MAX_TARGETS
from wheelover.traffic.motion import motion_of
from wheelover.traffic.own_motion import OwnHistory
from wheelover.traffic.picture import TWO_PLACES, Picture
from wheelover.traffic.places import moved, step_m
from wheelover.traffic.tracks import JUMP, USED, Fix, VesselTrack
from wheelover.units import DAY_S, KNOT_MS, bearing_of, direction

# A report is stale after several of its class's reporting intervals.
STALE_S = {"class A": 180.0, "class B or slow": 600.0, "radar": 60.0}
_FORGOTTEN_S = 7200.0
# A UTC second further behind the feed's clock than this is taken as ahead of it instead.
_LATEST_S = 45.0
# Own ship's AIS is never further than this from her receiver.
_ABOARD_M = 500.0
_UNREADABLE = "unreadable"
_OF_TRAFFIC = re.compile(r"[$!]\w\w(?:VDM|TTM|TLL|TTD),")
# An AIS's alarms for each of its two receivers, and for a general failure.
_DEAF_ALARMS = ("003", "004", "006")


class TrafficTracker:
    """The track of every ship. `own_mmsi` makes one of the AIS ships own ship, as in a log from ashore."""

    def __init__(self, own_mmsi: int | None = None) -> None:
        self.own_mmsi = own_mmsi
        self.now_s: float | None = None
        self.first_s: float | None = None
        self.tracks: dict[Key, VesselTrack] = {}
        self._scanner, self._clock, self._sensors = Scanner(), Clock(), OwnSensors()
        self._ais, self._radar = AisDecoder(), radar.RadarDecoder()
        self._history: OwnHistory | None = None
        self._details: dict[Key, AisReport] = {}
        self._not_ships: dict[Key, str] = {}
        # When each was last heard with no place, and for how long that counts.
        self._unplaced: dict[Key, tuple[float | None, float]] = {}
        # For each number, its reports as own ship's less half of those as another's.
        self._sent: dict[Key, float] = {}
        self._reports: Counter[str] = Counter()
        # Lines that are of traffic, and those of them that could not be read.
        self._heard = self._lost = 0
        self._alarms: set[str] = set()
        self._steps_s: deque[float] = deque(maxlen=30)
        self._swept_s, self._days_apart = -math.inf, 0

    def feed(self, line: str, now_s: float | None = None, until_s: float = math.inf) -> bool:
        """Take one line, at the time `now_s` or else by the stream's own clocks. False once they pass `until_s`."""
        sentences = self._scanner.scan(line)
        if _OF_TRAFFIC.search(line, 0, MAX_LINE_CHARACTERS):
            self._heard, self._lost = self._heard + 1, self._lost + (not sentences)
        for sentence in sentences:
            _, tick = self._clock.read(sentence)
            shown_s = self._on_one_date(self._clock.now_s) if now_s is None else now_s
            if shown_s is not None:
                if shown_s > until_s:
                    return False
                if self.now_s is not None and 0 < shown_s - self.now_s < 60:
                    self._steps_s.append(shown_s - self.now_s)
                # Stamps from several receivers jitter, but a long step back is another clock taking over.
                self.now_s = shown_s if self.now_s is None or not 0 < self.now_s - shown_s < 60 else self.now_s
                self.first_s = shown_s if self.first_s is None else self.first_s
                self._forget(self.now_s)
            try:
                self._take(sentence, tick, by_stream=now_s is None)
            except ValueError:
                self._reports[_UNREADABLE] += sentence.kind in radar.KINDS
            except (IndexError, KeyError):
                continue
        return True

    def _on_one_date(self, shown_s: float | None) -> float | None:
        """A step of whole days is a receiver with the wrong date, as after its week number rolls over."""
        if shown_s is None or self.now_s is None:
            return shown_s
        days = round((shown_s - self.now_s) / DAY_S)
        if days and abs(shown_s - days * DAY_S - self.now_s) < 60:
            self._days_apart = abs(days)
            return shown_s - days * DAY_S
        return shown_s

    def _forget(self, now_s: float) -> None:
        if abs(now_s - self._swept_s) > _FORGOTTEN_S / 10:
            self._swept_s = now_s
            self.tracks = {
                key: each for key, each in self.tracks.items() if self._age_s(each.latest.t_s, now_s) < _FORGOTTEN_S
            }

    def _age_s(self, t_s: float | None, at_s: float) -> float:
        return abs(at_s - (t_s if t_s is not None else at_s if self.first_s is None else self.first_s))

    def _take(self, sentence: Sentence, tick: Tick | None, by_stream: bool) -> None:
        if sentence.kind in ("VDM", "VDO"):
            if report := self._ais.read(sentence):
                self._take_ais(report, sentence.kind == "VDO", self.now_s if by_stream else self._clock.now_s)
        elif sentence.kind in radar.KINDS:
            for echo in self._radar.read(sentence):
                self._take_radar((sentence.station or sentence.fields[0][:2], echo.number), echo)
        elif sentence.fields[0] == "AIALR" and sentence.fields[2].zfill(3) in _DEAF_ALARMS:
            (self._alarms.add if sentence.fields[3] == "A" else self._alarms.discard)(sentence.fields[2].zfill(3))
        elif self.own_mmsi is None:
            # Only the leading clock's own sentences can be known to come out of order.
            leads = by_stream and tick is not None and tick.t_s == self._clock.now_s
            late_s = ((self.now_s or 0.0) - tick.t_s) % DAY_S if tick and leads else 0.0
            before = None if by_stream else dict(self._sensors.readings)
            if outcome := self._sensors.take(sentence, self.now_s, late_s if late_s < 60 else 0.0):
                self._reports[outcome] += 1
            if before is not None:
                self._remember(sentence, before)

    def _remember(self, sentence: Sentence, before: dict[str, Any]) -> None:
        """Keep what a live sentence has just said of own ship."""
        self._history = self._history or OwnHistory()
        for quantity, reading in self._sensors.readings.items():
            if reading is not before.get(quantity):
                shaft = sentence.fields[2] if quantity == "shaft" else ""
                self._history.take(quantity, self.now_s or 0.0, reading[1], shaft)

    def _add(self, key: Key, fix: Fix) -> None:
        track = self.tracks.get(key)
        self._reports[track.take(fix) if track else USED] += 1
        self._unplaced.pop(key, None)
        _keep(self.tracks, key, track or VesselTrack(fix))

    def _take_ais(self, report: AisReport, sent: bool, utc_s: float | None) -> None:
        key = report.mmsi
        if report.not_ship:
            self._reports["not ships"] += 1
            _keep(self._not_ships, key, report.not_ship)
            return
        # An aid to navigation, whose number begins 99, also sends its own reports as VDO.
        if (sent or key in self._sent) and key // 10**7 != 99:
            heard = key in self.tracks and key not in self._sent and self.tracks[key].runs[0].count
            _keep(self._sent, key, self._sent.get(key, -heard / 2) + (1 if sent else -0.5))
        if report.name or report.ends_m:
            known = self._details.get(key, report)
            _keep(
                self._details, key, replace(known, name=report.name or known.name, ends_m=report.ends_m or known.ends_m)
            )
        stale_s = STALE_S["class B or slow" if report.class_b or (report.speed_kn or 0.0) < 3 else "class A"]
        if report.place:
            velocity, late_s = velocity_of(report.course_deg, report.speed_kn), self._late_s(report, utc_s)
            self._add(key, Fix(self.now_s, report.place, velocity, stale_s, late_s, report.long_range, report))
        elif report.positional:
            self._reports["with no place"] += 1
            _keep(self._unplaced, key, (self.now_s, stale_s))
        else:
            self._reports["of names and sizes"] += 1

    def _late_s(self, report: AisReport, utc_s: float | None) -> float:
        """How long ago her fix was, by its UTC second. A second that stays the same while she moves is not believed."""
        before = self.tracks[report.mmsi].latest if report.mmsi in self.tracks else None
        if utc_s is None or report.second >= 60:
            return 0.0
        late_s = (utc_s - report.second) % 60
        if before and getattr(before.about, "second", None) == report.second and before.place != report.place:
            return 0.0
        return late_s if late_s <= _LATEST_S else 0.0

    def _take_radar(self, key: Key, echo: radar.Echo) -> None:
        if echo.lost:
            # She is still there. Her track ages like any other.
            self._reports["of lost radar targets"] += 1
            return
        place, velocity, own, at_s = echo.place, echo.velocity_ms, self._own_fix(), self.now_s or 0.0
        heading_deg = self.own_readings(at_s, OWN_STALE_S).get("heading") if echo.off_the_bow else 0.0
        if echo.offset_m is not None and own and heading_deg is not None:
            run_m = (own.velocity_ms or 0j) * self._age_s(own.t_s, at_s)
            place = moved(own.place, run_m + echo.offset_m * direction(heading_deg))
        if velocity is not None and echo.relative:
            velocity = velocity + own.velocity_ms if own and own.velocity_ms is not None else None
        if place is None:
            self._reports["with no place"] += 1
            _keep(self._unplaced, key, (self.now_s, STALE_S["radar"]))
        else:
            self._add(key, Fix(self.now_s, place, velocity, STALE_S["radar"], coarse=bool(echo.place), about=echo))

    def _own_numbers(self) -> list[Key]:
        """The AIS numbers that are own ship's: mostly sent as hers, and where her receiver says that she is."""
        if self.own_mmsi is not None:
            return [self.own_mmsi]
        received = self._sensors.track and self._sensors.track.believed()[0].last

        def aboard(key: Key) -> bool:
            if not received or key not in self.tracks:
                return True
            sent = self.tracks[key].believed()[0].last
            apart_s = abs((sent.t_s or 0.0) - (received.t_s or 0.0)) if sent.t_s and received.t_s else 0.0
            return abs(step_m(received.place, sent.place)) < _ABOARD_M + 20 * apart_s

        return [key for key, votes in self._sent.items() if votes > 0 and aboard(key)]

    def _own_fix(self) -> Fix | None:
        """Own ship by her receivers, or by her AIS if that has the fresher fix by some margin."""
        heard = [self.tracks[each].believed()[0].last for each in self._own_numbers() if each in self.tracks]
        by_ais = heard[0] if len(heard) == 1 else None
        if by_ais and by_ais.velocity_ms is None and isinstance(said := by_ais.about, AisReport):
            by_ais = replace(by_ais, velocity_ms=velocity_of(said.heading_deg, said.speed_kn))
        received = self._sensors.fix() if self.own_mmsi is None else None
        if received is None or (by_ais and (by_ais.t_s or 0) > (received.t_s or 0) + OWN_STALE_S):
            return by_ais
        return (
            replace(received, velocity_ms=by_ais.velocity_ms) if received.velocity_ms is None and by_ais else received
        )

    def own_age_s(self, at_s: float) -> float | None:
        """How old own ship's last fix is, or None if there is none."""
        own = self._own_fix()
        return self._age_s(own.t_s, at_s) if own else None

    def own_place(self) -> tuple[float, float] | None:
        """Own ship's last fix as it was given, not carried forward."""
        own = self._own_fix()
        return own.place if own else None

    def own_velocity_age_s(self, at_s: float) -> float:
        """How old her receiver's speed is. It may stop while the fixes go on. Zero if her AIS gives it instead."""
        t_s, own = self._sensors.readings.get("ground speed", (at_s,))[0], self._own_fix()
        return self._age_s(t_s, at_s) if own and not isinstance(own.about, AisReport) else 0.0

    def own_readings(self, at_s: float, within_s: float) -> dict[str, float]:
        """Each fresh quantity's first value. Her heading may come from her compass and the variation, or her AIS."""
        readings = self._sensors.readings.items()
        fresh = {name: values[0] for name, (t_s, values) in readings if self._age_s(t_s, at_s) <= within_s}
        if "magnetic heading" in fresh and "variation" in fresh:
            fresh.setdefault("heading", (fresh["magnetic heading"] + fresh["variation"]) % 360)
        for sent in (self.tracks[key].latest for key in self._own_numbers() if key in self.tracks):
            heading_deg = getattr(sent.about, "heading_deg", None)
            if heading_deg is not None and self._age_s(sent.t_s, at_s) <= within_s:
                fresh.setdefault("heading", heading_deg)
        return fresh

    def situation(self, at_s: float | None = None, name: str = "The feed") -> Situation:
        """Every track carried forward to one moment: by default the latest."""
        at_s = (self.now_s or 0.0) if at_s is None else at_s
        own = self._own_fix()
        if own is None or own.velocity_ms is None:
            lacking = "position (RMC, GGA, GLL or VDO)" if own is None else "course and speed (RMC, VTG or VDO)"
            raise InputError(
                f"{name} has no own {lacking}, among {self._scanner.sentences:,} sentences with {len(self.tracks):,} "
                "targets. If one of its AIS ships is own ship, give her MMSI with --own."
            )
        own_age_s, own_numbers = self._age_s(own.t_s, at_s), self._own_numbers()
        tracks = [self._sensors.track] if self._sensors.track and not isinstance(own.about, AisReport) else []
        run = (tracks or [self.tracks[key] for key in own_numbers if key in self.tracks])[0].believed()[0]
        step_s = max(self._steps_s, default=0.0)
        velocity_ms, other_ms, _ = motion_of(run, own.velocity_ms, step_s)
        here = moved(own.place, velocity_ms * own_age_s)
        seen = Sighting(here, velocity_ms, self._details)
        for key, track in self.tracks.items():
            for run in track.believed() if key not in own_numbers else ():
                seen.add(key, run, self._age_s(run.last.t_s, at_s), step_s)
        for key, (t_s, counts_s) in self._unplaced.items():
            if key not in own_numbers and self._age_s(t_s, at_s) <= counts_s:
                seen.add_unplaced(key)
        seen.merge()
        unreadable = self._ais.unreadable + self._scanner.bad_checksums.count + self._reports[_UNREADABLE]
        dropped = seen.dropped + Counter(kind for key, kind in self._not_ships.items() if key not in self.tracks)
        dropped += Counter({_UNREADABLE: unreadable, JUMP: self._reports[JUMP]})
        named = [
            key
            for key in self._details
            if key not in self.tracks and key not in own_numbers and key not in self._unplaced
        ]
        dropped += Counter({"heard only by name": len(named)})
        # Names from the edge of the receiver's range are usual. Names and nothing else are not.
        for key in named if all(isinstance(key, tuple) or key in own_numbers for key in self.tracks) else ():
            seen.add_unplaced(key)
        faults, warnings = self._faults(own, own_age_s, other_ms is not None, unreadable, name)
        reports = dict(+(self._reports | Counter({_UNREADABLE: unreadable})))
        return Situation(
            lat_deg=here[0],
            lon_deg=here[1],
            course_deg=bearing_of(velocity_ms),
            speed_kn=abs(velocity_ms) / KNOT_MS,
            targets=seen.targets(),
            dropped=dict(dropped),
            warnings=warnings + seen.warnings(),
            at_s=None if self.first_s is None else at_s - self.first_s,
            time_of_day_s=at_s % DAY_S if self.first_s is not None and self._clock.tells_utc else None,
            picture=Picture(
                own_age_s=own_age_s,
                faults=faults,
                unsure=seen.unsure,
                beacons=seen.beacons,
                reports=reports,
                own=self._history.at(at_s) if self._history else None,
            ),
        )

    def _faults(self, own: Fix, age_s: float, at_odds: bool, unreadable: int, name: str) -> tuple[list[str], list[str]]:
        """What is wrong with own ship's state or the whole feed: in few words for a headline, and as warnings."""
        last_heard = (track for track in self.tracks.values() if track.latest.heard_s == self.now_s)
        unclocked_s = max((each.unclocked_s for each in last_heard), default=0.0) if self.now_s is not None else 0.0
        receivers = self._sensors.track if self.own_mmsi is None else None
        found = {
            "own ship's fix is old": age_s > OWN_STALE_S and f"Own ship's last fix is {age_s:.0f} s old.",
            "own ship's fixes have stopped": unclocked_s > OWN_STALE_S
            and f"Targets have moved for about {unclocked_s:.0f} s since the feed last gave a time.",
            "the feed gives no time": self.now_s is None
            and f"{name} gives no time, so no report could be carried forward or found stale.",
            TWO_PLACES: receivers is not None
            and len(receivers.believed()) > 1
            and "Own ship's fixes give two places. The later is used.",
            "own ship's fix is not measured": isinstance(own.about, str) and f"Own ship's fix is {own.about}.",
            "own ship does not move as she reports": at_odds
            and "Own ship's course and speed are at odds with her fixes, or with her earlier reports.",
            "the AIS is not receiving": bool(self._alarms)
            and f"The AIS has alarm {min(self._alarms, default='')} active.",
            "much of the feed is unreadable": (
                unreadable > 0.2 * self._reports.total() or self._lost > 0.2 * self._heard
            )
            and f"{unreadable:,} sentences could not be read.",
        }
        datum = self._sensors.datum
        notes = [
            not self._heard and f"{name} has no AIS or radar sentence, so no target could be seen.",
            datum and f"Own ship's fix is on datum {datum}, and AIS is on WGS 84, so every range may be out.",
            self._days_apart
            and f"The feed's dates differ by {self._days_apart:,} days. Only its times of day are used.",
        ]
        return [fault for fault, said in found.items() if said], [
            str(each) for each in (*found.values(), *notes) if each
        ]


def _keep(table: dict[Any, Any], key: Key, value: object) -> None:
    """Store a value as the newest. Past the limit, the oldest goes."""
    table.pop(key, None)
    table[key] = value
    if len(table) > MAX_TARGETS:
        del table[next(iter(table))]
