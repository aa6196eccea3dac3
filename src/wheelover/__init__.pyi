from .errors import FitError, FlightError, InputError, WheeloverError
from .formats.logs import read_log
from .formats.orders import read_orders
from .identification.fit_result import Fit
from .identification.fitting import fit
from .identification.log import Log
from .identification.replaying import Replay, replay
from .motion.environment import Current, Waves, Wind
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
from .ship.writing import save_ship
from .trials.speed_tables import SpeedTable, speed_table
from .trials.standard import Trials, run_trials

__version__: str

__all__ = [
    "AvoidPlan",
    "Current",
    "Fit",
    "FitError",
    "FlightError",
    "InputError",
    "Log",
    "Order",
    "Replay",
    "Ship",
    "SpeedTable",
    "StopPlan",
    "Target",
    "Track",
    "Trials",
    "TurnPlan",
    "Waves",
    "WheeloverError",
    "Wind",
    "bundled_ships",
    "describe",
    "fit",
    "load_ship",
    "plan_avoid",
    "plan_stop",
    "plan_turn",
    "plot",
    "read_log",
    "read_orders",
    "replay",
    "run_trials",
    "save_ship",
    "simulate",
    "speed_table",
    "to_json",
    "turn_on_each_model",
]
