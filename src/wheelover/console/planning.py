"""The routes of the plan view: the ships, a plan, and a student's own orders flown."""

from functools import partial
from typing import Annotated, Any, Literal

from fastapi import APIRouter, Request, Response
from pydantic import Field

import wheelover
from wheelover.console.answers import Answer, Body, Typed, answer_of, reply, ship_from
from wheelover.console.bodies import OneShip, inputs_schema
from wheelover.console.checks import check_view
from wheelover.console.drawing import band_of
from wheelover.console.planners import Planners, with_planners
from wheelover.console.shelf import InWaters, Shelved, refuse_keys
from wheelover.errors import check_range
from wheelover.models.abilities import Ability
from wheelover.models.choice import make_model, subject_for
from wheelover.models.environment import Environment
from wheelover.models.registry import MAIN_MODELS, supported_models
from wheelover.planning.stop.plan import StopPlan
from wheelover.questions.declaration import Inputs
from wheelover.questions.tasks import TASKS, TaskName
from wheelover.report.records import plain
from wheelover.report.text.conning import cued
from wheelover.report.text.stop import stop_cues
from wheelover.report.text.words import order_words
from wheelover.ship.reading import bundled_text, starting_file

MOST_TARGETS, MOST_MEMBERS, MOST_ORDERS, MOST_FLIGHT_S = 200, 1000, 2000, 6 * 3600.0
_MOST_SAMPLES = 1500
_ON_THE_BRIDGE = ("t_s", "north_m", "east_m", "heading_deg", "speed_kn", "rudder_deg", "rate_deg_s", "rpm")

router = APIRouter(prefix="/api", tags=["planning"], lifespan=with_planners)


class Task(InWaters):
    """Each input is named for the planner's Python argument, and typed as on the command line: `"2nm"`, `"090/2"`."""

    task: TaskName
    inputs: dict[Typed, Typed | bool | Annotated[list[Typed], Field(max_length=MOST_TARGETS)]] = Field(
        max_length=50, json_schema_extra={"anyOf": [inputs_schema(each) for each in TASKS.values()]}
    )


class Planning(Task):
    """A task, and how much of each track to send."""

    channels: Literal["all", "bridge"] = Field(
        default="all", description="`bridge` leaves only her motion, helm and revolutions in each track."
    )


class HelmOrder(Body):
    """One order of a student's."""

    t_s: float
    rudder_deg: float | None = None
    engine: Typed | None = None


class Flight(Task):
    """A task's ship, speed and weather, under a student's orders."""

    heading_deg: float
    duration_s: float = Field(gt=0, le=MOST_FLIGHT_S)
    orders: list[HelmOrder] = Field(max_length=MOST_ORDERS)


def _summary(text: str) -> dict[str, Any]:
    ship = ship_from(text)
    loadings = [ship.loading(name) for name in ship.conditions] or [ship.loading()]
    return {
        "name": ship.name,
        "text": text,
        "length_m": ship.length_m,
        "breadth_m": ship.breadth_m,
        "max_rudder_deg": ship.rudder.max_deg,
        "conditions": {each.name: supported_models(each) for each in loadings},
        "stopping": {each.name: supported_models(each, Ability.ENGINE) for each in loadings},
        "side_by_side": MAIN_MODELS,
    }


def cues_of(plan: Any) -> list[tuple[str, str]]:
    """The cue and the order of each step of a plan's conning. A route has none of its own."""
    steps = getattr(plan, "conning", [])
    return stop_cues(plan) if steps and isinstance(plan, StopPlan) else cued(steps)


