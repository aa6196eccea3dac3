"""Figures and orders in a mariner's words."""

import math
from collections.abc import Sequence
from typing import Any

from wheelover.models.label import ModelLabel
from wheelover.models.orders import Order
from wheelover.planning.conning.steps import ConningStep
from wheelover.report.tables import Blocks, Table
from wheelover.units import CABLE_M, NAUTICAL_MILE_M, side_name


def clock(t_s: float) -> str:
    """Minutes and seconds, with hours where there are any."""
    minutes, seconds = divmod(round(t_s), 60)
    hours, minutes = divmod(minutes, 60)
    return f"{hours}:{minutes:02d}:{seconds:02d}" if hours else f"{minutes:02d}:{seconds:02d}"


def duration(t_s: float) -> str:
    """A length of time that cannot be taken for a time of day: "4 min 56 s". From an hour, it is to the minute."""
    minutes, seconds = divmod(round(abs(t_s)), 60)
    parts = [(minutes, "min"), (seconds, "s")]
    if minutes >= 60:
        parts = list(zip(divmod(round(abs(t_s) / 60), 60), ("h", "min"), strict=True))
    words = " ".join(f"{count} {unit}" for count, unit in parts if count)
    return "-" * bool(t_s < 0) + words if words else "0 s"


def when(t_s: float | None) -> str:
    """How soon: "in 4 min 56 s", or "now"."""
    return f"in {duration(t_s)}" if t_s and t_s > 0.5 else "now"


def whole_course(angle_deg: float) -> str:
    """A course as it is steered: three figures and no decimal."""
    return course(round(angle_deg))


def course(angle_deg: float) -> str:
    """Three figures, with a decimal only where there is one."""
    return f"{round(angle_deg, 1) % 360:05.1f}".removesuffix(".0") + "°"


def coordinate(degrees: float, hemispheres: str) -> str:
    """Degrees and minutes to a thousandth. `hemispheres` is "NS" or "EW"."""
    whole, thousandths = divmod(round(abs(degrees) * 60_000), 60_000)
    return f"{whole:0{2 if hemispheres == 'NS' else 3}d}°{thousandths / 1000:06.3f}'{hemispheres[degrees < 0]}"


def position(lat_deg: float | None, lon_deg: float | None) -> str:
    """A position as it is written on the bridge, or a dash."""
    return "-" if lat_deg is None or lon_deg is None else f"{coordinate(lat_deg, 'NS')} {coordinate(lon_deg, 'EW')}"


def distance(metres: float, down: bool = False) -> str:
    """Metres, with cables or miles beside them. A limit is rounded `down`, so that either figure keeps within it."""

    def shown(unit_m: float, digits: int) -> str:
        value = metres / unit_m
        return f"{math.floor(value * 10**digits) / 10**digits if down else value:z.{digits}f}"

    if abs(metres) < 100:
        return f"{shown(1, 0 if abs(metres) >= 9.95 else 1).removesuffix('.0')} m"
    if abs(metres) < 0.9995 * NAUTICAL_MILE_M:
        return f"{shown(1, 0)} m ({shown(CABLE_M, 1)} cbl)"
    return f"{shown(1, 0)} m ({shown(NAUTICAL_MILE_M, 2)} nm)"


def aside(offset_m: float) -> str:
    """A distance with its side."""
    return f"{distance(abs(offset_m))} to {side_name(offset_m)}"


def weather_words(plan: Any) -> str:
    """The words that end a plan's heading line when the water is not still and deep, or there is a wind or a sea."""
    current, wind, sea = plan.current, plan.wind, plan.waves
    steady = f"a current of {current.drift_kn:.3g} kn setting {course(current.set_deg)}" if current else None
    parts = [
        "a current that varies" if plan.current_varies else steady,
        f"a wind of {wind.speed_kn:.3g} kn from {course(wind.from_deg)}" if wind else None,
        f"a sea of {sea.height_m:.3g} m from {course(sea.from_deg)}" if sea else None,
        f"{plan.depth_m:g} m of water" if plan.depth_m else None,
    ]
    return f", in {' and '.join(filter(None, parts))}" if any(parts) else ""


def is_set_off(plan: Any) -> bool:
    """Whether anything makes her steer other than her track."""
    return bool(plan.current or plan.current_varies or plan.wind or plan.waves)


def helm_size(rudder_deg: float) -> str:
    """A helm angle without its side, to a tenth of a degree unless it is less than that."""
    return f"{round(abs(rudder_deg), 1) or abs(rudder_deg):.3g}"


