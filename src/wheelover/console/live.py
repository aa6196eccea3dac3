"""The routes of the live view. The feed is named on the command line alone; each page has its own ship and route."""

import secrets
import threading
from dataclasses import dataclass, field
from typing import Annotated, Any

import numpy as np
from fastapi import APIRouter, Depends, Request, Response
from pydantic import Field

import wheelover
from wheelover.console.answers import Body, ShipText, Typed, reply, ship_from
from wheelover.console.routes import uploaded_route
from wheelover.console.uploads import Upload
from wheelover.errors import InputError
from wheelover.formats.nmea.feed import Feed
from wheelover.formats.quantities import parse_speed
from wheelover.formats.situation import TRAFFIC_HORIZON_S, Situation
from wheelover.limits import MAX_DISTANCE_M
from wheelover.planning.guidance.lookahead import MAX_LOOKAHEAD_S, Motion, approaches, filtered, predict
from wheelover.planning.route.plan import RouteTurn
from wheelover.planning.route.progress import Progress
from wheelover.planning.route.route import Route, one_line
from wheelover.planning.route.sailings import charted_m
from wheelover.report.records import plain
from wheelover.report.text.words import order_words

MOST_SHOWN_TARGETS, MOST_WAYPOINTS = 200, 1000
_MOST_PLANS, _MOST_SHOWN_TURNS = 16, 40
_SHOWN_M = 200_000.0

router = APIRouter(prefix="/api", tags=["live"])


@dataclass
class Live:
    """The feed and the route that the server was started with, and the plans that pages follow."""

    feed: Feed | None = None
    route: Route | None = None
    plans: dict[str, Progress] = field(default_factory=dict)
    lock: threading.Lock = field(default_factory=threading.Lock)


def _live(request: Request) -> Live:
    return getattr(request.app.state, "live", None) or Live()


Served = Annotated[Live, Depends(_live)]


class OwnShip(Body):
    """The ship whose model stands for own ship."""

    ship: ShipText
    condition: Typed | None = None


class Lookout(OwnShip):
    """`cpa_m` is the least distance at which a target may pass."""

    cpa_m: float = Field(default=926.0, ge=1, le=MAX_DISTANCE_M)


class Watch(Lookout):
    """`plan` is what /api/route/live answered."""

    ahead_s: float = Field(default=180.0, ge=1, le=MAX_LOOKAHEAD_S)
    plan: Typed | None = None


class Followed(OwnShip):
    """With no `route`, that of `serve --route`. `speed_kn` is for legs that have none: by default her present speed."""

    route: Upload | None = None
    speed_kn: Typed = ""


@router.post("/route/live")
def follow(body: Followed, live: Served) -> dict[str, Any]:
    """Plan a route to count down along. The newest plans are kept."""
    if live.feed is None:
        raise InputError("There is no feed. Start the console with 'wheelover serve --nmea SOURCE'.")
    route = uploaded_route(body.route, "route") if body.route else live.route
    if route is None:
        raise InputError("There is no route. Choose its file.", "route")
    if len(route.waypoints) > MOST_WAYPOINTS:
        raise InputError(f"The route has more than the limit of {MOST_WAYPOINTS} waypoints. Split it.", "route")
    motion = live.feed.snapshot().motion
    present_kn = round(motion.speed_kn, 1) if motion and motion.speed_kn >= 1 else None
    speed_kn = parse_speed(body.speed_kn, "speed_kn") if body.speed_kn.strip() else present_kn
    plan = wheelover.plan_route(ship_from(body.ship), route, speed_kn=speed_kn, condition=body.condition)
    key, progress = secrets.token_hex(8), Progress(plan)
    with live.lock:
        live.plans[key] = progress
        if len(live.plans) > _MOST_PLANS:
            del live.plans[next(iter(live.plans))]
    warnings = [*filter(None, [plan.reason]), *plan.warnings]
    return {"plan": key, "name": one_line(plan.name), "waypoints": len(plan.waypoints), "warnings": warnings}


@router.post("/live")
def watch(body: Watch, live: Served) -> Response:
    """The picture now, in metres north and east of own ship. `route` is null if that plan is no longer kept."""
    if live.feed is None:
        return reply({"source": None})
    now = live.feed.snapshot()
    answer = {name: getattr(now, name) for name in ("link", "lines", "fix_age_s", "stale", "lacking")}
    answer |= {"source": live.feed.source, "given_route": live.route is not None, "own": None}
    if now.situation and now.motion:
        seen, motion, progress = now.situation, now.motion, live.plans.get(body.plan or "")
        shown = seen.targets[:MOST_SHOWN_TARGETS]
        start = filtered(motion, seen.picture.own if seen.picture else None)
        answer |= {
            "own": {"lat_deg": seen.lat_deg, "lon_deg": seen.lon_deg, **vars(motion)},
            "prediction": predict(ship_from(body.ship).loading(body.condition), start, body.ahead_s),
            "targets": [
                vars(target)
                | {
                    "cpa_m": cpa_m,
                    "tcpa_s": tcpa_s,
                    "dangerous": cpa_m < body.cpa_m and 0 < tcpa_s <= TRAFFIC_HORIZON_S,
                }
                for target, (cpa_m, tcpa_s) in zip(shown, approaches(motion, shown), strict=True)
            ],
            "targets_not_shown": len(seen.targets) - len(shown),
            "beacons": seen.picture.beacons if seen.picture else [],
            "warnings": [] if now.stale else [*_alarms(seen, body.cpa_m), *seen.warnings],
            "route": progress and _route(progress, seen, motion),
        }
    return reply(plain(answer))


def _turn(turn: RouteTurn | None) -> dict[str, Any] | None:
    if turn is None:
        return None
    order = order_words(turn.orders[0]) if turn.orders else None
    return {"waypoint": turn.waypoint, "name": one_line(turn.name), "to_deg": turn.to_deg, "order": order}


def _route(progress: Progress, seen: Situation, motion: Motion) -> dict[str, Any]:
    def places(lats: Any, lons: Any) -> list[list[float]]:
        charted = charted_m(seen.lat_deg, seen.lon_deg, np.array(lats, float), np.array(lons, float))
        return [[each.real, each.imag] for each in charted.round(1).tolist()]

    plan, count = progress.plan, progress.countdown(seen.lat_deg, seen.lon_deg, motion.velocity_ms)
    corners = places([each.lat_deg for each in plan.waypoints], [each.lon_deg for each in plan.waypoints])
    at = {each.number: corner for each, corner in zip(plan.waypoints, corners, strict=True)}
    near = sorted(plan.turns, key=lambda turn: abs(complex(*at[turn.waypoint])))[:_MOST_SHOWN_TURNS]
    return plain(count) | {
        "turn": _turn(count.turn),
        "passed": _turn(count.passed),
        "line": [
            each if abs(complex(*each)) < _SHOWN_M else None for each in places(progress.lat_deg, progress.lon_deg)
        ],
        "waypoints": [{"name": one_line(each.name), "place": at[each.number]} for each in plan.waypoints],
        "turns": [
            {"waypoint": turn.waypoint, "track": places(turn.track_lat_deg, turn.track_lon_deg)}
            for turn in near
            if turn.track_lat_deg and turn.swing_of is None
        ],
    }


def _alarms(seen: Situation, cpa_m: float) -> list[str]:
    """Distress beacons, and what the picture does not know."""
    if seen.picture is None:
        return []
    doubts = seen.picture.doubts(cpa_m)
    return [*map(str, seen.picture.beacons), *[f"The picture is in doubt: {'; '.join(doubts)}."] * bool(doubts)]
