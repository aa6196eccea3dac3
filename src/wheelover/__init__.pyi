from .errors import InputError, WheeloverError
from .motion.environment import Current
from .motion.orders import Order
from .motion.simulation import simulate
from .motion.track import Track
from .planning.avoid import AvoidPlan, plan_avoid
from .planning.encounter import Target
from .planning.side_by_side import turn_on_each_model
from .planning.stop import StopPlan, plan_stop
from .planning.turn import TurnPlan, plan_turn
from .report.output import describe, plot
from .report.records import to_json
from .ship.reading import bundled_ships, load_ship
from .ship.schema import Ship
from .trials.speed_tables import SpeedTable, speed_table

__version__: str

__all__ = [
    "AvoidPlan",
    "Current",
    "InputError",
    "Order",
    "Ship",
    "SpeedTable",
    "StopPlan",
    "Target",
    "Track",
    "TurnPlan",
    "WheeloverError",
    "bundled_ships",
    "describe",
    "load_ship",
    "plan_avoid",
    "plan_stop",
    "plan_turn",
    "plot",
    "simulate",
    "speed_table",
    "to_json",
    "turn_on_each_model",
]