def planned(text: str, task: TaskName, inputs: Inputs, **ready: Any) -> dict[str, Any]:
    """The `Answer` to a task. `spoken` has each exact order's words, and `cues` each conning step's cue."""
    arguments = TASKS[task].arguments(inputs, **ready)
    if doubt := arguments["corridor"]:
        check_range("members", doubt.members, 1, MOST_MEMBERS)
    plan = TASKS[task].ask(ship_from(text), arguments)
    spoken = [order_words(order, before) for order, before in zip(plan.orders, [None, *plan.orders], strict=False)]
    cues = [cue for cue, _ in cues_of(plan)]
    drawn = {"corridor_drawing": band_of(plan.corridor), "check_view": check_view(plan)}
    return answer_of(plan) | {"spoken": spoken, "cues": cues} | drawn


def _as_on_the_bridge(record: dict[str, Any]) -> dict[str, Any]:
    """The record with fewer channels in each of its tracks. A plant has forty more."""
    if record.keys() >= set(_ON_THE_BRIDGE[:6]):
        return {name: record[name] for name in _ON_THE_BRIDGE if name in record}
    return {name: _as_on_the_bridge(part) if isinstance(part, dict) else part for name, part in record.items()}


def _as_json(text: str, task: TaskName, inputs: Inputs, channels: str, **ready: Any) -> bytes:
    answer = planned(text, task, inputs, **ready)
    return bytes(reply(answer if channels == "all" else _as_on_the_bridge(answer)).body)


@router.get("/ships")
def ships() -> dict[str, Any]:
    """The bundled ships, each with the text of her file and her models by loading; and a starting file."""
    return {
        "ships": {name: _summary(bundled_text(name)) for name in wheelover.bundled_ships()},
        "starting": starting_file(),
    }


@router.post("/ships/check")
def check(body: OneShip) -> dict[str, Any]:
    """Check a ship file, and describe it as the bundled ones are."""
    return _summary(body.ship)


@router.post("/plan", response_model=Answer)
async def plan(body: Planning, request: Request, shelf: Shelved) -> Response:
    """Plan a turn, an evasion or a stop. One that cannot be done is an answer too, with `feasible` false."""
    planners: Planners = request.app.state.planners
    ready = shelf.lent(body)
    work = partial(_as_json, body.ship, body.task, body.inputs, body.channels, **ready)
    # Only this process holds the charts and tables.
    found = await (planners.here(work) if ready else planners.anywhere(work))
    return Response(found, media_type="application/json")


@router.post("/fly")
def fly(body: Flight) -> Response:
    """The `track` under those orders, and the `telegraph` orders that this model can take."""
    refuse_keys(body, "Timed orders are flown with no chart or table. Leave it out, or use /api/practice.")
    ship, given = ship_from(body.ship), TASKS[body.task].arguments(body.inputs)
    loading = ship.loading(given.get("condition"))
    weather = Environment(wind=given.get("wind"), depth_m=given.get("depth_m"), waves=given.get("waves")).needs
    # A student steers, so a stop's model is kept only if it answers the helm.
    asked = given.get("model") if "model" in given and subject_for(loading, given["model"]).can(Ability.HELM) else None
    needs = [Ability.HELM, *weather, *[Ability.ENGINE] * any(order.engine for order in body.orders)]
    model = make_model(loading, asked, needs=needs, prefers=[Ability.ENGINE] * (body.task == "stop"))
    name, driven = model.name, model.can(Ability.ENGINE)
    shared = ("speed_kn", "current", "wind", "waves", "depth_m", "condition", "speed_loss", "rudder_rate_deg_s")
    run = wheelover.simulate(
        ship,
        [wheelover.Order(**order.model_dump()) for order in body.orders],
        duration_s=body.duration_s,
        step_s=max(1.0, body.duration_s / _MOST_SAMPLES),
        heading_deg=body.heading_deg,
        model=name,
        **{key: given[key] for key in shared if key in given},
    )
    named = [position.order for position, _ in reversed(loading.ahead_orders())]
    telegraph = ["ahead", *named, "stop", "astern"] if driven else []
    return reply({"track": plain(run.columns()), "model": name, "telegraph": telegraph, "warnings": run.warnings})
