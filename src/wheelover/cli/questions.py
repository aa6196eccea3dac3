"""What some questions' commands add to the answer: files to read and write, and the archive."""

import re
import sys
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path
from typing import Any

import typer

import wheelover
from wheelover.cli.commands import JSON, PLAN_OUTPUTS, PLOT, SHIP, Asked, Command, question_command
from wheelover.cli.plans import SAVE, keep
from wheelover.errors import InputError
from wheelover.formats.quantities import leg_texts, parse_time, parse_whole, parse_word, target_text
from wheelover.questions.catalogue import QUESTIONS
from wheelover.questions.common import CURRENT
from wheelover.questions.declaration import Input, file, read_inputs, switch
from wheelover.questions.waters import AT_A_POSITION, CURRENTS, current_at_start

# A question that is not here gets the plain command.
COMMANDS: dict[str, Command] = {}


def _command(*options: Input, **more: Any) -> Callable[[Command], None]:
    """Make a function the command of the question that it is named for."""
    return lambda run: COMMANDS.update({run.__name__: question_command(QUESTIONS[run.__name__], run, options, **more)})


@_command(switch("all_models", "--all-models", "Lay the five linear models side by side."), SAVE, outputs=PLAN_OUTPUTS)
def turn(asked: Asked, all_models: bool, save: str | None = None) -> None:
    plan = asked.answer()
    keep(save, asked, plan)
    more: dict[str, Any] = {"models": wheelover.turn_on_each_model(asked.ship, plan)} if all_models else {}
    asked.emit(plan, **more)


@_command(SAVE, outputs=PLAN_OUTPUTS)
def stop(asked: Asked, save: str | None = None) -> None:
    plan = asked.answer()
    keep(save, asked, plan)
    asked.emit(plan)


def _traffic(
    nmea: Path | None = None, at_s: str | None = None, own_mmsi: int | None = None, situation: Path | None = None
) -> "wheelover.Situation | None":
    if (nmea and situation) or (not nmea and (at_s or own_mmsi)):
        raise InputError("Give either --nmea, which --at and --own belong to, or --situation.")
    if nmea is None:
        return None if situation is None else wheelover.read_situation(situation)
    if clock := re.fullmatch(r"([01]?\d|2[0-3]):([0-5]\d)(?::([0-5]\d))?Z?", at_s or ""):
        seconds = 3600 * int(clock[1]) + 60 * int(clock[2]) + int(clock[3] or 0)
        return wheelover.read_traffic(nmea, time_of_day_s=seconds, own_mmsi=own_mmsi)
    return wheelover.read_traffic(nmea, at_s=parse_time(at_s, "at_s") if at_s else None, own_mmsi=own_mmsi)


def _with_traffic(asked: Asked, seen: "wheelover.Situation") -> dict[str, Any]:
    """A file's traffic as typed inputs, so that a saved plan does not need the file. What was typed counts first."""
    typed = ({"position": f"{seen.lat_deg:.8f}/{seen.lon_deg:.8f}"} if asked.files else {}) | asked.typed
    current = CURRENT.read(typed["current"]) if "current" in typed else None
    if CURRENTS.name in asked.files:
        about = {each.name: typed[each.name] for each in AT_A_POSITION if each.name in typed}
        current = current_at_start(read_inputs("avoid", AT_A_POSITION, about, **asked.from_files))
        seen = replace(seen, current=None)
    scene = seen.for_avoid(current)
    found: dict[str, Any] = {
        name: str(scene[name]) for name in ("course_deg", "speed_kn", "horizon_s", "status") if name in scene
    }
    found |= {"current": f"{seen.current.set_deg}/{seen.current.drift_kn}"} if seen.current else {}
    found |= typed | {"targets": [*map(target_text, seen.targets), *typed.get("targets", ())]}
    found |= {"legs": [*legs, *typed.get("legs", ())]} if (legs := leg_texts(seen.targets)) else {}
    return found | ({"restricted_visibility": True} if seen.restricted_visibility else {})


@_command(
    file("nmea", "--nmea", "FILE", "Take own ship and targets from AIS and radar in this log."),
    Input("at_s", "--at", "TIME", parse_word, "When in that log: 09:30:00 UTC, or seconds in. Default: its end."),
    Input("own_mmsi", "--own", "MMSI", parse_whole, "Take this AIS ship of that log as own ship."),
    file("situation", "--situation", "FILE", "Take them from DNV's maritime-schema JSON."),
    SAVE,
    outputs=PLAN_OUTPUTS,
    optional=("course_deg", "speed_kn", "targets"),
)
def avoid(asked: Asked, save: str | None = None, **source: Any) -> None:
    typed, seen = asked.typed, _traffic(**source)
    if seen is not None:
        asked.typed = _with_traffic(asked, seen)
    elif not typed.keys() >= {"course_deg", "speed_kn", "targets"}:
        raise InputError("Give --course, --speed and at least one --target; or give --nmea or --situation.")
    more = ({"map_courses": True} if asked.plot else {}) | ({"picture": seen.picture} if seen else {})
    plan = asked.answer(asked.arguments(**more))
    if plan.picture and (caveats := [*(str(each).rstrip(".") for each in plan.picture.beacons), *plan.doubts]):
        asked.typed["caveats"] = caveats
    keep(save, asked, plan)
    if seen is None:
        asked.emit(plan)
    else:
        traffic = {"lat_deg": seen.lat_deg, "lon_deg": seen.lon_deg, "dropped": seen.dropped}
        if seen.at_s is not None:
            traffic |= {"at_s": seen.at_s, "time_of_day_s": seen.time_of_day_s, "at_end": "at_s" not in source}
        asked.emit(replace(plan, warnings=seen.warnings + plan.warnings), traffic=traffic)


