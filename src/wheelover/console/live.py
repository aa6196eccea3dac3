"""The routes of the live view. The feed is named on the command line alone; each page has its own ship and route."""

import secrets
import threading
from dataclasses import dataclass, field
from typing import Annotated, Any

from fastapi import APIRouter, Depends, Request, Response
from pydantic import Field

import wheelover
from wheelover.console.answers import Body, ShipText, Typed, reply, ship_from
from wheelover.console.checks import check_summary
from wheelover.console.following import Follower
from wheelover.console.live_route import route_picture
from wheelover.console.routes import uploaded_route
from wheelover.console.shelf import InWaters, Shelved
from wheelover.console.simulated import Simulated
from wheelover.console.uploads import Upload
from wheelover.errors import InputError, check_range
from wheelover.formats.nmea.feed import Feed
from wheelover.formats.quantities import parse_number, parse_speed
from wheelover.formats.situation import TRAFFIC_HORIZON_S, Situation
from wheelover.limits import MAX_DISTANCE_M
from wheelover.planning.guidance.lookahead import MAX_LOOKAHEAD_S, approaches, filtered, predict
from wheelover.planning.route.route import Route, one_line
from wheelover.questions.declaration import read_inputs
from wheelover.questions.waters import DEPART, TIDE, UKC, with_waters
from wheelover.report.records import plain

MOST_SHOWN_TARGETS, MOST_WAYPOINTS = 200, 1000
_MOST_PLANS = 16

router = APIRouter(prefix="/api", tags=["live"])


@dataclass
class Live:
    """The feed and the route that the server was started with, the plans that pages follow, and their exercises."""

    feed: Feed | None = None
    route: Route | None = None
    plans: dict[str, Follower] = field(default_factory=dict)
    exercises: dict[str, Simulated] = field(default_factory=dict)
    lock: threading.Lock = field(default_factory=threading.Lock)

    def exercise(self, key: str) -> Simulated:
        """The exercise of that key, which becomes the last to be dropped."""
        with self.lock:
            if key not in self.exercises:
                raise InputError("This exercise is no longer kept. Start it again.", "practice")
            self.exercises[key] = found = self.exercises.pop(key)
            return found


def _live(request: Request) -> Live:
    live: Live = request.app.state.live
    return live


Served = Annotated[Live, Depends(_live)]


class OwnShip(Body):
    """The ship whose model stands for own ship."""

    ship: ShipText
    condition: Typed | None = None


class Lookout(OwnShip):
    """`cpa_m` is the least distance at which a target may pass."""

    cpa_m: float = Field(default=926.0, ge=1, le=MAX_DISTANCE_M)


class Watch(Lookout):
    """`plan` is what /api/route/live answered. With `practice`, that exercise stands for the feed and the plan."""

    ahead_s: float = Field(default=180.0, ge=1, le=MAX_LOOKAHEAD_S)
    plan: Typed | None = None
    practice: Typed | None = None


class Followed(OwnShip, InWaters):
    """With no `route`, that of `serve --route`. `speed_kn` is for legs that have none: by default her present speed.

    The antenna's place is in metres from midships. `tide`, `ukc_m` and `depart` are typed as for `wheelover route`.
    """

    route: Upload | None = None
    speed_kn: Typed = ""
    antenna_ahead_m: Typed = ""
    antenna_starboard_m: Typed = ""
    tide: Typed = ""
    ukc_m: Typed = ""
    depart: Typed = ""


@router.post("/route/live")
def follow(body: Followed, live: Served, shelf: Shelved) -> dict[str, Any]:
    """Plan a route to be guided along. The newest plans are kept."""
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
    ship = ship_from(body.ship)
    ahead_m, aside_m = (_metres(body, name, ship.length_m) for name in ("antenna_ahead_m", "antenna_starboard_m"))
    ready = shelf.lent(body)
    inputs = TIDE, UKC, DEPART
    given = read_inputs("route", inputs, {each.name: getattr(body, each.name) for each in inputs}, **ready)
    waters = with_waters(given | {"corridor": "chart" in ready})
    plan = wheelover.plan_route(ship, route, speed_kn=speed_kn, condition=body.condition, **waters)
    key, follower = secrets.token_hex(8), Follower(ship, plan, complex(ahead_m, aside_m))
    with live.lock:
        live.plans[key] = follower
        if len(live.plans) > _MOST_PLANS:
            del live.plans[next(iter(live.plans))]
    warnings = [*filter(None, [plan.reason]), *plan.warnings]
    about = {"name": one_line(plan.name), "waypoints": len(plan.waypoints), "warnings": warnings}
    return {"plan": key, **about, "chart_check": check_summary(plan)}


def _metres(body: Followed, name: str, most_m: float) -> float:
    typed = getattr(body, name).strip().removesuffix("m")
    return check_range(name, parse_number(typed, name), -most_m, most_m, "m") if typed else 0.0


@router.post("/live")
def watch(body: Watch, live: Served) -> Response:
    """The picture now, in metres north and east of own ship. `route` is null if that plan is no longer kept."""
    if body.practice:
        with (simulated := live.exercise(body.practice)).lock:
            simulated.catch_up()
            return reply(plain(_picture(body, live, simulated, simulated.follower) | {"practice": simulated.state()}))
    if live.feed is None:
        return reply({"source": None})
    return reply(plain(_picture(body, live, live.feed, live.plans.get(body.plan or ""))))


def _picture(body: Watch, live: Live, source: Feed | Simulated, follower: Follower | None) -> dict[str, Any]:
    now = source.snapshot()
    answer = {name: getattr(now, name) for name in ("link", "lines", "fix_age_s", "stale", "lacking")}
    answer |= {"source": source.source, "given_route": live.route is not None, "own": None}
    if now.situation and now.motion:
        seen, motion = now.situation, now.motion
        shown, loading = seen.targets[:MOST_SHOWN_TARGETS], ship_from(body.ship).loading(body.condition)
        start = filtered(motion, seen.picture.own if seen.picture else None)
        answer |= {
            "own": {"lat_deg": seen.lat_deg, "lon_deg": seen.lon_deg, **vars(motion)},
            "prediction": predict(loading, start, body.ahead_s),
            "targets": [
                vars(target)
                | {
                    "cpa_m": cpa_m,
                    "tcpa_s": tcpa_s,
                    "dangerous": cpa_m < body.cpa_m and 0 < tcpa_s <= TRAFFIC_HORIZON_S,
                }
                for target, (cpa_m, tcpa_s) in zip(shown, approaches(motion, shown), strict=True)
            ],
            "draught_m": loading.deepest_draught_m,
            "targets_not_shown": len(seen.targets) - len(shown),
            "beacons": seen.picture.beacons if seen.picture else [],
            "warnings": [] if now.stale else [*_alarms(seen, body.cpa_m), *seen.warnings],
            "route": follower and follower.progress and route_picture(follower.progress, seen, motion),
            "guidance": follower and follower.picture(source, now),
        }
    return answer


def _alarms(seen: Situation, cpa_m: float) -> list[str]:
    """Distress beacons, and what the picture does not know."""
    if seen.picture is None:
        return []
    doubts = seen.picture.doubts(cpa_m)
    return [*map(str, seen.picture.beacons), *[f"The picture is in doubt: {'; '.join(doubts)}."] * bool(doubts)]
