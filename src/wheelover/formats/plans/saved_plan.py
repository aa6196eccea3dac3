"""The file of a saved plan. Every later release must open it, so any change but a new key raises `FORMAT`."""

import json
import math
from datetime import UTC, datetime
from typing import Annotated, Any, Literal

from pydantic import AfterValidator, Field
from pydantic_core import from_json

import wheelover
from wheelover.documents import Name, Section, validate
from wheelover.errors import InputError
from wheelover.files import decode
from wheelover.formats.plans.files import LONGEST_TEXT, check_given, implied, without_files
from wheelover.home import NewerFormatError, one_line_name
from wheelover.limits import MAX_TARGETS, MAX_TOML_BYTES
from wheelover.questions.declaration import Inputs
from wheelover.questions.tasks import TaskName, task_named
from wheelover.questions.waters import FILES
from wheelover.report.records import plain
from wheelover.ship.reading import parse_ship

FORMAT = 1
MAX_PLAN_BYTES = 10_000_000

# The main figures: each one's key in a result, its words and its unit.
FIGURES = {
    "start_s": ("First order at", " s"),
    "end_s": ("Done at", " s"),
    "wheel_over_distance_m": ("Wheel over before the waypoint", " m"),
    "rudder_deg": ("Helm", "°"),
    "radius_m": ("Radius", " m"),
    "course_deg": ("New course", "°"),
    "alteration_deg": ("Alteration", "°"),
    "latest_start_s": ("Latest start", " s"),
    "cpa_m": ("CPA", " m"),
    "braking_distance_m": ("Braking distance", " m"),
    "miss_m": ("Ends off the point by", " m"),
    "least_clearance_m": ("Least clearance", " m"),
}
# In seconds, metres or degrees: more than machines differ by, and less than anyone steers to.
_SAME_WITHIN = 0.1
_IN_PLACE_OF = {"tide": "tide_table", "tide_table": "tide", "current": "currents", "currents": "current"}


def _in_utc(text: str) -> str:
    try:
        return datetime.fromisoformat(text).astimezone(UTC).isoformat(timespec="milliseconds")
    except (ValueError, OverflowError, OSError):
        raise ValueError("is not a time. Write it like 2030-01-31T09:30:00Z.") from None


Text = Annotated[str, Field(max_length=LONGEST_TEXT)]


class Outcome(Section):
    """What a plan came to."""

    feasible: bool
    model: Name
    figures: dict[Name, float]
    orders: list[dict[Name, float | Name]]
    chart_verdict: Name | None = None


class SavedPlan(Section):
    """A task as it was typed, the text of her ship's file, and the `result` that `release` gave for them."""

    format: Literal[1]
    name: Name
    saved_at: Annotated[Text, AfterValidator(_in_utc)]
    release: Name
    task: TaskName
    inputs: dict[Text, Text | bool | Annotated[list[Text], Field(max_length=MAX_TARGETS)]]
    ship_name: Name
    ship: Annotated[str, Field(max_length=MAX_TOML_BYTES)]
    result: Outcome

    def rerun(self, **changed: Any) -> Any:
        """The plan as it comes out today, with any inputs changed.

        It reads no file. A plan that had them needs its `Chart` as `chart`, its `Tide` as `tide_table` and its
        `CurrentTable` as `currents`.
        """
        ready = {each.name: changed.pop(each.name) for each in FILES if each.name in changed}
        inputs = {
            name: value for name, value in self.inputs.items() if _IN_PLACE_OF.get(name) not in {*changed, *ready}
        }
        check_given(inputs, ready)
        return _run(parse_ship(self.ship, "the saved ship"), self.task, without_files(inputs) | changed, **ready)

    def differences(self, today: Any) -> list[str]:
        """How a plan, or its JSON object, differs from the saved result: a sentence each, or none."""
        then, now = self.result, outcome_of(today)
        found = [] if then.model == now.model else [f"The model was {then.model}, and is now {now.model}."]
        if then.feasible != now.feasible:
            found.append("It can now be done." if now.feasible else "It can no longer be done.")
        if then.chart_verdict not in (None, now.chart_verdict):
            found.append(f"On the chart it was {then.chart_verdict}, and is now {now.chart_verdict or 'not checked'}.")
        for key, (words, _) in FIGURES.items():
            if key in then.figures and not _same(then.figures[key], now.figures.get(key)):
                found.append(f"{words}: {figure_words(then, key)} when saved, {figure_words(now, key)} now.")
        if len(then.orders) != len(now.orders) or not all(
            _same(value, new.get(key))
            for old, new in zip(then.orders, now.orders, strict=True)
            for key, value in old.items()
        ):
            found.append("The orders are not those that were saved.")
        return found

    def renamed(self, name: str) -> "SavedPlan":
        """The same plan under another name."""
        return self.model_copy(update={"name": plan_name(name)})

    def text(self) -> str:
        """The file's text. It is ASCII, so that no editor or mail can spoil a name."""
        return json.dumps(self.model_dump(exclude_none=True), indent=1) + "\n"


