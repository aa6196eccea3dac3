"""Legs and voyages worked out again on the ellipsoid, sharing no geometry or planning with the product."""

from bisect import bisect_right
from dataclasses import replace
from itertools import pairwise

import numpy as np
from geographiclib.geodesic import Geodesic
from scipy.optimize import minimize_scalar

import wheelover
from tests.support.reference import KNOT, angle_between, drift_of, rudder_history, steady_speed, step_through, vector
from wheelover.models.nomoto.model import LinearModel
from wheelover.models.orders import State

EARTH = Geodesic.WGS84
E2 = EARTH.f * (2 - EARTH.f)


def parts(lat):
    phi, e = np.radians(lat), np.sqrt(E2)
    return np.log(np.tan(np.pi / 4 + phi / 2) * ((1 - e * np.sin(phi)) / (1 + e * np.sin(phi))) ** (e / 2))


def radii(lat):
    w = 1 - E2 * np.sin(np.radians(lat)) ** 2
    return EARTH.a * (1 - E2) / w**1.5, EARTH.a * np.cos(np.radians(lat)) / np.sqrt(w)


def sailing(start, end, great_circle):
    """Course and distance: from geographiclib, or by Mercator sailing with its meridian arc."""
    if great_circle:
        found = EARTH.Inverse(*start, *end)
        return found["azi1"] % 360, found["s12"]
    east = np.radians((end[1] - start[1] + 180) % 360 - 180)
    course = np.arctan2(east, parts(end[0]) - parts(start[0]))
    if abs(end[0] - start[0]) < 1e-6:
        return np.degrees(course) % 360, abs(east) * radii(start[0])[1]
    return np.degrees(course) % 360, EARTH.Inverse(start[0], 0, end[0], 0)["s12"] / abs(np.cos(course))


def ends_of(plan, leg):
    return [(point.lat_deg, point.lon_deg) for point in plan.waypoints[leg : leg + 2]]


def leg_errors(plan):
    """The worst error of course and of distance."""
    wanted = [sailing(*ends_of(plan, at), leg.great_circle) for at, leg in enumerate(plan.legs)]
    pairs = list(zip(plan.legs, wanted, strict=True))
    return max(angle_between(a.course_deg, b[0]) for a, b in pairs), max(abs(a.distance_m - b[1]) for a, b in pairs)


def off_leg_m(plan, leg, place):
    start, end = ends_of(plan, leg)
    if plan.legs[leg].great_circle:
        line, run = EARTH.InverseLine(*start, *end), EARTH.Inverse(*start, *place)["s12"]

        def apart(more):
            there = line.Position(run + more)
            return EARTH.Inverse(there["lat2"], there["lon2"], *place)["s12"]

        return minimize_scalar(apart, bounds=(-2000, 2000), method="bounded").fun
    course, run = sailing(start, place, False)
    return abs(run * np.sin(np.radians(course - sailing(start, end, False)[0])))


def on_ellipsoid(track, start):
    """(lat, lon) against time for a plane track, a geodesic step at a time."""
    places = [start]
    for step in np.diff(track.position_m):
        found = EARTH.Direct(*places[-1], np.degrees(np.angle(step)), abs(step))
        places.append((found["lat2"], found["lon2"]))
    lats, lons = np.array(places).T
    return lambda t: (np.interp(t, track.t_s, lats), np.interp(t, track.t_s, np.unwrap(lons, period=360)))


def simulated_voyage(ship, plan):
    """One unbroken flight of every order, with no correction on the way."""
    first = plan.legs[0]
    track = wheelover.simulate(
        ship,
        plan.orders,
        speed_kn=first.speed_kn,
        heading_deg=first.heading_deg,
        duration_s=plan.duration_s,
        step_s=3,
        current=plan.current,
        model=plan.model.name,
    )
    return on_ellipsoid(track, ends_of(plan, 0)[0])


