"""Reading S-421, the route plan of IEC 63173-1. Radii are in nautical miles, and limits in metres."""

from collections import defaultdict
from typing import NamedTuple

from wheelover.errors import InputError
from wheelover.formats.routes.markup import Node
from wheelover.formats.routes.schedule import Entry, scheduled
from wheelover.formats.routes.values import position_of, size_of, waypoint_at
from wheelover.planning.route.route import Route, Waypoint, check_count, place_words
from wheelover.units import NAUTICAL_MILE_M

# The format holds a radius to a hundredth of a mile, so ours are noted in full beside it.
EXACT_RADIUS = "Wheelover radius_nm="
_GEOMETRIES = {"": False, "1": False, "loxodrome": False, "2": True, "orthodrome": True}
# WGS 84 and ETRS89 have latitude first, and are within a metre of each other. CRS84 has longitude first.
_LATITUDE_FIRST = {"": True, "4326": True, "4258": True, "crs84": False}


class Features(NamedTuple):
    """A document's objects by kind and by identifier; its waypoints in order; and the one that holds defaults."""

    kinds: dict[str, list[Node]]
    named: dict[str, Node]
    waypoints: list[Node]
    default: Node

    def target(self, link: Node) -> Node | None:
        """What a link points to, or the object that it holds."""
        return self.named.get(link.linked("href").lstrip("#")) or next(iter(link.children), None)


def features_of(root: Node, source: str) -> Features:
    """The waypoints are in the order of the route's list of them, or in the file's if its links are broken."""
    kinds, named = defaultdict(list), {}
    for node in root.everywhere():
        if node.children and (name := node.linked("id")):
            kinds[node.tag].append(node)
            named[name] = node
    if len(kinds["route"]) > 1:
        raise InputError(f"{source} holds {len(kinds['route'])} routes. Export the one to plan by itself.")
    nodes, default = kinds["routewaypoint"], Node("", {})
    links = (
        each.linked("href").lstrip("#") for group in kinds["routewaypoints"] for each in group.all("routewaypoint")
    )
    listed = [named.get(each) for each in links if each]
    # Converters from RTZ write its default waypoint as a first one, with no place and the number 0.
    if nodes and not _position(nodes[0]).text and nodes[0].first("routewaypointid").text == "0":
        default, nodes = nodes[0], nodes[1:]
    if any(listed) and None in listed:
        raise InputError(f"{source} lists a waypoint that it does not hold. Export the route again.")
    ordered = [each for each in listed if each and each is not default]
    if ordered and sorted(each.offset for each in ordered) != [each.offset for each in nodes]:
        raise InputError(f"{source} holds other waypoints than it lists. Export the route again.")
    return Features(kinds, named, ordered or nodes, default)


def read_s421(root: Node, document: bytes, source: str) -> Route:
    """The route in a parsed document."""
    found = features_of(root, source)
    if not found.kinds["route"] and not found.waypoints:
        raise InputError(f"{source} is an S-100 data set, but not an S-421 route. Export the route as S-421 or RTZ.")
    check_count(len(found.waypoints), source)
    owners = {
        each.first("routewaypointlegcollection").linked("href").lstrip("#"): each
        for each in found.kinds["routewaypointleg"]
    }
    waypoints = [
        _waypoint(
            node, found.target(node.first("routewaypointleg")) or owners.get(node.linked("id")), found, number, source
        )
        for number, node in enumerate(found.waypoints, 1)
    ]
    ids = [node.first("routewaypointid").text for node in found.waypoints]
    waypoints, warnings = scheduled(
        waypoints, ids, [_entries(found, each, source) for each in found.kinds["routeschedule"]]
    )
    name = next((each.first("routeinfoname").text for each in found.kinds["routeinfo"]), "")
    return Route(waypoints, name, warnings, document, None, ["Read as S-421"])


def _position(node: Node) -> Node:
    return next((each for each in node.first("geometry").everywhere() if each.tag == "pos"), Node("pos", {}))


def _waypoint(node: Node, leg: Node | None, found: Features, number: int, source: str) -> Waypoint:
    name = node.first("routewaypointname").text
    where = f"{source}, line {node.line}, {place_words(number, name)}"
    legs = [each for each in (leg, found.target(found.default.first("routewaypointleg"))) if each]

    def said(key: str) -> str:
        return next(filter(None, (each.first(f"routewaypointleg{key.lower()}").text for each in legs)), "")

    def sizes(*keys: str) -> list[float]:
        return [value for key in keys if (value := size_of(said(key), where, f"routeWaypointLeg{key}"))]

    if (geometry := said("GeometryType")).lower() not in _GEOMETRIES:
        raise InputError(
            f"{where}: its leg's geometry type is {geometry[:40]!r}. Give 1 (loxodrome) or 2 (orthodrome)."
        )
    return waypoint_at(
        where,
        *_place(node, where),
        name=name,
        radius_m=_radius_m(node, where) or _radius_m(found.default, where),
        great_circle=_GEOMETRIES[geometry.lower()],
        least_speed_kn=max(sizes("SOGMin", "STWMin"), default=None),
        most_speed_kn=min(sizes("SOGMax", "STWMax"), default=None),
        port_limit_m=min(sizes("PortXTDL"), default=None),
        starboard_limit_m=min(sizes("StarboardXTDL"), default=None),
    )


def _place(node: Node, where: str) -> tuple[float, float]:
    system = next(filter(None, (each.attributes.get("srsname") for each in node.first("geometry").everywhere())), "")
    latitude_first = _LATITUDE_FIRST.get(system.replace("/", ":").rpartition(":")[2].lower())
    if latitude_first is None:
        raise InputError(f"{where} is on {system[:60]!r}. Export the route on WGS 84 (EPSG:4326).")
    figures = _position(node).text.split()[:2]
    names = ("lat", "lon") if latitude_first else ("lon", "lat")
    return position_of(Node("pos", dict(zip(names, figures, strict=False))), where)


def _radius_m(node: Node, where: str) -> float | None:
    radius_nm = size_of(node.first("routewaypointturnradius").text, where, "routeWaypointTurnRadius")
    for note in node.all("routewaypointextensions", "routeextensionsnote"):
        exact_nm = (
            size_of(note.text.removeprefix(EXACT_RADIUS), where, "radius")
            if note.text.startswith(EXACT_RADIUS)
            else None
        )
        radius_nm = exact_nm if exact_nm and radius_nm and abs(exact_nm - radius_nm) < 0.01 else radius_nm
    return radius_nm and radius_nm * NAUTICAL_MILE_M


def _entries(found: Features, schedule: Node, source: str) -> list[Entry]:
    """The manual ones come last, and so overrule the calculated. What others recommend is not taken."""
    parts = (found.target(schedule.first(f"routeschedule{kind}")) for kind in ("calculated", "manual"))
    elements = (found.target(link) for part in parts if part for link in part.all("routescheduleelement"))
    return [
        Entry(
            each.first("routewaypointid").text,
            f"{source}, line {each.line}",
            *(each.first(f"routescheduleelement{key}").text for key in ("plansog", "eta", "etd")),
        )
        for each in elements
        if each
    ]
