"""A log's controls for a model that cannot fly them all: what is kept, and words for what is left out."""

import math
from collections.abc import Collection, Sequence
from dataclasses import replace

from wheelover.models.orders import Order, State

# Each control that a model may lack, with the fields of an order and of a state that hold it.
_FIELDS = {
    "screws": ("port_rpm", "starboard_rpm"),
    "pods": ("port_pod_deg", "starboard_pod_deg"),
    "pitch": ("pitch",),
    "bow": ("bow_thruster",),
    "stern": ("stern_thruster",),
}
_USES = {
    "screws": "works two screws apart (port_rpm, starboard_rpm), and only their mean is used",
    "pods": "turns two pods apart (port_pod_deg, starboard_pod_deg), and only their mean is used",
    "pitch": "gives the propeller's pitch, which is left out",
    "bow": "uses a bow thruster, which is left out",
    "stern": "uses a stern thruster, which is left out",
}
_UNSET = State(0.0)
# Revolutions are ordered anew when they have changed by this share of the most.
_LEAST_STEP = 0.01


def without(orders: Sequence[Order], fields: Collection[str]) -> list[Order]:
    """A log's orders less those for some controls. Each of its orders works one control."""
    return [order for order in orders if all(getattr(order, name) is None for name in fields)]


def leave_out(orders: list[Order], start: State, reasons: dict[str, str]) -> tuple[list[Order], State, list[str]]:
    """The orders and first state less the controls in `reasons`, and a note with the reason for each that was used."""
    notes = []
    for control, reason in reasons.items():
        unset = {name: getattr(_UNSET, name) for name in _FIELDS[control]}
        kept = without(orders, unset)
        if len(kept) < len(orders) or any(getattr(start, name) != value for name, value in unset.items()):
            orders, start = kept, replace(start, **unset)
            notes.append(f"This log {_USES[control]}: {reason}.")
    return orders, start, notes


def helm_and_engine(
    model: str, orders: list[Order], start: State, length_s: float
) -> tuple[list[Order], State, list[str]]:
    """One rudder angle, and one engine whose revolutions change in steps, with notes on the rest."""
    orders, start, notes = leave_out(orders, start, dict.fromkeys(_FIELDS, f"{model} has no part for that"))
    steps = _engine_steps([order for order in orders if order.rpm is not None], start.rpm or 0.0, length_s)
    return sorted(without(orders, ["rpm"]) + steps, key=lambda order: order.t_s), start, notes


def _engine_steps(ramps: list[Order], first_rpm: float, length_s: float) -> list[Order]:
    """Ramps of revolutions as steps: no more than ten while she runs her length, and none that is slight."""
    least = _LEAST_STEP * max([abs(first_rpm), *(abs(ramp.rpm or 0.0) for ramp in ramps)])
    steps, rpm, held = [], first_rpm, first_rpm
    for ramp, next_s in zip(ramps, [*(each.t_s for each in ramps[1:]), math.inf], strict=False):
        change = (ramp.rpm or 0.0) - rpm
        span_s = abs(change) / (ramp.engine_rate_rpm_s or math.inf)
        count = max(math.ceil(10 * span_s / length_s), 1)
        stairs = [(ramp.t_s + span_s * step / count, rpm + change * (step + 0.5) / count) for step in range(count)]
        rpm = ramp.rpm or 0.0
        stairs = stairs if span_s > 1e-3 else []
        for t_s, wanted in stairs + [(ramp.t_s + span_s, rpm)] * (ramp.t_s + span_s < next_s - 1e-3):
            if abs(wanted - held) > least:
                steps.append(Order(t_s, rpm=(held := wanted), engine_rate_rpm_s=math.inf))
    return steps
