"""The command `tether`."""

import re
from pathlib import Path
from typing import Any

import wheelover
from wheelover.cli.commands import OUTPUTS, SHIP, command
from wheelover.cli.emit import emit, write_new
from wheelover.errors import InputError, check_range
from wheelover.formats.quantities import parse_speed, parse_whole
from wheelover.questions.common import parse_metres
from wheelover.questions.declaration import Input, file, switch
from wheelover.units import KNOT_MS


def _speeds_ms(text: str, field: str) -> list[float]:
    parts = re.split(r"/(?![sShH])", text)
    if len(parts) == 1:
        raise InputError("give two or more, with slashes between them: 1/2/3 for knots, or 0.5m/s/1m/s.", field)
    if len({part.strip()[-1:].isalpha() for part in parts}) > 1:
        raise InputError("only some speeds have a unit. Write 1/2/3 for knots, or 0.5m/s/1m/s.", field)
    return [parse_speed(part, field) * KNOT_MS for part in parts]


@command(
    SHIP.but(
        name="source", metavar="[FILE]", help="A tether file, or an example: one-link or two-links.", needed=False
    ),
    Input("speed_kn", "--speed", "KN", parse_speed, "Knots, or 1.5m/s. Default: the file's."),
    Input("length_m", "--length", "DIST", parse_metres, "Pay out this much of the last cable. Default: the file's."),
    Input("depth_m", "--depth", "DIST", parse_metres, "Hold the vehicle at this depth: 80m. Default: the file's."),
    switch("catenary", "--catenary", "Take the load as uniform. For steep cables."),
    switch("design", "--design", "All of --least-pull, --top-speed, --speeds and --reach."),
    switch("least_pull", "--least-pull", "Find how much of the last cable to pay out."),
    Input("longest_m", "--longest", "DIST", parse_metres, "The longest that --least-pull may try: 400m."),
    switch("top_speed", "--top-speed", "Her top speed, and what sets it."),
    switch("reach", "--reach", "The area that she can reach."),
    Input("cells", "--cells", "N", parse_whole, "Cells across the reach. Default: 40."),
    Input(
        "depressor_depth_m",
        "--depressor-depth",
        "DIST",
        parse_metres,
        "Find the weight that hangs the depressor there: 45m.",
    ),
    Input("speeds", "--speeds", "KN/KN/...", _speeds_ms, "Shapes at these speeds, and formulas for the pull: 1/2/3."),
    file("new", "--new", "FILE", "Write a copy of the rig to edit. By default, of two-links."),
    *OUTPUTS,
)
def tether(catenary: bool, design: bool, as_json: bool, csv: Path | None = None, **given: Any) -> None:
    """The shape and pull of an underwater vehicle's cable."""
    from wheelover.tether.rig import MOST_SPEED_MS, rig_text

    if not given.keys() & {"source", "new"}:
        raise InputError("Name a tether file, or an example: one-link or two-links. --new rig.toml writes one to edit.")
    source = given.get("source", "two-links")
    rig = wheelover.load_rig(source)
    if "new" in given:
        write_new(given["new"], rig_text(source), as_json, "run: wheelover tether")
        return
    from wheelover.report.text.tether_design import study_columns
    from wheelover.tether.probing import Answer, with_vehicle_at, working_place
    from wheelover.tether.study import gather

    if "speed_kn" in given:
        speed_ms = check_range("speed_kn", given["speed_kn"] * KNOT_MS, -MOST_SPEED_MS, MOST_SPEED_MS, "m/s")
        rig = wheelover.revised_rig(rig, speed_ms=speed_ms)
    if "length_m" in given:
        rig = wheelover.revised_rig(rig, length_m=given["length_m"])
    if "depth_m" in given:
        rig = with_vehicle_at(rig, working_place(rig, given["depth_m"], catenary))
    answers: dict[str, Answer] = {}
    if design or given["least_pull"] or "longest_m" in given:
        answers["least_pull"] = wheelover.least_pull_length(rig, longest_m=given.get("longest_m"), catenary=catenary)
    if design or given["top_speed"]:
        answers["top_speed"] = wheelover.top_speed(rig, catenary=catenary)
    if "depressor_depth_m" in given:
        answers["depressor"] = wheelover.depressor_weight(rig, given["depressor_depth_m"], catenary=catenary)
    if design or "speeds" in given:
        answers["speeds"] = wheelover.tether_speeds(rig, given.get("speeds"), catenary=catenary)
    if design or given["reach"] or "cells" in given:
        answers["reach"] = wheelover.vehicle_reach(rig, cells=given.get("cells", 40), catenary=catenary)

    result: wheelover.Tether | Answer
    if answers:
        result = gather(rig.name, answers)
        columns = study_columns(result) if csv and result.feasible else {}
    else:
        result = wheelover.solve_tether(rig, catenary=catenary)
        columns = vars(result.shape) if result.shape else {}
    if csv and not columns:
        result.warnings.append(f"There is no shape or table to write to {csv}.")
    emit(result, as_json, given.get("plot"), csv if columns else None, columns)