def order_words(order: Order, before: Order | None = None) -> str:
    """An order as it is spoken. What it repeats from the one `before` is left out."""
    parts = []
    if order.engine and (before is None or before.engine != order.engine):
        parts.append(
            {"ahead": "hold speed", "astern": "full astern", "stop": "stop engine"}.get(order.engine, order.engine)
        )
    if order.speed_kn is not None:
        parts.append(f"revolutions for {order.speed_kn:.3g} kn")
    if order.heading_deg is not None:
        steadying = before is not None and before.heading_deg is None and order.rudder_deg is not None
        parts.append(f"{'midships, steady on' if steadying else 'steer'} {course(order.heading_deg)}")
        if order.rudder_deg and abs(order.rudder_deg) >= 1:
            parts.append(f"carrying {abs(order.rudder_deg):.0f}° of {side_name(order.rudder_deg)} helm")
    elif order.rudder_deg:
        meeting = before is not None and before.heading_deg is None and (before.rudder_deg or 0) * order.rudder_deg < 0
        parts.append(f"{side_name(order.rudder_deg)} {helm_size(order.rudder_deg)}{' (meet her)' if meeting else ''}")
    elif order.rudder_deg is not None:
        parts.append("midships")
    return sentence_case(", ".join(parts))


def cue_words(step: ConningStep, place: str = "the waypoint", first: bool = False) -> str:
    """When an order is given. A distance is from `place`. A time is from now if it is the `first` of its conning."""
    if step.at_distance_m is not None:
        return f"{distance(abs(step.at_distance_m))} {'before' if step.at_distance_m >= 0 else 'past'} {place}"
    if step.at_heading_deg is not None:
        return f"Passing {whole_course(step.at_heading_deg)}"
    if first:
        return sentence_case(when(step.after_s))
    return f"{duration(step.after_s)} later" if step.after_s else "At once"


def step_words(step: ConningStep) -> str:
    """An order as it is spoken, with any helm that she will then carry."""
    helm_deg = step.standing_helm_deg
    return step.words + (f" (she carries {abs(helm_deg):.0f}° of {side_name(helm_deg)} helm)" if helm_deg else "")


def orders_table(orders: Sequence[Order], events: Sequence[tuple[float, str]] = ()) -> Table:
    """Orders and other events in time order."""
    lines = [(order.t_s, order_words(order, before)) for order, before in zip(orders, [None, *orders], strict=False)]
    rows = [
        (sentence_case(when(t)), f"{t:.1f}", words) for t, words in sorted([*lines, *events], key=lambda line: line[0])
    ]
    return Table(("When", "s", "Order"), rows, "lrl")


def model_line(label: ModelLabel) -> str:
    """Which model gave the result, and whether it is measured or estimated."""
    return f"Model: {label.name} ({label.basis})."


def model_words(label: ModelLabel, verbose: bool = True) -> Blocks:
    """Which model gave the result, and what in it is estimated or assumed. Unless `verbose`, only how much."""
    if not verbose:
        count = len(label.estimates) + len(label.assumed)
        unmeasured = f" {count} of her figures {'is' if count == 1 else 'are'} estimated or assumed."
        return [model_line(label) + unmeasured * bool(count)]
    lines: Blocks = [model_line(label)]
    if len(label.estimates) > 8:
        outside = sum(not each.in_range for each in label.estimates)
        beyond = f", {outside} outside their method's range" * bool(outside)
        lines.append(f"Estimated: {len(label.estimates)} values{beyond}; --json or 'trials --estimates' lists them.")
    elif label.estimates:
        lines.append(f"Estimated: {', '.join(f'{each.name} = {figure(each.value)}' for each in label.estimates)}.")
    if label.assumed:
        lines.append(f"Assumed in the ship file: {', '.join(label.assumed)}.")
    return lines


def figure(value: float) -> str:
    """Three significant figures, or a whole number if it has more."""
    return f"{value:.0f}" if abs(value) >= 100 else f"{value:.3g}"


def ship_words(label: ModelLabel) -> str:
    """The ship and her loading."""
    return f"{label.ship} ({label.condition})"


def cell(value: float | None, form: str) -> str:
    """A figure for a table, or a dash where there is none."""
    return "-" if value is None else format(value, form)


def margin_words(share: float) -> str:
    """A signed percentage, with a decimal where a near miss would otherwise read as nothing."""
    return f"{share:+z.1%}" if 0.0005 <= abs(share) < 0.0095 else f"{share:+.0%}"


def counted(count: int, noun: str) -> str:
    """A number of things, in the singular or the plural."""
    return f"{count:,} {noun}{'s' * (count != 1)}"


def sentence_case(words: str) -> str:
    """With a capital first, and the rest as it was."""
    return words[:1].upper() + words[1:]


def cannot(reason: str | None, *choices: str | None) -> Blocks:
    """The refusal, and what would fit."""
    return list(filter(None, (f"CANNOT BE DONE. {reason}", would_fit(*choices))))


def would_fit(*choices: str | None) -> str:
    """The changes to a request that would each let it be done, or nothing if there are none."""
    return f"What would fit: {'; or '.join(filter(None, choices))}." if any(choices) else ""
