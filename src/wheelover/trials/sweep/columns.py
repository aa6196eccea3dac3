"""The columns of a sweep's table, and a case's cells under them."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import fields
from typing import Any

from wheelover.models.fast_paths import CIRCLE_FIGURES
from wheelover.models.manoeuvres.steering import SIDES
from wheelover.trials.imo.names import criteria_from
from wheelover.trials.imo.standard import IMO_TRIALS, Trials
from wheelover.trials.sweep.cases import WEATHER, Case


def _each(parts: Iterable[str], figures: Iterable[str]) -> tuple[str, ...]:
    return tuple(f"{part}.{figure}" for part in parts for figure in figures)


_OVERSHOOTS = ("first_overshoot_deg", "second_overshoot_deg")
_STOP = ("track_reach_m", "time_s", "head_reach_m", "lateral_deviation_m", "heading_change_deg")
_FIGURES = {
    "turning": _each(SIDES, CIRCLE_FIGURES),
    "initial_turning": _each(SIDES, ("distance_m", "time_s")),
    "zigzag_10": _each(SIDES, _OVERSHOOTS),
    "zigzag_20": _each(SIDES, _OVERSHOOTS),
    "stopping": _STOP,
    "pull_out": ("starboard_rate_deg_s", "port_rate_deg_s"),
    "spiral": ("loop_width_deg", "loop_height_deg_s"),
    "coasting": _STOP,
    "accelerating_turn": _each(SIDES, CIRCLE_FIGURES[:3]),
    "williamson": ("offset_m", "time_s", "ahead_m", "best_shift_deg"),
    "thruster_turn": _each(("bow", "stern", "both"), ("time_90_s", "steady_rate_deg_s", "drift_m")),
}
VERDICTS = {True: "passed", False: "failed", None: ""}


class Columns:
    """In order: the case's number, its inputs, the model and approach speed, figures, verdicts, warnings and error."""

    def __init__(self, names: Sequence[str], only: Sequence[str]) -> None:
        self._parts = [[each.name for each in fields(WEATHER[name])] if name in WEATHER else [] for name in names]
        self.inputs = [
            column
            for name, parts in zip(names, self._parts, strict=True)
            for column in (_each([name], parts) if parts else [name])
        ]
        self.figures = [f"{trial}.{figure}" for trial in only for figure in _FIGURES[trial]]
        self.criteria = [name for trial in only for name in criteria_from(trial)]
        self.criteria += ["all"] if set(IMO_TRIALS) <= set(only) else []
        self.verdicts = [f"imo.{name}" for name in self.criteria]
        self.header = ["case", *self.inputs, "model", "approach_speed_kn", *self.figures, *self.verdicts]
        self.header += ["warnings", "error"]

    def input_values(self, case: Case) -> Sequence[Any]:
        """A case's inputs. Weather is spread over columns, since a spreadsheet would take 10/20 for a date."""
        if len(case) == len(self.inputs):
            return case
        return [
            cell
            for value, parts in zip(case, self._parts, strict=True)
            for cell in ([getattr(value, part, None) for part in parts] if parts else [value])
        ]

    def figure_values(self, trials: Trials) -> list[float | None]:
        """Each figure, or None where she never got there."""
        return [_figure(trials, column) for column in self.figures]

    def verdict_values(self, trials: Trials) -> list[bool | None]:
        """Each verdict, or None where there could be none."""
        verdicts = {each.name: each.passed for each in trials.criteria} | {"all": trials.passed}
        return [verdicts[name] for name in self.criteria]


def _figure(trials: Trials, column: str) -> float | None:
    node: Any = trials
    for key in column.split("."):
        if node is None:
            return None
        if key in _OVERSHOOTS:
            node = dict(zip(_OVERSHOOTS, node.overshoots_deg, strict=False))
        elif isinstance(node, list):
            node = {"both" if len(each.thrusters) > 1 else each.thrusters[0]: each for each in node}
        node = node.get(key) if isinstance(node, dict) else getattr(node, key)
    return float(node) if node is not None and math.isfinite(node) else None
