"""The label of a force model's flight: whether it rests on measurements, and every estimate behind it."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

from wheelover.models.abilities import Ability
from wheelover.models.environment import Environment
from wheelover.models.forces import layout as at
from wheelover.models.forces.correction import LEARNED
from wheelover.models.forces.surroundings import with_windage
from wheelover.models.label import Estimate, ModelLabel, label_for
from wheelover.models.orders import Order
from wheelover.ship.steering_gear import steering_gear

if TYPE_CHECKING:
    from wheelover.models.forces.model import ForceModel
    from wheelover.models.matching.figures import Group


def groups_in(orders: Sequence[Order]) -> list["Group"]:
    """The kinds of figure that a flight under those orders depends on."""
    stops = any(
        Ability.ENGINE in order.needs and (order.engine or order.rpm is not None or order.pitch is not None)
        for order in orders
    )
    thrusts = any(order.bow_thruster or order.stern_thruster for order in orders)
    steers = any(order.rudder_deg for order in orders) or not (stops or thrusts)
    used: dict[Group, bool] = {"steering": steers, "stopping": stops, "thrusters": thrusts}
    return [group for group, there in used.items() if there]


def force_label(model: "ForceModel", orders: Sequence[Order], environment: Environment, rate_given: bool) -> ModelLabel:
    """The label under those orders. `rate_given` if her rudder's rate is the user's own, and so no estimate."""
    estimates = model.found.estimates() + (with_windage(model.found).estimates() if environment.wind else [])
    gear = steering_gear(model.loading.ship)
    if gear.method and not rate_given:
        estimates.append(Estimate("rudder.rate_deg_s", gear.rate_deg_s, gear.method))
    constants = {name: value for name, value in model.found.values.items() if name not in model.found.methods}
    constants |= {"block_coefficient": model.found.block, "rudder_rate_deg_s": model.rudder_rate_deg_s}
    constants |= {key if key.startswith(LEARNED) else f"factor.{key}": each for key, each in model.factors.items()}
    name = f"{model.name}, simplified" if model.fields["surge_mode"] == at.SIMPLIFIED else model.name
    measured = model.measured
    if model.corrections:
        groups, own = groups_in(orders), model.corrections.own
        calibrated = model.settled and not model.loading.hull_assumed
        measured = all(group in own or (group == "steering" and measured) or calibrated for group in groups)
        estimates += [
            Estimate(f"factor.{factor}", model.factors[factor], f"to agree with {model.corrections.sources[group]}")
            for group, shifts in model.corrections.shifts.items()
            for factor in shifts
            if group not in own
        ]
    return label_for(model.loading, name, "measured" if measured else "estimated", constants, estimates)
