"""Choosing and building the motion model for a ship."""

from wheelover.errors import check_choice, check_range
from wheelover.motion.linear import LINEAR_MODELS, LinearModel, linear_models_of
from wheelover.motion.protocol import MotionModel, SteeringModel
from wheelover.motion.response import ResponseModel
from wheelover.motion.surge import SurgeModel
from wheelover.ship.schema import Loading

MODELS = (*LINEAR_MODELS, "response")


def supported_models(loading: Loading) -> list[str]:
    """The steering models that the ship file supports, the best last."""
    return linear_models_of(loading) + (["response"] if loading.condition.response else [])


def steering_model(
    loading: Loading, name: str | None = None, *, speed_loss: bool = True, rudder_rate_deg_s: float | None = None
) -> SteeringModel:
    """The named model, or the best one that the ship file supports."""
    if rudder_rate_deg_s is not None:
        check_range("rudder_rate_deg_s", rudder_rate_deg_s, 0.1, 1000, "°/s")
    name = (supported_models(loading) or ["nomoto2"])[-1] if name is None else check_choice("model", name, MODELS)
    if name == "response":
        return ResponseModel(loading, speed_loss, rudder_rate_deg_s)
    return LinearModel(loading, name, speed_loss, rudder_rate_deg_s)


def motion_model(
    loading: Loading, name: str | None = None, *, speed_loss: bool = True, rudder_rate_deg_s: float | None = None
) -> MotionModel:
    """A steering model, or the one named "surge", which takes engine and heading orders."""
    if name is not None and check_choice("model", name, (*MODELS, "surge")) == "surge":
        return SurgeModel(loading)
    return steering_model(loading, name, speed_loss=speed_loss, rudder_rate_deg_s=rudder_rate_deg_s)
