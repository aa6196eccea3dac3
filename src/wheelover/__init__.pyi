from .errors import FitError, FlightError, InputError, WheeloverError
from .formats.archive import Archive
from .formats.logs import read_log
from .formats.nmea.traffic import read_traffic
from .formats.orders import read_orders
from .formats.routes.reading import read_route
from .formats.routes.writing import write_route
from .formats.saved_plan import SavedPlan
from .formats.situation import Situation, read_situation
from .identification.comparing import Comparison, compare
from .identification.fit_result import Fit
from .identification.fitting import fit
from .identification.log import Log
from .identification.measuring import Measurement, measure
from .identification.replaying import Replay, replay
from .motion.environment import Current, Waves, Wind
from .motion.orders import Order
from .motion.per_unit import PerUnit, per_unit
from .motion.simulation import simulate
from .motion.track import Track
from .planning.avoid import plan_avoid
from .planning.avoid_plan import AvoidPlan
from .planning.corridor import Doubt
from .planning.encounter import Target
from .planning.route.plan import RoutePlan
from .planning.route.planner import plan_route
from .planning.route.route import Route, Waypoint
from .planning.side_by_side import turn_on_each_model
from .planning.stop import plan_stop
from .planning.stop_plan import StopPlan
from .planning.turn import plan_turn
from .planning.turn_plan import TurnPlan
from .report.output import describe, plot
from .report.poster import write_poster
from .report.records import to_json
from .ship.reading import bundled_ships, load_ship
from .ship.schema import Ship
from .ship.writing import save_ship
from .sweeping.cases import Between
from .sweeping.running import sweep
from .sweeping.summary import Sweep
from .tether.design import DepressorWeight, LeastPull, TopSpeed, depressor_weight, least_pull_length, top_speed
from .tether.rig import Rig, bundled_rigs, load_rig, parse_rig, revised_rig
from .tether.solution import Tether, solve_tether
from .tether.surveys import Reach, TetherSpeeds, tether_speeds, vehicle_reach
from .trials.design import Design, design
from .trials.lengthened_ship import lengthened_ship
from .trials.lengthening import Lengthening, lengthen
from .trials.poster import make_poster
from .trials.poster_figures import Poster
from .trials.speed_tables import SpeedTable, speed_table
from .trials.standard import Trials, run_trials

__version__: str

__all__ = [
    "Archive",
    "AvoidPlan",
    "Between",
    "Comparison",
    "Current",
    "DepressorWeight",
    "Design",
    "Doubt",
    "Fit",
    "FitError",
    "FlightError",
    "InputError",
    "LeastPull",
    "Lengthening",
    "Log",
    "Measurement",
    "Order",
    "PerUnit",
    "Poster",
    "Reach",
    "Replay",
    "Rig",
    "Route",
    "RoutePlan",
    "SavedPlan",
    "Ship",
    "Situation",
    "SpeedTable",
    "StopPlan",
    "Sweep",
    "Target",
    "Tether",
    "TetherSpeeds",
    "TopSpeed",
    "Track",
    "Trials",
    "TurnPlan",
    "Waves",
    "Waypoint",
    "WheeloverError",
    "Wind",
    "bundled_rigs",
    "bundled_ships",
    "compare",
    "depressor_weight",
    "describe",
    "design",
    "fit",
    "least_pull_length",
    "lengthen",
    "lengthened_ship",
    "load_rig",
    "load_ship",
    "make_poster",
    "measure",
    "parse_rig",
    "per_unit",
    "plan_avoid",
    "plan_route",
    "plan_stop",
    "plan_turn",
    "plot",
    "read_log",
    "read_orders",
    "read_route",
    "read_situation",
    "read_traffic",
    "replay",
    "revised_rig",
    "run_trials",
    "save_ship",
    "simulate",
    "solve_tether",
    "speed_table",
    "sweep",
    "tether_speeds",
    "to_json",
    "top_speed",
    "turn_on_each_model",
    "vehicle_reach",
    "write_poster",
    "write_route",
]
