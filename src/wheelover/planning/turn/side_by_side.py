"""One turn, planned on each of the five linear models."""

from dataclasses import dataclass

from wheelover.errors import InputError
from wheelover.models.abilities import Ability
from wheelover.models.registry import supported
from wheelover.models.track import Track
from wheelover.planning.turn.plan import TurnPlan
from wheelover.planning.turn.planner import plan_turn
from wheelover.ship.reading import AnyShip, as_ship
from wheelover.ship.steering_gear import steering_gear


@dataclass(frozen=True)
class ModelTurn:
    """One model's plan. `end_error_m` is how far she is from the fullest model's place when its turn ends,
    had both put the wheel over at the same moment."""

    name: str
    rudder_rate_deg_s: float | None
    feasible: bool
    wheel_over_distance_m: float | None
    start_s: float | None
    end_s: float | None
    end_error_m: float | None
    track: Track | None


def turn_on_each_model(ship: AnyShip, plan: TurnPlan) -> list[ModelTurn]:
    """Make a turn's plan again on every linear model that the ship file supports.

    Args:
        ship: A `Ship`, a bundled name or the path of her file.
        plan: The result of `plan_turn`.

    Returns:
        Each model's wheel-over, times and track, the fullest model last.

    Method:
        `plan_turn` on each (Kalinichenko, 2017), and on all but the simplest again with a finite rudder rate. That rate
        is the plan's, or else her steering gear's.
    """
    ship = as_ship(ship)
    exact = supported(ship.loading(plan.model.condition), Ability.HELM, Ability.CLOSED_FORM)
    names = [each.name for each in reversed(exact)]
    if not names:
        raise InputError(f"{ship.name} has no turning rows for the linear models. Fit them with 'wheelover fit'.")
    given_rate = plan.model.constants.get("rudder_rate_deg_s")
    rate = given_rate or steering_gear(ship).rate_deg_s
    variants = [(name, None) for name in names] + [(name, rate) for name in names[1:]]
    plans = [
        plan_turn(
            ship,
            from_deg=plan.from_deg,
            to_deg=plan.to_deg,
            speed_kn=plan.speed_kn,
            distance_m=plan.distance_m,
            rudder_deg=plan.model.constants.get("rudder_deg"),
            rudder_rate_deg_s=rudder_rate,
            speed_loss=plan.with_speed_loss,
            current=plan.flown_in[1].current if plan.current_varies and plan.flown_in else plan.current,
            model=name,
            condition=plan.model.condition,
        )
        for name, rudder_rate in variants
    ]
    return [
        ModelTurn(
            each.model.name,
            each.model.constants.get("rudder_rate_deg_s"),
            each.feasible,
            each.wheel_over_distance_m,
            each.start_s,
            each.end_s,
            _end_error_m(each, plans[-1]),
            each.track,
        )
        for each in plans
    ]


def _end_error_m(plan: TurnPlan, fullest: TurnPlan) -> float | None:
    if not (plan.orders and fullest.orders and plan.track and fullest.track):
        return None
    after_s = fullest.orders[-1].t_s - fullest.orders[0].t_s
    runs = [
        track.position_at(start_s + after_s) - track.position_at(start_s)
        for track, start_s in ((plan.track, plan.orders[0].t_s), (fullest.track, fullest.orders[0].t_s))
    ]
    return abs(runs[0] - runs[1])
