"""Writing S-421, in the layout of its version 1.0."""

import math
import re
from xml.etree.ElementTree import Element

from wheelover.formats.routes.exchange import (
    MOST_RADIUS_NM,
    Sizes,
    check_unchanged,
    decimal,
    own_radii_nm,
    scheduled_speeds_kn,
    source_document,
)
from wheelover.formats.routes.markup import add, edited, parse, serialised, with_text
from wheelover.formats.routes.s421 import EXACT_RADIUS, features_of
from wheelover.formats.routes.values import degrees_text
from wheelover.notices import warn
from wheelover.planning.route.plan import RoutePlan
from wheelover.planning.route.route import Waypoint
from wheelover.units import NAUTICAL_MILE_M

_SPACES = {
    "xmlns:S421": "http://www.iho.int/S421/gml/cs0/1.0",
    "xmlns:S100": "http://www.iho.int/s100gml/1.0",
    "xmlns:gml": "http://www.opengis.net/gml/3.2",
    "xmlns:xlink": "http://www.w3.org/1999/xlink",
}
_LIMITS_M = (9999.0, 1.0)
_INITIAL = "1"


def s421_bytes(plan: RoutePlan, name: str) -> bytes:
    """The route with the radii that she holds. In a file that came as S-421, only its edition changes with them."""
    radii, document = own_radii_nm(plan, "S-421", 2), source_document(plan, "dataset")
    if document is None:
        return _new_document(plan, name, radii)
    found = features_of(parse(document, "The route"), "The route")
    check_unchanged(plan, len(found.waypoints))
    edits = []
    for number, radius_nm in radii.items():
        held = list(found.waypoints[number - 1].all("routewaypointturnradius"))
        edits += [with_text(document, each, f"{radius_nm:.2f}") for each in held]
        if not held:
            warn(f"Waypoint {number} has no turn radius in its file, so hers of {radius_nm:.2f} nm is not written.")
    for edition in (each for route in found.kinds["route"] for each in route.all("routeeditionno")) if edits else ():
        edits += [with_text(document, edition, str(int(edition.text[:9]) + 1))] if edition.text.isdecimal() else []
    return edited(document, edits)


def _object(root: Element, kind: str, name: str, member: str = "member") -> Element:
    return add(add(root, member), f"S421:{kind}", None, **{"gml:id": name})


def _link(parent: Element, role: str, name: str) -> None:
    add(
        parent,
        role,
        None,
        **{"xlink:href": f"#{name}", "xlink:arcrole": f"http://www.iho.int/S-421/gml/1.0/roles/{role}"},
    )


def _values(parent: Element, prefix: str, **texts: str | None) -> None:
    for key, text in texts.items():
        if text:
            add(parent, prefix + key, text)


def _new_document(plan: RoutePlan, name: str, radii_nm: dict[int, float]) -> bytes:
    route_id = ".".join(["Route", *re.findall(r"[A-Za-z0-9]+", name)])
    root, speeds = Element("S421:Dataset", _SPACES | {"gml:id": f"S421.{route_id}"}), scheduled_speeds_kn(plan)
    route = _object(root, "Route", "RTE")
    _values(route, "route", FormatVersion="1.0", ID=route_id, EditionNo="1")
    _link(route, "routeInfo", "RTE.INFO")
    _link(route, "routeWaypoints", "RTE.WPTS")
    _values(_object(root, "RouteInfo", "RTE.INFO", "imember"), "routeInfo", Name=plan.name or name, Status=_INITIAL)
    group, sizes = _object(root, "RouteWaypoints", "RTE.WPTS"), Sizes("S-421")
    _link(group, "routeWaypointsCollection", "RTE")
    for number, point in enumerate(plan.route.waypoints, 1):
        _link(group, "routeWaypoint", f"RTE.WPT.{number}")
        radius_nm = radii_nm.get(number) or (point.radius_m or 0.0) / NAUTICAL_MILE_M
        _waypoint(root, point, number, sizes.held(radius_nm, "radius", number, MOST_RADIUS_NM))
        if number > 1:
            _leg(root, point, number, sizes)
    if speeds:
        _link(route, "routeSchedules", "RTE.SCHEDS")
        _schedule(root, speeds)
    sizes.warn()
    return serialised(root)


def _waypoint(root: Element, point: Waypoint, number: int, radius_nm: float) -> None:
    name = f"RTE.WPT.{number}"
    node, rounded_nm = _object(root, "RouteWaypoint", name), math.ceil(round(100 * radius_nm, 6)) / 100
    holder = add(add(node, "geometry"), "S100:pointProperty")
    place = add(holder, "S100:Point", None, **{"gml:id": f"{name}.PT", "srsName": "EPSG:4326"})
    add(place, "gml:pos", " ".join(degrees_text(point.lat_deg, point.lon_deg).values()))
    _values(node, "routeWaypoint", ID=str(number), Name=point.name, TurnRadius=f"{rounded_nm:.2f}")
    _link(node, "routeWaypointCollection", "RTE.WPTS")
    if number > 1:
        _link(node, "routeWaypointLeg", f"RTE.WPT.LEG.{number - 1}")
    if rounded_nm - radius_nm > 1e-6:
        about = {"gml:id": f"{name}.EXT.1", "routeExtensionsManufacturerId": "Wheelover"}
        add(
            add(node, "routeWaypointExtensions", None, **about), "routeExtensionsNote", f"{EXACT_RADIUS}{radius_nm:.6f}"
        )


def _leg(root: Element, point: Waypoint, number: int, sizes: Sizes) -> None:
    leg = _object(root, "RouteWaypointLeg", f"RTE.WPT.LEG.{number - 1}")
    _values(
        leg,
        "routeWaypointLeg",
        StarboardXTDL=sizes.text(point.starboard_limit_m, "limit", number, 1.0, *_LIMITS_M),
        PortXTDL=sizes.text(point.port_limit_m, "limit", number, 1.0, *_LIMITS_M),
        GeometryType="2" if point.great_circle else "1",
        SOGMin=decimal(point.least_speed_kn),
        SOGMax=decimal(point.most_speed_kn),
    )
    _link(leg, "routeWaypointLegCollection", f"RTE.WPT.{number}")


def _schedule(root: Element, speeds_kn: dict[int, float]) -> None:
    _link(_object(root, "RouteSchedules", "RTE.SCHEDS", "imember"), "routeSchedule", "RTE.SCHED.1")
    schedule = _object(root, "RouteSchedule", "RTE.SCHED.1", "imember")
    add(schedule, "routeScheduleID", "1")
    _link(schedule, "routeScheduleCollection", "RTE.SCHEDS")
    _link(schedule, "routeScheduleManual", "RTE.SCHED.1.MAN")
    manual = _object(root, "RouteScheduleManual", "RTE.SCHED.1.MAN", "imember")
    _link(manual, "routeScheduleCollection", "RTE.SCHED.1")
    for number, speed_kn in speeds_kn.items():
        name = f"RTE.SCHED.1.MAN.ELEMENT.{number}"
        _link(manual, "routeScheduleElement", name)
        element = _object(root, "RouteScheduleElement", name, "imember")
        _values(element, "route", WaypointId=str(number), ScheduleElementPlanSOG=decimal(speed_kn))
        _link(element, "routeScheduleElementManualCollection", "RTE.SCHED.1.MAN")
