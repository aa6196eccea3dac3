"""Whether a log can support a fit, by holding its channels against each other."""

import math

import numpy as np

from wheelover.errors import InputError
from wheelover.fitting.dead_sensors import Spell, Witnesses, falls_still, still_spells
from wheelover.fitting.evidence import TICKS, Evidence, known, middle, shifted, spread
from wheelover.fitting.log import CHANNELS, Log
from wheelover.units import KNOT_MS, Array, Points

# A fit needs these, so a bad one cannot simply be left out.
_NEEDED = ("heading_deg", "rudder_deg")
# These are never quite still under way, if they are measured finely.
_RESTLESS = ("heading_deg", "rate_deg_s", "speed_kn", "surge_ms", "sway_ms", "ground_speed_kn", "course_deg")
_JITTERS = "it is never still beside that time"
# The wind's scatter once her motion is taken out, over its scatter as logged: below these it is wrong, or in doubt.
_WRONG_WIND, _DOUBTFUL_WIND = 0.8, 0.9
# How well her swing follows the helm, from −1 to 1: below these its sign is wrong, or in doubt.
_WRONG_HELM, _DOUBTFUL_HELM = -0.3, -0.15
_SIGN_CURE = (
    "Check which side is positive in the file, and give --rudder-positive starboard or port. "
    "A Log made in Python must have it positive to starboard."
)


def check_log(log: Log, length_m: float) -> list[str]:
    """Refuse a log that would make a fit wrong, and return warnings of lesser doubts. Each names the log.

    It looks for a sensor that is dead or freezes, a wind that is not the true wind, and a rudder of the wrong sign.
    """
    if not any(len(each.t_s) >= 5 for each in log.channels.values()):
        return []
    seen = Evidence(log, length_m)
    doubts = [*_dead_sensors(seen), *_false_wind(seen), *_reversed_rudder(seen)]
    return [f"{log.name}: {doubt}" for doubt in doubts]


def _column(name: str) -> str:
    return f"{CHANNELS[name]} ({name})"


def _dead_sensors(seen: Evidence) -> list[str]:
    doubts: dict[str, str] = {}
    for name, witness in Witnesses(seen).of.items():
        for spell in still_spells(seen, name) if name in seen.channels else ():
            shown = witness(spell)
            suspect = name in _RESTLESS and spell.value != 0 and falls_still(seen, spell)
            if not (shown or suspect):
                continue
            when = "throughout" if spell.whole else f"from {spell.since_s:.0f} to {spell.until_s:.0f} s"
            fault = f"{_column(name)} stays at {spell.value + 0.0:.5g} {when}, though {shown or _JITTERS}."
            if _is_starting_speed(seen, spell):
                doubts[name] = f"The {fault} If it is only her speed at the start, remove that column."
                continue
            brief = spell.until_s - spell.since_s < min(max(3 * seen.length_s, 120), 0.05 * seen.log.duration_s)
            if brief or not shown:
                doubts.setdefault(name, f"The {fault} The sensor may have frozen. {_cure(spell)}")
                continue
            state = "is dead" if spell.whole else "froze"
            raise InputError(f"{seen.log.name}: the {fault} The sensor {state}. {_cure(spell)}")
    return [*doubts.values(), *_half_dead_wind(seen)]


def _cure(spell: Spell) -> str:
    if spell.name in _NEEDED:
        return "Check that it is the right column, or give another log." if spell.whole else "Cut out those rows."
    return "Remove that column." if spell.whole else "Cut out those rows, or remove that column."


def _is_starting_speed(seen: Evidence, spell: Spell) -> bool:
    """Whether the column only repeats her speed at the start, as a trial's table often does."""
    first_kn = middle(known(np.abs(seen.ground_ms))[:TICKS]) / KNOT_MS
    return spell.name == "speed_kn" and spell.whole and abs(first_kn - spell.value) < 0.25 * spell.value


def _half_dead_wind(seen: Evidence) -> list[str]:
    names = "wind_from_deg", "wind_speed_kn"
    if not all(name in seen.channels for name in names):
        return []
    changing = {name: np.count_nonzero(np.diff(seen.channels[name].values)) for name in names}
    still, lively = sorted(names, key=changing.__getitem__)
    if changing[still] or changing[lively] < 20:
        return []
    return [
        f"The {_column(still)} never changes, though the {CHANNELS[lively]} does. "
        "If its sensor is dead, remove the wind's columns and give --wind."
    ]


