"""The routes of the archive of plans."""

from typing import Any

from fastapi import APIRouter, Request, Response
from pydantic import Field, ValidationError
from starlette.concurrency import run_in_threadpool

from wheelover.console.answers import Body, Typed, reply, ship_from
from wheelover.console.planning import MOST_TARGETS, Task, planned
from wheelover.console.shelf import INPUTS, WORDS, Keys, Shelved
from wheelover.errors import InputError, WheeloverError
from wheelover.formats.plans.archive import Archive, summary
from wheelover.formats.plans.files import files_in, without_files
from wheelover.formats.plans.saved_plan import FIGURES, SavedPlan, figure_words, outcome_of, plan_name

MOST_COMPARED = 5

router = APIRouter(prefix="/api/plans", tags=["archive"])
_FILE_BODY = {"requestBody": {"required": True, "content": {"application/json": {"schema": {"type": "object"}}}}}


class Named(Body):
    """A name of 1 to 200 characters. Two plans may share one."""

    name: str


class NamedTask(Task, Named):
    """A task to keep."""


class Chosen(Keys):
    """The plans to lay side by side. The keys are for those that were saved with a chart or a table."""

    ids: list[Typed] = Field(min_length=1, max_length=MOST_COMPARED)


def _row(plan_id: str) -> dict[str, Any]:
    return summary(plan_id, Archive().open(plan_id))


def _today(saved: SavedPlan, loaded: dict[str, Any]) -> dict[str, Any]:
    files = files_in(saved.inputs)
    try:
        if lacking := [WORDS[kind] for kind, name in INPUTS.items() if name in files and name not in loaded]:
            raise InputError(f"the archive does not keep its {' or its '.join(lacking)}. Open that on the Plan page.")
        task = Task(ship=saved.ship, task=saved.task, inputs=without_files(saved.inputs))
        return planned(task.ship, task.task, task.inputs, **{name: loaded[name] for name in files})
    except ValidationError:
        cause = f"it has more than {MOST_TARGETS} targets, or too many inputs. Use 'wheelover plans rerun'."
    except WheeloverError as error:
        cause = str(error)
    raise InputError(f"“{saved.name}” cannot be shown: {cause}")


@router.get("")
def listing() -> dict[str, Any]:
    """Every plan, newest first. A file that cannot be opened has the `state` "damaged" or "newer", and a `reason`."""
    return {"plans": Archive().entries(), "most_compared": MOST_COMPARED}


@router.post("")
def save(body: NamedTask, shelf: Shelved) -> dict[str, Any]:
    """Plan a task and keep it under a new id. Of a chart or a table, only the name is kept."""
    name = plan_name(body.name)
    ready = shelf.lent(body)
    result = planned(body.ship, body.task, body.inputs, **ready)["result"]
    tables = {
        INPUTS[kind]: shelf.find(kind, key).about["name"]
        for kind in INPUTS
        if kind != "chart" and (key := getattr(body, f"{kind}_key"))
    }
    return _row(Archive().save(name, body.ship, body.task, body.inputs | tables, result))


@router.post("/import", openapi_extra=_FILE_BODY)
async def take_in(request: Request) -> dict[str, Any]:
    """Keep an exported file, sent as the whole body, under a new id."""
    data = await request.body()
    return await run_in_threadpool(lambda: _row(Archive().take_in(data)))


@router.post("/compare")
def compare(body: Chosen, shelf: Shelved) -> Response:
    """Each plan as it comes out today, with its `differences` from the saved result; and `rows` of their figures."""
    saved = [Archive().open(plan_id) for plan_id in body.ids]
    loaded = shelf.lent(body)
    answers = [_today(plan, loaded) for plan in saved]
    outcomes = [outcome_of(answer["result"]) for answer in answers]
    rows = [
        ["Ship", *(plan.ship_name for plan in saved)],
        ["Model", *(each.model for each in outcomes)],
        ["Speed", *(f"{answer['result']['speed_kn']:.1f} kn" for answer in answers)],
        ["Can be done", *("yes" if each.feasible else "no" for each in outcomes)],
        *[["On the chart", *(each.chart_verdict or "not checked" for each in outcomes)]]
        * any(each.chart_verdict for each in outcomes),
        *(
            [words, *(figure_words(each, key) for each in outcomes)]
            for key, (words, _) in FIGURES.items()
            if any(key in each.figures for each in outcomes)
        ),
    ]
    plans = [
        summary(plan_id, plan)
        | answer
        | ship_from(plan.ship).model_dump(include={"length_m", "breadth_m"})
        | {"differences": plan.differences(answer["result"])}
        for plan_id, plan, answer in zip(body.ids, saved, answers, strict=True)
    ]
    return reply({"plans": plans, "rows": rows})


@router.get("/{plan_id}")
def reopen(plan_id: str) -> dict[str, Any]:
    """A plan as it was saved: its `ship`, `task` and `inputs`, and the `result` that they gave."""
    return {"id": plan_id, **Archive().open(plan_id).model_dump()}


@router.patch("/{plan_id}")
def rename(plan_id: str, body: Named) -> dict[str, Any]:
    """Give it another name."""
    Archive().rename(plan_id, body.name)
    return _row(plan_id)


@router.delete("/{plan_id}")
def delete(plan_id: str) -> dict[str, str]:
    """Remove it for good."""
    Archive().delete(plan_id)
    return {"id": plan_id}


@router.get("/{plan_id}/export")
def export(plan_id: str) -> Response:
    """Its file, as it stands."""
    data = Archive().export(plan_id)
    headers = {"Content-Disposition": f'attachment; filename="plan-{plan_id}.json"'}
    return Response(data, media_type="application/json", headers=headers)
