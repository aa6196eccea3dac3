from .charts.chart import Chart
from .charts.tide import Tide
from .errors import FitError, FlightError, InputError, WheeloverError
from .fitting.compare import Comparison, compare
from .fitting.fit import fit
from .fitting.log import Log
from .fitting.measure import Measurement, measure
from .fitting.replay import Replay, replay
from .fitting.result import Fit
from .formats.charts.reading import read_chart
from .formats.currents import read_currents
from .formats.logs.reading import read_log
from .formats.maritime_schema import read_situation
from .formats.nmea.traffic import read_traffic
from .formats.orders import read_orders
from .formats.plans.archive import Archive
from .formats.plans.saved_plan import SavedPlan
from .formats.routes.reading import read_route
from .formats.routes.writing import write_route
from .formats.situation import Situation
from .formats.tide import read_tide
from .formats.wanted_track import read_track
from .models.abilities import Ability
from .models.choice import make_model
from .models.contract import Model
from .models.environment import Current, Environment, Waves, Wind
from .models.orders import Order, State
from .models.per_unit import PerUnit, per_unit
from .models.priors import Prior
from .models.simulation import simulate
from .models.track import Track
from .notices import FileWarning
from .planning.avoid.plan import AvoidPlan
from .planning.avoid.planner import plan_avoid
from .planning.conning.steps import ConningStep
from .planning.corridor import Doubt
from .planning.currents import CurrentTable, Station
from .planning.follow.plan import Following
from .planning.follow.planner import follow
from .planning.follow.wanted import WantedTrack
from .planning.guidance.advice import Advice
from .planning.guidance.guide import Guidance
from .planning.route.plan import RoutePlan
from .planning.route.planner import plan_route
from .planning.route.route import Route, Waypoint
from .planning.stop.plan import StopPlan
from .planning.stop.planner import plan_stop
from .planning.turn.plan import TurnPlan
from .planning.turn.planner import plan_turn
from .planning.turn.side_by_side import turn_on_each_model
from .report.output import describe, plot
from .report.poster import write_poster
from .report.records import to_json
from .ship.kept import KeptShips
from .ship.reading import bundled_ships, load_ship
from .ship.schema import Ship
from .ship.writing import save_ship
from .tether.design import DepressorWeight, LeastPull, TopSpeed, depressor_weight, least_pull_length, top_speed
from .tether.rig import Rig, bundled_rigs, load_rig, parse_rig, revised_rig
from .tether.solution import Tether, solve_tether
from .tether.surveys import Reach, TetherSpeeds, tether_speeds, vehicle_reach
from .traffic.encounter import Target, TargetLeg
from .traffic.picture import Picture
from .trials.agreement import Agreement, agreement
from .trials.imo.design import Design, design
from .trials.imo.passing import DesignRange, design_range
from .trials.imo.standard import Trials, run_trials
from .trials.laws import LawComparison, compare_laws
from .trials.lengthening.comparison import Lengthening, lengthen
from .trials.lengthening.ship import lengthened_ship
from .trials.poster.assembly import make_poster
from .trials.poster.figures import Poster
from .trials.speed_tables import SpeedTable, speed_table
from .trials.sweep.cases import Between
from .trials.sweep.running import sweep
from .trials.sweep.summary import Sweep

__version__: str

__all__ = [
    "Ability",
    "Advice",
    "Agreement",
    "Archive",
    "AvoidPlan",
    "Between",
    "Chart",
    "Comparison",
    "ConningStep",
    "Current",
    "CurrentTable",
    "DepressorWeight",
    "Design",
    "DesignRange",
    "Doubt",
    "Environment",
    "FileWarning",
    "Fit",
    "FitError",
    "FlightError",
    "Following",
    "Guidance",
    "InputError",
    "KeptShips",
    "LawComparison",
    "LeastPull",
    "Lengthening",
    "Log",
    "Measurement",
    "Model",
    "Order",
    "PerUnit",
    "Picture",
    "Poster",
    "Prior",
    "Reach",
    "Replay",
    "Rig",
    "Route",
    "RoutePlan",
    "SavedPlan",
    "Ship",
    "Situation",
    "SpeedTable",
    "State",
    "Station",
    "StopPlan",
    "Sweep",
    "Target",
    "TargetLeg",
    "Tether",
    "TetherSpeeds",
    "Tide",
    "TopSpeed",
    "Track",
    "Trials",
    "TurnPlan",
    "WantedTrack",
    "Waves",
    "Waypoint",
    "WheeloverError",
    "Wind",
    "agreement",
    "bundled_rigs",
    "bundled_ships",
    "compare",
    "compare_laws",
    "depressor_weight",
    "describe",
    "design",
    "design_range",
    "fit",
    "follow",
    "least_pull_length",
    "lengthen",
    "lengthened_ship",
    "load_rig",
    "load_ship",
    "make_model",
    "make_poster",
    "measure",
    "parse_rig",
    "per_unit",
    "plan_avoid",
    "plan_route",
    "plan_stop",
    "plan_turn",
    "plot",
    "read_chart",
    "read_currents",
    "read_log",
    "read_orders",
    "read_route",
    "read_situation",
    "read_tide",
    "read_track",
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
