"""`simulate`, `trials` and `design`: a ship under set orders."""

from pathlib import Path
from typing import Any

import wheelover
from wheelover.errors import InputError
from wheelover.formats import quantities as parse
from wheelover.formats.quantities import parse_angle, parse_time, parse_word
from wheelover.questions import common
from wheelover.questions.declaration import Input, Question, file, switch
from wheelover.report.tables import columns_of
from wheelover.trials.imo.names import CRITERIA
from wheelover.trials.imo.names import TRIALS as TRIAL_NAMES

_SIMPLIFIED = switch("simplified", "--simplified", "For comparison: leave out the coupling between speed and turning.")
_EVERY = (common.RUDDER_RATE, *common.WEATHER, common.WAVES, _SIMPLIFIED, common.MODEL, common.CONDITION)


def _simulate(
    ship: "wheelover.Ship",
    orders: Path | None = None,
    rudder_deg: float | None = None,
    sheet: str | None = None,
    **given: Any,
) -> Any:
    first = [] if rudder_deg is None else [wheelover.Order(0.0, rudder_deg)]
    later = [] if orders is None else wheelover.read_orders(orders, ship.rudder.max_deg, sheet=sheet)
    return wheelover.simulate(ship, first + later, **given)


SIMULATE = Question(
    "simulate",
    "Simulate a list of orders, and give the track with every force.",
    [
        common.SPEED,
        Input("duration_s", "--duration", "S", parse_time, "How long to run.", needed=True, example="10min"),
        file("orders", "--orders", "FILE", "A table of t_s, rudder_deg, heading_deg, rpm, engine, ..."),
        common.SHEET,
        common.RUDDER.but(help="Helm to put on at the start, negative to port."),
        Input("heading_deg", "--heading", "DEG", parse_angle, "Her first heading. Default: 000."),
        Input("step_s", "--step", "S", parse_time, "The output's spacing, which changes nothing else. Default: 1."),
        common.SPEED_LOSS,
        switch("per_unit", "--per-unit", "Give it in per-unit form, with the similarity numbers.", for_output=True),
        *_EVERY,
    ],
    _simulate,
    columns=lambda run: run.columns() | run.forces,
    console=False,
)

TRIALS = Question(
    "trials",
    "Run the standard manoeuvring trials, and judge them by IMO MSC.137(76).",
    [
        common.TRIAL_SPEED,
        Input(
            "zigzags",
            "--zigzag",
            "RUDDER/HEADING",
            parse.parse_zigzag,
            "A further zigzag, such as 15/5. Repeat for more.",
            kind="words",
        ),
        Input(
            "only",
            "--only",
            "NAMES",
            parse.parse_names,
            f"Only these, with commas between them: {', '.join(TRIAL_NAMES)}.",
        ),
        switch("estimates", "--estimates", "List each estimated value, with its method.", for_output=True),
        common.CORRIDOR.but(default=False),
        common.WIND_DOUBT,
        *common.DRAWS,
        common.RUDDER.but(help="The helm of the turning circles. Default: 35."),
        *_EVERY,
    ],
    "run_trials",
    combine=common.with_doubt,
    columns=lambda trials: columns_of(trials.criteria, "name", "value", "limit", "unit", "margin", "passed"),
)


def _target(text: str, figure: str, length_m: float | None) -> float:
    """In degrees or ship lengths. `length_m` is None if it is what is varied."""
    text = text.strip()
    if "overshoot" in figure.casefold():
        return parse_angle(text, "target")
    if text.casefold().endswith("l") and not text.casefold().endswith("cbl"):
        return parse.parse_number(text[:-1], "target")
    if common.lacks_unit(text):
        raise InputError(f"'{text}' has no unit. Write {text}L for ship lengths, or {text}m.", "target")
    if length_m is None:
        raise InputError("her length is what is varied, so give the target in lengths, such as 3.5L.", "target")
    return parse.parse_distance(text, "target") / length_m


def _design(ship: "wheelover.Ship", vary: str, figure: str = "all", target: str | None = None, **given: Any) -> Any:
    vary, _, bounds = vary.partition("=")
    if bounds:
        if "between" in given:
            raise InputError("--vary has a range too. Give it once.", "between")
        given["between"] = parse.parse_bounds(bounds, "vary")
    if figure.casefold() == "all":
        if target:
            raise InputError("it is for one figure. Name that with --figure, or leave the target out.", "target")
        return wheelover.design_range(ship, vary, **given)
    length_m = None if vary.strip().casefold() == "length_m" else ship.length_m
    return wheelover.design(ship, vary, figure, _target(target, figure, length_m) if target else None, **given)


DESIGN = Question(
    "design",
    "Find the values of one particular that meet a target, or every IMO criterion.",
    [
        Input(
            "vary",
            "--vary",
            "KEY",
            parse_word,
            "The key of the ship file to change, such as rudder.area_m2 or trim_m. "
            "rudder.area_m2=80:160 gives the range too.",
            needed=True,
            example="rudder.area_m2",
        ),
        Input("figure", "--figure", "NAME", parse_word, f"One of {', '.join(CRITERIA)}. Default: all at once."),
        Input("target", "--target", "VALUE", parse_word, "3.0L, 950m, or degrees. Default: the IMO limit."),
        Input(
            "between",
            "--between",
            "LOW:HIGH",
            parse.parse_bounds,
            "Where to search. Default: half to twice her own.",
            blank="",
        ),
        common.TRIAL_SPEED,
        common.DEPTH,
        common.MODEL,
        common.CONDITION,
    ],
    _design,
    console=False,
)
