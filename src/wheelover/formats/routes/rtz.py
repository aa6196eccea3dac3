"""RTZ 1.0 to 1.2, the route exchange format of IEC 61174. A waypoint's `leg` is the one that leads to it."""

import math
import re
from collections import Counter
from xml.etree.ElementTree import Element

from wheelover.errors import InputError
from wheelover.formats.routes.markup import Node, add, parse, serialised
from wheelover.formats.routes.values import degrees_text, position_of, size_of, waypoint_at
from wheelover.planning.route.plan import RoutePlan
from wheelover.planning.route.route import Route, Waypoint, check_count, place_words
from wheelover.units import NAUTICAL_MILE_M

# The greatest values that every version's schema allows.
_MOST_RADIUS_NM = 5.0
_MOST_LIMIT_NM = 9.9999
_GEOMETRIES = {"": False, "loxodrome": False, "orthodrome": True}
_TAG_NAME = re.compile(rb"<[^\s/>]+")
_ATTRIBUTE = re.compile(rb"""\s+([^\s=]+)\s*=\s*("[^"]*"|'[^']*')""")


def read_rtz(root: Node, document: bytes, source: str) -> Route:
    """The route in a parsed document. What breaks the schema is let pass, so long as its meaning is plain."""
    nodes = list(root.all("waypoints", "waypoint"))
    check_count(len(nodes), source)
    default = root.first("waypoints", "defaultwaypoint")
    speeds, warnings = _scheduled_speeds(root, nodes, source)
    waypoints = [
        _waypoint(node, default, speeds.get(node.attributes.get("id", "").strip()), number, source)
        for number, node in enumerate(nodes, 1)
    ]
    return Route(waypoints, root.first("routeinfo").attributes.get("routename", ""), warnings, document)


def _waypoint(node: Node, default: Node, speed_kn: float | None, number: int, source: str) -> Waypoint:
    name = node.attributes.get("name", "")
    where = f"{source}, line {node.line}, {place_words(number, name)}"
    leg = default.first("leg").attributes | {key: text for key, text in node.first("leg").attributes.items() if text}
    geometry = leg.get("geometrytype", "").strip()
    if geometry.lower() not in _GEOMETRIES:
        raise InputError(f"{where}: geometryType is {geometry[:40]!r}. Give Loxodrome or Orthodrome.")

    def size(key: str, unit: float = 1.0) -> float | None:
        return size_of(leg.get(key.lower()), where, key, unit)

    radius = node.attributes.get("radius") or default.attributes.get("radius")
    return waypoint_at(
        where,
        *position_of(node.first("position"), where),
        name=name,
        radius_m=size_of(radius, where, "radius", NAUTICAL_MILE_M),
        great_circle=_GEOMETRIES[geometry.lower()],
        speed_kn=speed_kn,
        least_speed_kn=size("speedMin"),
        most_speed_kn=size("speedMax"),
        port_limit_m=size("portsideXTD", NAUTICAL_MILE_M),
        starboard_limit_m=size("starboardXTD", NAUTICAL_MILE_M),
    )


def _scheduled_speeds(root: Node, nodes: list[Node], source: str) -> tuple[dict[str, float], list[str]]:
    """The speed to each waypoint's id, from the first schedule that has speeds. Manual ones come before calculated."""
    ids = Counter(node.attributes.get("id", "").strip() for node in nodes)
    found = []
    for schedule in root.all("schedules", "schedule"):
        speeds = {}
        # The schema of version 1.0 spells the element without its "c".
        for entry in (e for kind in ("calculated", "manual") for part in schedule.all(kind) for e in part.children):
            if entry.tag in ("scheduleelement", "sheduleelement"):
                speed_kn = size_of(entry.attributes.get("speed"), f"{source}, line {entry.line}", "speed")
                if speed_kn and (key := entry.attributes.get("waypointid", "").strip()):
                    speeds[key] = speed_kn
        if speeds:
            found.append(speeds)
    if not found:
        return {}, []
    warnings = [f"{len(found)} schedules have speeds. The first is used."] if len(found) > 1 else []
    if unclear := [key[:20] for key in found[0] if ids[key] != 1]:
        warnings.append(f"Scheduled speeds are left out where no one waypoint has the id: {', '.join(unclear[:8])}.")
    return {key: speed for key, speed in found[0].items() if ids[key] == 1}, warnings


def rtz_bytes(plan: RoutePlan) -> bytes:
    """The route with the radii that she holds. In a file that came as RTZ, no other byte changes."""
    document = plan.route.document or _new_document(plan.route)
    nodes = list(parse(document, "The route").all("waypoints", "waypoint"))
    if len(nodes) != len(plan.route.waypoints):
        raise InputError("The route's waypoints are no longer those of its RTZ file. Make a new Route from them.")
    parts, done = [], 0
    for turn in plan.turns:
        if turn.radius_m is None or turn.radius_held:
            continue
        radius_nm = min(math.ceil(1000 * turn.radius_m / NAUTICAL_MILE_M) / 1000, _MOST_RADIUS_NM)
        start, end = _radius_span(document, nodes[turn.waypoint - 1].offset)
        parts += [document[done:start], f' radius="{radius_nm:.3f}"'.encode()]
        done = end
    return b"".join([*parts, document[done:]])


def _radius_span(document: bytes, offset: int) -> tuple[int, int]:
    """The bytes of a start tag's radius attribute, or the place after its last attribute."""
    name = _TAG_NAME.match(document, offset)
    end = name.end() if name else offset
    while attribute := _ATTRIBUTE.match(document, end):
        if attribute[1].lower() == b"radius":
            return attribute.span()
        end = attribute.end()
    return end, end


def _decimal(value: float | None, unit: float = 1.0, most: float = math.inf) -> str | None:
    return None if value is None else f"{min(value / unit, most):.6f}".rstrip("0").removesuffix(".")


def _new_document(route: Route) -> bytes:
    root = Element("route", xmlns="http://www.cirm.org/RTZ/1/2", version="1.2")
    add(root, "routeInfo", routeName=route.name or "Route")
    waypoints = add(root, "waypoints")
    for number, point in enumerate(route.waypoints, 1):
        radius = _decimal(point.radius_m, NAUTICAL_MILE_M, _MOST_RADIUS_NM)
        element = add(waypoints, "waypoint", id=str(number), revision="0", name=point.name or None, radius=radius)
        add(element, "position", **degrees_text(point.lat_deg, point.lon_deg))
        if number > 1:
            add(
                element,
                "leg",
                starboardXTD=_decimal(point.starboard_limit_m, NAUTICAL_MILE_M, _MOST_LIMIT_NM),
                portsideXTD=_decimal(point.port_limit_m, NAUTICAL_MILE_M, _MOST_LIMIT_NM),
                geometryType="Orthodrome" if point.great_circle else "Loxodrome",
                speedMin=_decimal(point.least_speed_kn),
                speedMax=_decimal(point.most_speed_kn),
            )
    speeds = {number: point.speed_kn for number, point in enumerate(route.waypoints, 1) if point.speed_kn}
    if speeds:
        manual = add(add(add(root, "schedules"), "schedule", id="1"), "manual")
        for number, speed_kn in speeds.items():
            add(manual, "scheduleElement", waypointId=str(number), speed=_decimal(speed_kn))
    return serialised(root)
