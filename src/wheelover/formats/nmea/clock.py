"""Telling the time from a stream of sentences, one at a time and in bounded memory."""

from dataclasses import dataclass
from functools import lru_cache

from wheelover.formats.nmea.readings import is_void_fix
from wheelover.formats.nmea.scanner import MAX_SOURCES, Sentence
from wheelover.formats.nmea.stamps import ELAPSED, Stamp, midnight_s
from wheelover.units import DAY_S

# How far a clock is trusted.
DOUBTFUL, INSTRUMENT, LOGGER = range(3)

_TIME_FIELD = {"RMC": 1, "GGA": 1, "GNS": 1, "ZDA": 1, "GLL": 5}
_DATE_LAG_S = 10.0
_SILENT_SENTENCES = 2_000
# The leading clock has fallen silent once another has run on this long without it, or a less trusted one this long.
_SILENT_S, _SILENT_TO_LESSER_S = 5.0, 20.0


@dataclass(slots=True)
class Tick:
    """What one clock showed, running on through midnight. It is Unix time once any clock has given the date."""

    clock: str
    t_s: float
    dated: bool
    trust: int


class Clock:
    """Follows every clock in a stream, each apart from the others, because they seldom agree.

    `now_s` is the latest time by the leading clock: the most trusted, until it falls silent. That is all a live feed
    can know, and it is exact for a stamped sentence or one that follows its $PGHP. It may step back, as stamps from
    several receivers do. With a whole file, `Timeline` does better by looking ahead.
    """

    def __init__(self) -> None:
        self.now_s: float | None = None
        self._leader = ("", (-1, False), 0)  # name, standing, and the sentence last heard
        self._stamp: Stamp | None = None  # the last one read, which a burst of sentences shares
        self._stamped: Tick | None = None
        self._waiting: dict[str, tuple[int, float]] = {}  # the leader's last sentence, and this clock's time after it
        self._last: dict[str, tuple[float, float]] = {}  # the time, and the days added to reach it

    def read(self, sentence: Sentence) -> tuple[Tick | None, Tick | None]:
        """The time stamped on a sentence, and the time in its own fields."""
        stamped = own = None
        if stamp := sentence.stamp:
            if stamp is not self._stamp:
                trust = DOUBTFUL if stamp.clock == ELAPSED else LOGGER
                self._stamp, self._stamped = stamp, self._tick(stamp, trust, sentence.number)
            stamped = self._stamped
        if sentence.kind in _TIME_FIELD or sentence.kind == "PGHP":
            try:
                stamp, trust = _own_time(sentence)
            except (ValueError, IndexError):
                return stamped, None
            own = self._tick(stamp, trust, sentence.number)
        return stamped, own

    @property
    def tells_utc(self) -> bool:
        """Whether the leading clock gives the time of day, and not just the time since the logger started."""
        return self._leader[0] != ELAPSED

    def _tick(self, stamp: Stamp, trust: int, number: int) -> Tick | None:
        name, shown_s, dated = stamp.clock, stamp.t_s, stamp.dated
        if name in self._last:
            last_s, added_s = self._last[name]
            step_s = shown_s + added_s - last_s
            if abs(step_s) > DAY_S / 2 and name != ELAPSED and _is_midnight(stamp, step_s):
                added_s -= DAY_S * round(step_s / DAY_S)
        elif len(self._last) >= MAX_SOURCES:
            return None
        elif dated or self.now_s is None or name == ELAPSED:
            added_s = 0.0
        else:
            added_s = DAY_S * round((self.now_s - shown_s) / DAY_S)
        t_s = shown_s + added_s
        self._last[name] = t_s, added_s
        leader, standing, heard = self._leader
        leads = name == leader or (trust, dated) > standing or number - heard > _SILENT_SENTENCES
        if leads or self._outlasts_leader(name, t_s, trust):
            self._leader, self.now_s = (name, (trust, dated), number), t_s
        return Tick(name, t_s, dated, trust)

    def _outlasts_leader(self, name: str, t_s: float, trust: int) -> bool:
        """Only a clock that agrees with the leader's last time takes over so soon."""
        _, standing, heard = self._leader
        since, first_s = self._waiting.get(name, (-1, t_s))
        if since != heard:
            self._waiting[name], first_s = (heard, t_s), t_s
        patience_s = _SILENT_S if trust >= standing[0] else _SILENT_TO_LESSER_S
        return t_s - first_s >= patience_s and abs(first_s - (self.now_s or 0.0)) < 60


def _is_midnight(stamp: Stamp, step_s: float) -> bool:
    if stamp.dated:  # some receivers change the date a moment before or after the time
        return abs(abs(step_s) - DAY_S) < _DATE_LAG_S and (stamp.t_s + _DATE_LAG_S) % DAY_S < 2 * _DATE_LAG_S
    return step_s < 0 or step_s > DAY_S - 3600


def _own_time(sentence: Sentence) -> tuple[Stamp, int]:
    kind, fields = sentence.kind, sentence.fields
    if kind == "PGHP":
        form, year, month, day, hour, minute, second, millisecond = map(int, fields[1:9])
        if form != 1 or not 0 <= millisecond < 1000:
            raise ValueError("not a time stamp")
        t_s = midnight_s(year, month, day) + _of_day_s(hour, minute, second + millisecond / 1000)
        return Stamp("the PGHP stamps", t_s, True), LOGGER
    t_s = _time_s(fields[_TIME_FIELD[kind]])
    name, day_s = sentence.source, None
    if kind in ("RMC", "ZDA"):
        day_s = _date_s(*(fields[9:10] if kind == "RMC" else fields[2:5]))
        name = f"{name} with no date" if day_s is None else name
    # Until it has a fix, a receiver may show any time at all.
    void = is_void_fix(sentence)
    stamp = Stamp(f"{name} with no fix" if void else name, t_s + (day_s or 0.0), day_s is not None)
    return stamp, DOUBTFUL if void else INSTRUMENT


def _of_day_s(hour: int, minute: int, second: float) -> float:
    if not (0 <= hour < 24 and 0 <= minute < 60 and 0 <= second < 61):
        raise ValueError("not a time")
    return hour * 3600 + minute * 60 + second


@lru_cache(maxsize=16)
def _time_s(text: str) -> float:
    if len(text.partition(".")[0]) != 6:
        raise ValueError("not a time")
    return _of_day_s(int(text[:2]), int(text[2:4]), float(text[4:]))


@lru_cache(maxsize=16)
def _date_s(*parts: str) -> float | None:
    """The start of a day written ddmmyy, or as day, month and year."""
    date = "".join(part.zfill(2) for part in parts)
    try:
        year = int(date[4:])
        if year < 100:
            year += 1900 if year >= 70 else 2000
        return midnight_s(year, int(date[2:4]), int(date[:2]))
    except ValueError:
        return None