def nomoto_voyage(ship, plan):
    """The same on Nomoto's equation and the speed law, stepped in latitude and longitude."""
    model, speed = LinearModel(ship.loading(None), "nomoto2"), plan.legs[0].speed_kn * KNOT
    firsts = [t for t in plan.turns if t.orders and (t.manoeuvre is None or t.manoeuvre[0] == t.waypoint)]
    constants = [model.label(turn.orders, State(turn.speed_kn)).constants for turn in firsts]
    starts = [turn.start_s for turn in firsts]

    def constants_at(t):
        return constants[max(bisect_right(starts, t) - 1, 0)]

    def speed_on(curve, t):
        since, first, final, tau, turning = curve
        left = tau - turning * (t - since)
        return final + (first - final) * (np.exp(-(t - since) / left) if left > 0 else 0)

    curves = [(0, speed, speed, 1, 0)]
    for before, order in pairwise([None, *plan.orders]):
        if order.t_s in starts or bool(order.rudder_deg) != bool(before.rudder_deg):
            rate = constants_at(order.t_s)["rate_deg_s"]
            steady = steady_speed(speed, ship.length_m, rate) if order.rudder_deg else speed
            curves.append((order.t_s, speed_on(curves[-1], order.t_s), steady, 120 / rate, bool(order.rudder_deg)))
    felt = [replace(order, t_s=order.t_s + constants_at(order.t_s)["delay_s"]) for order in plan.orders]
    breaks, rudder = rudder_history(felt, 0, None)
    breaks += [order.t_s for order in plan.orders]

    def slope(t, state, middle):
        lat, _, heading, rate, acceleration = state
        c = constants_at(middle)
        push = c["rate_deg_s"] / abs(c["rudder_deg"]) * rudder(t, middle)
        curve = next(each for each in reversed(curves) if each[0] <= middle)
        velocity = vector(heading, speed_on(curve, t)) + drift_of(plan.current)
        jerk = (push - rate - (c["t1_s"] + c["t2_s"]) * acceleration) / (c["t1_s"] * c["t2_s"])
        return [*np.degrees(np.array([velocity.real, velocity.imag]) / radii(lat)), rate, acceleration, jerk]

    state = [*ends_of(plan, 0)[0], plan.legs[0].heading_deg, 0, 0]
    flown = step_through(slope, state, [0, plan.duration_s, *breaks], 1e-11)
    return lambda t: tuple(flown(t)[:2])


def voyage_misses_m(ship, plan):
    """For each turn that she settles from: her worst distance off the next leg, from then to the next wheel-over."""
    flown = (nomoto_voyage if plan.model.name == "nomoto2" else simulated_voyage)(ship, plan)
    misses = []
    for leg, (turn, following) in enumerate(pairwise([*plan.turns, None]), 1):
        if turn.cross_track_m is not None and not (following and following.swing_of):
            until_s = following.start_s if following else plan.duration_s
            times = np.linspace(min(turn.end_s, until_s), until_s, 6)
            misses.append(max(off_leg_m(plan, leg, flown(t)) for t in times))
    return misses


def route_of(legs, start=(59.0, 3.0), **each):
    """A route from (course, metres) pairs."""
    places = [start]
    for course, metres in legs:
        found = EARTH.Direct(*places[-1], course, metres)
        places.append((found["lat2"], found["lon2"]))
    return wheelover.Route([wheelover.Waypoint(*place, f"P{n}", **each) for n, place in enumerate(places, 1)], "Test")


def schema_faults(data, path):
    """What the XSD of its version finds wrong with an RTZ file."""
    from lxml import etree

    tree = etree.parse(str(path))
    version = tree.getroot().get("version", "1.2").replace(".", "_")
    schema = etree.XMLSchema(etree.parse(str(data / "routes" / "schemas" / f"RTZ Schema version {version}.xsd")))
    schema.validate(tree)
    return [error.message for error in schema.error_log]


def all_but_radii(path):
    """An RTZ file in canonical form, comments included, without its name, radii and revisions."""
    from lxml import etree

    tree = etree.parse(str(path))
    for waypoint in tree.iter("{*}waypoint"):
        waypoint.attrib.pop("radius", None)
        waypoint.attrib.pop("revision", None)
    tree.find("{*}routeInfo").attrib.pop("routeName")
    return etree.tostring(tree, method="c14n")
