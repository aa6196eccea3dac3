"""`fit`, `replay`, `compare` and `measure`: a ship against her logs."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any

import wheelover
from wheelover.errors import InputError
from wheelover.formats.quantities import parse_names, parse_scale, parse_time, parse_word
from wheelover.questions import common
from wheelover.questions.declaration import Arguments, Input, Question, blaming, file, switch
from wheelover.report.tables import columns_of

READING = (
    Input(
        "columns",
        "--columns",
        "NAMES",
        parse_word,
        "A table's columns in order, with - to skip one: t_s,heading_deg,-,rudder_deg. Or rename some: Old=rpm.",
    ),
    Input(
        "rudder_positive",
        "--rudder-positive",
        "SIDE",
        lambda text, _: "starboard" if text.strip().casefold() == "stbd" else text.strip(),
        "starboard or port. Default: found from how the heading answers.",
    ),
    Input("scale", "--scale", "RATIO", parse_scale, "For a model's log, the ship's length over the model's."),
    common.SHEET,
)
_LOG = file("log", "", "LOG", "A table or NMEA log.", needed=True, example="turn.csv")
_LOGS = file("logs", "", "[LOG...]", "Tables or NMEA logs. Without any, her trial figures.", kind="files")
_SPEED = common.SPEED.but(help="Her speed at the start, for a log that has none, or for --laws.", needed=False)


def _read(paths: Sequence[Path], field: str, given: Arguments) -> list["wheelover.Log"]:
    """Each file's log. The inputs that say how to read it are taken out of `given`."""
    how = {each.name: given.pop(each.name) for each in READING if each.name in given}
    with blaming(field):
        return [wheelover.read_log(path, **how) for path in paths]


def _parameters(fit: "wheelover.Fit") -> dict[str, Any]:
    found = fit.parameters
    return {"parameter": list(found)} | columns_of(list(found.values()), "value", "low", "high", "determined")


FIT = Question(
    "fit",
    "Learn a ship from her logs, or calibrate her force model.",
    [
        _LOGS,
        common.MODEL.but(help="The model to fit. Default: the best that her logs support."),
        common.CONDITION.but(help="The loading that the logs were made in; a new name adds one."),
        _SPEED,
        *common.WEATHER,
        *READING,
    ],
    lambda ship, logs=(), **given: wheelover.fit(ship, _read(logs, "logs", given), **given),
    columns=_parameters,
    progress=True,
)

REPLAY = Question(
    "replay",
    "Simulate a log's helm and engine with no correction, and show the miss.",
    [
        _LOG,
        Input("duration_s", "--duration", "S", parse_time, "How long to simulate. Default: to the log's end."),
        Input("start_s", "--start", "S", parse_time, "Where in the log to begin."),
        _SPEED,
        *common.WEATHER,
        common.CORRIDOR.but(default=False),
        common.CURRENT_DOUBT,
        common.WIND_DOUBT,
        *common.DRAWS,
        common.MODEL,
        common.CONDITION,
        *READING,
    ],
    lambda ship, log, **given: wheelover.replay(ship, _read([log], "log", given)[0], **common.with_doubt(given)),
    console=False,
)


def _compare(ship: "wheelover.Ship", logs: Any = (), laws: bool = False, **given: Any) -> Any:
    if not laws:
        return wheelover.compare(ship, _read(logs, "logs", given), **given)
    if logs or given.get("models") or given.get("refit") or given.get("current"):
        raise InputError("it runs the standard trials. Give no log, --models, --refit or --current with it.", "laws")
    return wheelover.compare_laws(ship, speed_kn=given.get("speed_kn"), condition=given.get("condition"))


def _compared_columns(result: Any) -> dict[str, Any]:
    if isinstance(result, wheelover.LawComparison):
        return columns_of(result.figures, "law", "simplified", "figure", "value", "difference", "holds", "why")
    return columns_of(result.models, "name", "error", "worst", "left_out", "how")


COMPARE = Question(
    "compare",
    "Rank her models by their error on data that they have not seen.",
    [
        _LOGS,
        Input("models", "--models", "NAMES", parse_names, "Only these, with commas between them.", blank=""),
        switch("refit", "--refit", "Fit every model again, leaving each run out in turn."),
        switch("laws", "--laws", "Show instead where each hull law holds, in full and simplified."),
        _SPEED,
        common.CURRENT,
        common.CONDITION,
        *READING,
    ],
    _compare,
    columns=_compared_columns,
    progress=True,
    console=False,
)

MEASURE = Question(
    "measure",
    "Recover the current, the wind or her displacement from a log.",
    [
        _LOG,
        Input("find", "--find", "NAMES", parse_names, "Any of current,wind,displacement. Default: current."),
        *common.WEATHER,
        common.MODEL,
        common.CONDITION,
        *READING,
    ],
    lambda ship, log, **given: wheelover.measure(ship, _read([log], "log", given)[0], **given),
    console=False,
)
