"""How quickly her engine answers and how much it can give: from her pilot card, or else as is usual for its kind."""

import math
from typing import Any

from wheelover.errors import fold_name
from wheelover.models.forces.engine_layout import IDLE_TORQUE
from wheelover.models.forces.particulars import TYPICAL, Particulars
from wheelover.models.forces.rating import Rating, power_is_known
from wheelover.models.surge.estimates import ASTERN_SHARE_OF_RPM
from wheelover.models.track import Track
from wheelover.ship.card_slips import engine_time_s
from wheelover.ship.machinery import TelegraphOrder
from wheelover.ship.schema import Ship

_FROM_CARD = "from her card's engine times"
# A direct-coupled diesel starts astern once its trailing screw is down to 20 to 40 % of its revolutions, which is at
# about this share of her highest speed.
_REVERSAL_SHARE = 0.7
# Few direct-coupled diesels turn faster than this. A gearbox needs a pause to slow the engine and brake the shaft.
_GEARED_RPM, _GEARBOX_PAUSE_S = 200.0, 10.0
# The card's wait before reversing holds down to this share of her speed on full ahead.
_NEARLY_FULL = 0.9
# Full astern pitch is set to take this share of the power allowed astern.
_ASTERN_LOAD = 0.9


def _scaled_s(found: Particulars, seconds: float) -> float:
    """A 200 m ship's time for this one. It goes as the square root of her length, so similar ships behave alike."""
    return seconds * math.sqrt(found.length / 200)


def _named(ship: Ship, name: str) -> TelegraphOrder | None:
    return next((each for each in ship.telegraph if fold_name(each.order) == name), None)


def engine_times(found: Particulars, rating: Rating, full_ms: float, top_ms: float) -> dict[str, float]:
    """The rates of her revolutions and pitch, and what she waits for before she reverses."""
    ship = found.loading.ship
    controllable, run_up_s = ship.propeller.controllable, _scaled_s(found, 30)
    astern = [each for each in ship.telegraph if each.astern and each.rpm]
    full_astern = astern[0] if len(astern) == 1 else _named(ship, "full astern")
    given = abs(full_astern.rpm or 0) if full_astern else 0
    astern_rpm = found.take(
        "full_astern_rpm",
        given or max([abs(each.rpm or 0) for each in astern], default=None),
        rating.rpm * (1.0 if controllable else ASTERN_SHARE_OF_RPM),
        "those of full ahead" if controllable else "70 % of full ahead",
    )
    fields = {"most_revolutions": rating.rpm / 60, "reversal_speed": math.inf, "reversal_time": 0.0, "run_down": 1.0}
    whole_s = engine_time_s(ship, "full_ahead_to_full_astern_s")
    ahead = _named(ship, "full ahead") if whole_s else None
    if controllable:
        backed = _named(ship, "full astern")
        off, on = (abs(each.pitch or 1.0) if each else 1.0 for each in (ahead, backed))
        rate = found.take("engine.rate_rpm_s", ship.engine.rate_rpm_s, rating.rpm / run_up_s, TYPICAL)
        fields["pitch_rate"] = _rate(found, "engine.pitch_rate_s", ship.engine.pitch_rate_s, 2 / run_up_s, off, on)
        if whole_s:
            fields["run_down"] = off / fields["pitch_rate"] / _before_astern_s(whole_s, on / fields["pitch_rate"])
        return fields | {"engine_rate": rate / 60}
    ahead_rpm = (ahead and ahead.rpm) or rating.rpm
    rate = _rate(found, "engine.rate_rpm_s", ship.engine.rate_rpm_s, rating.rpm / run_up_s, ahead_rpm, astern_rpm)
    fields["engine_rate"] = rate / 60
    braking = found.loading.condition.braking
    if braking.reversal_time_s is not None:
        fields["reversal_time"] = braking.reversal_time_s
    elif ship.plant is not None:
        pass
    elif whole_s and braking.reversal_speed_ms is None:
        wait_s = found.take("reversal_time_s", None, _before_astern_s(whole_s, astern_rpm / rate), _FROM_CARD)
        fields |= {"reversal_time": wait_s, "waiting_speed": _NEARLY_FULL * full_ms}
        fields["run_down"] = max(ahead_rpm / rate / wait_s, 1.0)
    elif ship.pods is not None or (braking.law or "delayed") != "delayed":
        pass
    elif braking.reversal_speed_ms is None and _has_gearbox(ship, rating):
        wait_s = found.take("reversal_time_s", None, _GEARBOX_PAUSE_S, "typical of a reversing gearbox")
        fields |= {"reversal_time": wait_s, "waiting_speed": _NEARLY_FULL * full_ms}
    else:
        usual_ms = _REVERSAL_SHARE * top_ms
        fields["reversal_speed"] = found.take(
            "reversal_speed_ms", braking.reversal_speed_ms, usual_ms, "70 % of her highest speed"
        )
    return fields