@_command(
    file("out", "--out", "FILE", "Write rtz, rtzp, s421, gpx, geojson, pdf or csv. Repeat for more.", kind="files"),
    outputs=PLAN_OUTPUTS,
)
def route(asked: Asked, out: tuple[Path, ...] = ()) -> None:
    from wheelover.formats.routes.writing import route_format

    for path in out:
        route_format(path)
    plan = asked.answer()
    for path in out:
        wheelover.write_route(plan, path, night=bool(asked.night))
    asked.emit(plan, last_words=f"Written to {', '.join(map(str, out))}." if out else "")


@_command(
    file("out", "--out", "FILE", "Write the fitted ship here. It may be the ship's own file."),
    ship=SHIP.but(flag="--ship", help="The ship to start from. A name and a length are enough."),
)
def fit(asked: Asked, out: Path | None = None) -> None:
    if out and out.is_file() and out.suffix.lower() != ".toml":
        raise InputError(f"{out} exists, and is no ship file. Name one such as fitted.toml.", "out")
    result = asked.answer()
    if out:
        wheelover.save_ship(result.ship, out, like=asked.ship_name)
    words = f"The fitted ship is in {out}." if out else "Nothing was saved: --out FILE writes the fitted ship."
    asked.emit(result, last_words=words)


@_command(file("out", "--out", "FILE", "Write the lengthened ship file."))
def lengthen(asked: Asked, out: Path | None = None) -> None:
    try:
        result = asked.answer()
    except InputError as error:
        raise InputError(f"its step: {error.message}", "by_m") if error.field == "step_m" else error from None
    words = f"Nothing is written to {out}." if out else ""
    if out and result.feasible:
        wheelover.save_ship(result.ship, out, like=asked.ship_name)
        words = f"The lengthened ship is written to {out}."
    asked.emit(result, last_words=words)


@_command(file("out", "--out", "FILE.pdf", "Write the PDF. Without it, only a summary."))
def poster(asked: Asked, out: Path | None = None) -> None:
    from wheelover.report.poster import check_pdf_name

    arguments, words = asked.arguments(), "Give --out FILE.pdf to write the sheets."
    if out:
        check_pdf_name(out)
    result = asked.answer(arguments)
    if out:
        wheelover.write_poster(result, out, arguments["parts"])
        words = f"Written to {out}: {', '.join(arguments['parts'])}."
    asked.emit(result, last_words=words)


@_command()
def simulate(asked: Asked) -> None:
    run = asked.answer()
    if asked.typed["per_unit"]:
        scaled = wheelover.per_unit(asked.ship, run)
        asked.emit(run, scaled.channels, per_unit=scaled)
    else:
        asked.emit(run)


@_command()
def trials(asked: Asked) -> None:
    more: dict[str, Any] = {"estimates": True} if asked.typed["estimates"] and not asked.as_json else {}
    result = asked.answer()
    cure = "To look for a cure, give 'wheelover design' a particular to change, such as --vary rudder.area_m2."
    asked.emit(result, last_words=cure if result.passed is False else "", **more)


@_command(file("out", "--out", "FILE", "Write her ship file with the value found."))
def design(asked: Asked, out: Path | None = None) -> None:
    from wheelover.trials.imo.variants import altered_ship

    result, words = asked.answer(), ""
    if out and result.feasible:
        # The value is written as the text shows it.
        value = float(f"{result.value:.5g}")
        ship, warnings = altered_ship(asked.ship, result.model.condition, result.particular, value)
        wheelover.save_ship(ship, out, like=asked.ship_name)
        result = replace(result, warnings=result.warnings + warnings)
        words = f"Her file with {result.particular} = {value:g} is written to {out}."
    elif out:
        words = f"Nothing is written to {out}."
    names = {"value": result.particular, "reached": getattr(result, "figure", "")}
    asked.emit(result, {names.get(key, key): [row[key] for row in result.rows] for key in result.rows[0]}, words)


@_command(outputs=(JSON, PLOT))
def sweep(asked: Asked) -> None:
    try:
        result = asked.answer()
    except KeyboardInterrupt:
        print("Interrupted. Run the same command again to resume.", file=sys.stderr)
        raise typer.Exit(130) from None
    asked.emit(result)
