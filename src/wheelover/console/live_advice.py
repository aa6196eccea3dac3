"""The live view's advice on the traffic: what `avoid --nmea` would say of the picture now."""

from typing import Any

from fastapi import APIRouter, Response

import wheelover
from wheelover.console.answers import Typed, reply, ship_from
from wheelover.console.live import Lookout, Served
from wheelover.report.records import plain
from wheelover.report.text.avoid import avoid_alarms, avoid_headline, options_table, targets_table
from wheelover.traffic.encounter import POWER_DRIVEN

_MOST_ROLES = 8
_TURNING_DEG_S = 10 / 60

router = APIRouter(prefix="/api", tags=["live"])


class Advise(Lookout):
    """`status` is own ship's under rule 18."""

    status: Typed = POWER_DRIVEN
    restricted_visibility: bool = False


@router.post("/live/advice")
def advise(body: Advise, live: Served) -> Response:
    """The advice, with its `track` in metres from `lat_deg`, `lon_deg`; or why it is `suspended`."""
    now = live.feed.snapshot() if live.feed else None
    if now is None or now.stale or now.situation is None or now.motion is None:
        return reply({"suspended": (now.stale or now.lacking) if now else "There is no feed."})
    seen = now.situation
    asked = seen.for_avoid() | body.model_dump(include={"status", "restricted_visibility"})
    plan = wheelover.plan_avoid(ship_from(body.ship), cpa_m=body.cpa_m, condition=body.condition, **asked)
    dangerous = sum(each.dangerous for each in plan.targets)
    turning = abs(now.motion.rate_deg_s or 0.0) >= _TURNING_DEG_S
    answer: dict[str, Any] = {
        "suspended": None,
        "lat_deg": seen.lat_deg,
        "lon_deg": seen.lon_deg,
        "headline": avoid_headline(plan),
        "calm": not (dangerous or avoid_alarms(plan)),
        "blocks": options_table(plan)
        + (targets_table(plan, min(dangerous, _MOST_ROLES), brief=True) if dangerous else []),
        "warnings": plan.warnings + ["She is turning. This advice is for her present course."] * turning,
        "options": plan.options,
        "track": plan.track if plan.feasible and plan.orders else None,
    }
    return reply(plain(answer))