def _before_astern_s(whole_s: float, going_astern_s: float) -> float:
    return max(whole_s - going_astern_s, 0.05 * whole_s)


def _rate(found: Particulars, name: str, given: float | None, usual: float, ahead: float, astern: float) -> float:
    """The rate of revolutions or pitch, which are `ahead` on full ahead and `astern` on full astern."""
    ship = found.loading.ship
    whole_s, from_stop_s = (
        engine_time_s(ship, "full_ahead_to_full_astern_s"),
        engine_time_s(ship, "stop_to_full_astern_s"),
    )
    if whole_s and from_stop_s and from_stop_s >= whole_s:
        found.warnings.append(
            "card.stop_to_full_astern_s is no less than card.full_ahead_to_full_astern_s, and is left out. "
            "Are they swapped, or is one in minutes?"
        )
    elif from_stop_s and not (ship.plant and whole_s):
        return found.take(name, given, astern / from_stop_s, _FROM_CARD)
    # A diesel with a fixed screw spends what is left of the time waiting. Pitch and electric motors move throughout.
    if whole_s and (ship.propeller.controllable or ship.plant or (ahead + astern) / whole_s > usual):
        return found.take(name, given, (ahead + astern) / whole_s, _FROM_CARD)
    return found.take(name, given, usual, TYPICAL)


def _has_gearbox(ship: Ship, rating: Rating) -> bool:
    """By her card, or by her revolutions. Without her power she may be a scale model, whose screw also turns fast."""
    return "gear" in (ship.card.engine_type or "").casefold() or (power_is_known(ship) and rating.rpm > _GEARED_RPM)


def engine_limits(found: Particulars, rating: Rating, fields: dict[str, Any]) -> dict[str, float]:
    """The record's fields for her engine's torque and power. `fields` holds her screw's."""
    limits = {"power_scale": rating.scale, "astern_pitch": 1.0}
    if rating.power_w is None:
        return limits
    ship = found.loading.ship
    torque = rating.power_w / (rating.scale * ship.propeller.count * 2 * math.pi * rating.rpm / 60)
    astern_power = min((ship.card.astern_power_percent or 100) / 100, 1.0)
    # The load of her immersed screw at rest, on full astern revolutions and full pitch.
    turns, share = found.values["full_astern_rpm"] / 60, found.values["full_astern_rpm"] / rating.rpm
    load = ship.water_density_kg_m3 * found.diameter**5 * fields["kq"][0] * fields["gearing"] ** 3 * turns**2
    load *= max(1.0, share / astern_power) / (torque * found.immersion)
    if ship.propeller.controllable:
        limits["astern_pitch"] = min(math.sqrt(max(_ASTERN_LOAD / load - IDLE_TORQUE, 0.01) / (1 - IDLE_TORQUE)), 1.0)
    elif load * found.immersion > 1.1 and "full_astern_rpm" not in found.methods and power_is_known(ship):
        found.warnings.append(
            f"Her engine cannot reach the {60 * turns:.0f} rpm of full astern within its torque and astern power. "
            "Check that order, and card.astern_power_percent."
        )
    return limits | {
        "rated_torque": torque,
        "astern_power": astern_power,
        "power_assumed": not power_is_known(ship),
        "load_gain": 1 / _scaled_s(found, 4),
    }


def engine_warnings(found: Particulars, track: Track) -> list[str]:
    """What to know of her engine and resistance on this run."""
    warnings = []
    if track.speed_kn.item(0) > 1.01 * (most_kn := found.values.get("most_speed_kn", math.inf)):
        warnings.append(f"That speed needs more than her engine's power, which holds about {most_kn:.3g} kn.")
    if "power_scale" in found.values:
        driving = track.channels.get("pitch", track.channels["rpm"])
        # Every flight comes this way, and `argmin` is several times quicker than `min`.
        if driving.item(driving.argmin()) <= 0 and (track.speed_kn[driving <= 0] > 0.5).any():
            warnings.append(
                "Her resistance is a towed model's, far above a ship's, and this stop or coast rests on it: the ship "
                "would run further."
            )
    return warnings