def _false_wind(seen: Evidence) -> list[str]:
    """The true wind takes no notice of her. So if it is steadier with her motion taken out, it was not true."""
    velocity = np.where(np.isnan(seen.ground_ms), seen.speed_ms * seen.ahead, seen.ground_ms)
    has_speed = "wind_speed_kn" in seen.channels and not np.isnan(velocity).all()
    logged = ~np.isnan(seen.wind_ms * seen.ahead * (velocity if has_speed else 1))
    wind, ahead, velocity = (np.asarray(each[logged]) for each in (seen.wind_ms, seen.ahead, velocity))
    if len(wind) < TICKS or wind.std() < 0.3:
        return []
    readings: dict[str, Points] = {"follows her heading, so it is measured from the bow": wind * ahead}
    if has_speed:
        readings["follows her speed and course, so it is the apparent wind"] = wind - velocity
        readings["follows her heading and speed, so it is the apparent wind, measured from the bow"] = (
            wind * ahead - velocity
        )
    cause = min(readings, key=lambda each: float(readings[each].std()))
    share = float(readings[cause].std() / wind.std())
    # The wind may happen to veer as she alters course once, but not round a circle, nor there and back.
    heading = seen.heading_deg[logged]
    there_and_back = 2 * spread(heading) - abs(heading[-1] - heading[0]) > 1.5 * spread(heading) > 20
    telling = spread(heading) > 150 or there_and_back or share < 0.2
    cure = "Give the true wind, or remove the wind's columns and give --wind."
    if share < _WRONG_WIND and telling:
        raise InputError(f"{seen.log.name}: the {_column('wind_from_deg')} {cause}, and is not true. {cure}")
    return [f"The {_column('wind_from_deg')} may not be true: it perhaps {cause}. {cure}"] * (share < _DOUBTFUL_WIND)


def _reversed_rudder(seen: Evidence) -> list[str]:
    # In a wind much faster than she is, a gust may outdo any one order. Nor is the wind always logged.
    speed_ms = middle(seen.speed_ms[seen.driven])
    windy = middle(np.abs(seen.wind_ms)) > 2 * speed_ms or speed_ms < 2 * seen.steerage_ms
    answer, orders = _answer_to_changes(seen)
    if orders < (4 if windy else 1):
        answer = _answer_to_held_helm(seen, windy)
    fault = f"against the {_column('rudder_deg')}, with headway and the screw going ahead"
    if answer < _WRONG_HELM:
        raise InputError(f"{seen.log.name}: she turns {fault}, so its sign is wrong. {_SIGN_CURE}")
    return [f"She seems to turn {fault}. Check its sign."] * (answer < _DOUBTFUL_HELM)


def _answer_to_changes(seen: Evidence) -> tuple[float, int]:
    """How changes of helm correlate with changes in her swing, and how many such changes there are.

    A quick ship answers in her rate of turn, and a slow one in its growth. Steady weather helm drops out of both. A
    helmsman who meets gusts works against the rate, but still with its growth, so neither may contradict the other.
    """
    half = TICKS // 2
    helm, rate = (np.where(seen.driven, each, np.nan) for each in (seen.rudder_deg, seen.rate_deg_s))
    moved = shifted(helm, half // 2) - shifted(helm, -half // 2)
    later = shifted(rate, TICKS) - shifted(rate, -half // 2)
    growth = (shifted(rate, half + 1) - shifted(rate, 1)) - (shifted(rate, -1) - shifted(rate, -half - 1))
    used = (np.abs(moved) > 3) & ~np.isnan(later + growth)
    if used.sum() < 3 or np.abs(later[used]).max() * seen.length_s < 2:
        return 0.0, 0
    scores = [_correlation(moved[used], each[used]) for each in (later, growth)]
    sides = np.where(used, np.sign(moved), 0)
    orders = int(np.count_nonzero(np.diff(sides, prepend=0)[used]))
    return (sum(scores) / 2 if max(scores) < 0.2 else max(scores)), orders


def _correlation(one: Array, other: Array) -> float:
    return float(one @ other) / (math.sqrt(float(one @ one) * float(other @ other)) or 1.0)


def _answer_to_held_helm(seen: Evidence, windy: bool) -> float:
    """−1 if she settles in a turn against the helm, less sure in a strong wind, and otherwise 0."""
    against = np.where(np.abs(seen.rudder_deg) > 4, -seen.curvature * np.sign(seen.rudder_deg), np.nan)
    held = ~np.isnan(against)
    last = against[held][-TICKS:]
    if len(last) < TICKS // 2 or min(middle(last), middle(against)) < 0.12:
        return 0.0
    swung_deg = float(np.abs(seen.rate_deg_s[held]).sum()) * seen.step_s
    fast = middle(seen.speed_ms) > 5 * seen.steerage_ms
    return -1.0 if swung_deg > (180 if windy else 10 if fast else 45) else -0.2