def _run(ship: "wheelover.Ship", task: str, inputs: Inputs, **ready: Any) -> Any:
    question = task_named(task)
    return question.ask(ship, question.arguments(inputs, **ready))


def _same(then: float | str, now: float | str | None) -> bool:
    if isinstance(then, float) and isinstance(now, float):
        return math.isclose(then, now, abs_tol=_SAME_WITHIN)
    return then == now


def figure_words(outcome: Outcome, key: str) -> str:
    """One of the main figures with its unit, or a dash if this plan has none."""
    return f"{outcome.figures[key]:z.1f}{FIGURES[key][1]}" if key in outcome.figures else "–"


def outcome_of(plan: Any) -> Outcome:
    """The orders and main figures of a plan, or of its JSON object."""
    record = plain(plan) if not isinstance(plan, dict) else plan
    record = record | {"cpa_m": min((target["cpa_m"] for target in record.get("targets", ())), default=None)}
    check = record.get("chart_check") or {}
    record["least_clearance_m"] = check.get("least_clearance_m")
    figures = {key: record[key] for key in FIGURES if record.get(key) is not None}
    return Outcome(
        feasible=record["feasible"],
        model=record["model"]["name"],
        figures=figures,
        orders=record["orders"],
        chart_verdict=check.get("verdict"),
    )


def plan_name(name: str, field: str = "name") -> str:
    """A name as one tidy line, or its refusal."""
    return one_line_name(name, "plan", field)


def saved_plan(name: str, ship: str, task: str, inputs: Inputs, plan: Any = None) -> SavedPlan:
    """A task ready to keep. `ship` is the text of her file, and `plan` the task's result if it is already worked."""
    name, vessel = plan_name(name), parse_ship(ship)
    record = plain(_run(vessel, task, inputs) if plan is None else plan)
    document = {
        "format": FORMAT,
        "name": name,
        "saved_at": datetime.now(UTC).isoformat(),
        "release": wheelover.__version__,
        "task": task,
        "inputs": dict(inputs) | {name: value for name, value in implied(record).items() if not inputs.get(name)},
        "ship_name": vessel.name,
        "ship": ship,
        "result": outcome_of(record),
    }
    return validate(SavedPlan, document, "The plan cannot be saved")


def parse_plan(data: bytes, origin: str) -> SavedPlan:
    """The plan in a file's bytes. `origin` names it in errors."""
    if len(data) > MAX_PLAN_BYTES:
        raise InputError(f"{origin} is larger than the limit of {MAX_PLAN_BYTES / 1e6:g} MB. Is it the right file?")
    text = decode(data, origin)
    try:
        document = from_json(text)
    except ValueError as error:
        raise InputError(f"{origin} is damaged: it is not whole JSON ({error}). Use another copy of it.") from None
    if not isinstance(document, dict) or type(document.get("format")) is not int:
        raise InputError(f"{origin} is damaged, or is not a saved plan. Use a file that the archive exported.")
    if document["format"] > FORMAT:
        raise NewerFormatError(f"{origin} was saved by a newer Wheelover. Upgrade to open it.")
    if "ship" not in document:
        raise InputError(f"{origin} holds no ship, so it is not a saved plan. Use a file that the archive exported.")
    return validate(SavedPlan, document, f"{origin} is damaged")
