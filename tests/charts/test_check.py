import json
import math
import shutil
from concurrent.futures import ThreadPoolExecutor
from datetime import UTC, datetime, time

import numpy as np
import pytest
import shapely

import wheelover
from tests.support.harbours import HERE, area, chart_of, deep_but_for, iho_results, lat_lon
from tests.support.routes import route_of
from tests.support.ships import changed
from tests.support.soundings import TACOMA, Grid, seeded_check
from wheelover import Doubt, InputError, Target, Tide
from wheelover.charts.needs import needs_of

KCS = wheelover.load_ship("kcs")
DRAUGHT_M, KNOT = KCS.loading().deepest_draught_m, 1852 / 3600
LEG = {"from_deg": 0, "to_deg": 0, "speed_kn": 12, "distance_m": 3000, "position": HERE, "corridor": False}
TURN = LEG | {"to_deg": 70}
BAR = area(1500, -2000, 1700, 2000)


def check_of(chart, ship=KCS, **asked):
    return wheelover.plan_turn(ship, **LEG | asked, chart=chart).chart_check


def icorels_m(speed_kn, depth_m):
    froude2 = (speed_kn * KNOT) ** 2 / (9.81 * depth_m)
    return 1.7 * KCS.loading().condition.displacement_t / 1.025 / KCS.length_m**2 * froude2 / math.sqrt(1 - froude2)


def test_the_clearance_is_the_water_less_draught_and_squat(tmp_path):
    check = check_of(deep_but_for(tmp_path, depth_m=13), tide=1.0, ukc_m=1.0)
    assert check.verdict == "clear" and not check.findings
    assert check.least_clearance_m == pytest.approx(14 - DRAUGHT_M - icorels_m(12, 14), abs=0.01)


def test_her_squat_is_the_one_that_her_model_has():
    track = wheelover.simulate(KCS, speed_kn=12, duration_s=1, depth_m=14)
    squat_m = needs_of(KCS.loading(), KCS.breadth_m, None, None).squat_m(np.array(12 * KNOT), np.array(14.0))
    assert squat_m == pytest.approx(track.squat_m[0], rel=1e-9)


def test_she_heels_in_a_turn_as_the_stability_code_says(tmp_path):
    ship = changed("kcs", {f"conditions.{KCS.loading().name}.metacentric_height_m": 1.0})
    plan = wheelover.plan_turn(ship, **TURN | {"speed_kn": 18}, chart=deep_but_for(tmp_path))
    swerve_ms2 = (plan.conned.track.speed_kn * KNOT * np.radians(plan.conned.track.rate_deg_s)).max()
    # KCS's metacentre is 14.9 m above her keel (SIMMAN 2008); the estimate is a little lower.
    heel = swerve_ms2 * (14.9 - 1.0 - DRAUGHT_M / 2) / 9.81
    assert plan.chart_check.most_heel_m == pytest.approx(0.9 * KCS.breadth_m / 2 * math.sin(heel), rel=0.15)


@pytest.mark.parametrize(
    ("shape", "about", "verdict", "kind"),
    [
        (BAR, {"least_m": 5, "most_m": 10}, "unsafe", "shoal"),
        (BAR, {"least_m": 10, "most_m": 20}, "not proven", "shoal"),
        (BAR, {"least_m": 15, "most_m": 20}, "clear", None),
        (BAR, {"kind": "dredged area", "depth_m": 11}, "unsafe", "shoal"),
        (BAR, {"kind": "land"}, "unsafe", "land"),
        (BAR, {"kind": "unsurveyed"}, "not proven", "unsurveyed"),
        (shapely.Point(1500, 15), {"depth_m": 11}, "unsafe", "shoal"),
        (shapely.Point(1500, 18), {"depth_m": 11}, "clear", None),
        (shapely.Point(1500, 0), {"kind": "wreck", "depth_m": 11}, "unsafe", "wreck"),
        (shapely.Point(1500, 0), {"kind": "wreck", "depth_m": 20}, "clear", None),
        (shapely.Point(1500, 0), {"kind": "rock"}, "not proven", "rock"),
        (shapely.Point(1500, 0), {"kind": "structure"}, "unsafe", "structure"),
        (BAR, {"kind": "restricted"}, "clear", None),
    ],
)
def test_each_thing_gets_its_verdict_at_its_place(tmp_path, shape, about, verdict, kind):
    plan = wheelover.plan_turn(KCS, **LEG, chart=deep_but_for(tmp_path, (shape, about)), ukc_m=1)
    check = json.loads(wheelover.to_json(plan))["chart_check"]
    assert (check["verdict"], plan.feasible) == (verdict, verdict != "unsafe")
    assert [each["kind"] for each in check["findings"]] == [kind] * bool(kind)
    assert bool(check["restricted"]) == (about.get("kind") == "restricted")
    for finding in check["findings"]:
        assert lat_lon(1499, 0)[0] < finding["lat_deg"] < lat_lon(1701, 0)[0] and finding["cure"]


@pytest.mark.parametrize(("air_m", "verdict"), [(None, "not proven"), (45.0, "unsafe"), (35.0, "clear")])
def test_a_bridge_is_set_against_her_air_draught(tmp_path, air_m, verdict):
    ship = changed("kcs", {f"card.air_draught_m.{KCS.loading().name}": air_m}) if air_m else KCS
    bridge = shapely.LineString([(1500, -500), (1500, 500)]), {"kind": "bridge", "clearance_m": 40}
    assert check_of(deep_but_for(tmp_path, bridge), ship).verdict == verdict


def test_each_cure_clears_it_and_a_little_less_does_not(tmp_path):
    chart = deep_but_for(tmp_path, (BAR, {"depth_m": DRAUGHT_M + 1.3}))
    (finding,) = check_of(chart, ukc_m=1).findings
    assert [check_of(chart, ukc_m=1, tide=finding.tide_m - less).verdict for less in (0, 0.1)] == ["clear", "unsafe"]
    assert [check_of(chart, ukc_m=1, speed_kn=finding.speed_kn + more).verdict for more in (0, 0.5)] == [
        "clear",
        "unsafe",
    ]
    condition, key = KCS.loading().condition, f"conditions.{KCS.loading().name}"
    lighter = {
        f"{key}.draught_m": finding.draught_m,
        f"{key}.displacement_t": condition.displacement_t * finding.draught_m / DRAUGHT_M,
    }
    assert check_of(chart, changed("kcs", lighter), ukc_m=1).verdict == "clear"
    rock = deep_but_for(tmp_path, (shapely.Point(1500, 10), {"kind": "rock", "depth_m": 2}))
    move_m = check_of(rock).findings[0].move_m
    assert -15 <= move_m < -6 and check_of(rock, position=lat_lon(0, move_m)).verdict == "clear"


def test_a_turn_whose_centre_line_is_clear_and_whose_stern_is_not_is_unsafe(tmp_path):
    track = wheelover.plan_turn(KCS, **TURN, rudder_deg=35).conned.track
    at = int(np.argmax(track.turned_deg > 35))
    quarter = track.position_m[at] + complex(-KCS.length_m / 2 + 3, -KCS.breadth_m / 2 + 3) * np.exp(
        1j * np.radians(track.heading_deg[at])
    )
    assert np.abs(track.position_m - quarter).min() > KCS.breadth_m
    pile = shapely.Point(quarter.real, quarter.imag), {"kind": "pile"}
    check = check_of(deep_but_for(tmp_path, pile), **TURN, rudder_deg=35)
    assert check.verdict == "unsafe" and check.findings[0].planned_hull


def test_the_corridor_is_tested_unless_it_is_refused(tmp_path):
    plan = wheelover.plan_turn(KCS, **TURN | {"corridor": Doubt()})
    # Her side amidships, when she is at the corridor's edge. The drawn edge is her stern's, which lies further aft.
    corridor = plan.corridor
    to_port_m = corridor.port_m[30] + KCS.breadth_m / 2 - 1
    edge_m = complex(corridor.north_m[30], corridor.east_m[30])
    edge_m -= 1j * to_port_m * np.exp(1j * np.radians(corridor.course_deg[30]))
    chart = deep_but_for(tmp_path, (shapely.Point(edge_m.real, edge_m.imag), {"kind": "pile"}))
    alone, usual = check_of(chart, **TURN), check_of(chart, **TURN | {"corridor": None})
    assert alone.verdict == "clear" and "hull alone" in alone.notes[0]
    assert usual.verdict == "unsafe" and usual.findings[0].words.startswith("Her corridor reaches")


def test_off_the_chart_or_off_the_tide_table_is_never_clear(tmp_path):
    chart = deep_but_for(tmp_path)
    for asked, kind in (
        ({"distance_m": 20_000}, "coverage"),
        ({"tide": Tide([0, 200], [1, 1])}, "tide"),
        ({"position": (10, 10)}, "coverage"),
    ):
        check = check_of(chart, **asked)
        assert (check.verdict, [each.kind for each in check.findings]) == ("not proven", [kind])


def test_the_windows_are_when_the_tide_covers_the_bar(tmp_path):
    chart, half_s = deep_but_for(tmp_path, (BAR, {"depth_m": 10})), 22_350.0
    tide = Tide([0, half_s, 2 * half_s], [0, 4, 0], zero=datetime(2030, 5, 1, tzinfo=UTC))
    check = check_of(chart, tide=tide, ukc_m=1, speed_kn=6)
    (window,) = check.windows
    # She is over the bar from when her bow reaches it until her stern leaves it.
    rises_s = half_s * math.acos(1 - (check.findings[0].needed_m - 10) / 2) / math.pi
    on_s, off_s = (1500 - KCS.length_m / 2) / (6 * KNOT), (1700 + KCS.length_m / 2) / (6 * KNOT)
    assert 0 <= window.from_s - (rises_s - on_s) < 150 and 0 <= 2 * half_s - rises_s - off_s - window.to_s < 150
    opens = datetime.fromisoformat(window.opens)
    assert check.verdict == "unsafe" and window.verdict == "clear"
    for depart in (opens, opens.time(), window.to_s):
        assert check_of(chart, tide=tide, ukc_m=1, speed_kn=6, depart=depart).verdict == "clear"
    assert check_of(chart, tide=tide, ukc_m=1, speed_kn=6, depart=window.from_s - 240).verdict == "unsafe"


def test_a_table_with_no_dates_gives_its_windows_in_hours(tmp_path):
    check = check_of(deep_but_for(tmp_path, (BAR, {"depth_m": 10})), tide=Tide([0, 3600, 7200], [4, 4, 0]), ukc_m=0.5)
    assert [(each.opens, each.closes[:3]) for each in check.windows] == [("0 h 00 min", "1 h")]


def test_own_soundings_rule_where_they_lie_but_leave_the_hazards(tmp_path):
    band, wreck = (
        (area(-9000, -9000, 9000, 9000), {"least_m": 9, "most_m": 180}),
        (shapely.Point(4000, 0), {"kind": "wreck"}),
    )
    places = [lat_lon(north, east) for north in range(-300, 4500, 100) for east in range(-200, 201, 100)]
    (tmp_path / "survey.csv").write_text("lat,lon,depth_m\n" + "".join(f"{lat},{lon},30\n" for lat, lon in places))
    chart = wheelover.read_chart(chart_of(tmp_path, band, wreck), tmp_path / "survey.csv")
    assert check_of(chart).verdict == "clear"
    assert [each.kind for each in check_of(chart, distance_m=4000).findings] == ["wreck"]
    assert [each.kind for each in check_of(chart, from_deg=90, to_deg=90).findings] == ["shoal"]


def test_closer_soundings_are_asked_for_only_between_her_own(tmp_path):
    band = area(-9000, -9000, 9000, 9000), {"least_m": 9, "most_m": 180, "what": "own soundings"}
    assert "soundings of your own" in check_of(wheelover.read_chart(chart_of(tmp_path, band))).findings[0].cure
    rows = [
        (*lat_lon(north, east), 9 if east < 0 else 30) for north in range(-300, 4500, 100) for east in (-50, 50, 150)
    ]
    (tmp_path / "survey.csv").write_text("lat,lon,depth_m\n" + "".join("{},{},{}\n".format(*each) for each in rows))
    (finding,) = check_of(wheelover.read_chart(tmp_path / "survey.csv")).findings
    assert finding.verdict == "not proven" and "closer soundings" in finding.cure


def test_threads_share_a_chart_and_leave_its_shapes_unprepared(tmp_path):
    chart = deep_but_for(tmp_path, (BAR, {"least_m": 5, "most_m": 10}))
    with ThreadPoolExecutor(4) as pool:
        checks = list(pool.map(lambda _: check_of(chart), range(8)))
    assert all(each.findings == checks[0].findings and each.verdict == "unsafe" for each in checks)
    (cell,) = chart.cells
    assert not shapely.is_prepared([cell.coverage, *(each.shape for each in cell.features_in(cell.box))]).any()


def test_many_troubles_make_few_findings(tmp_path):
    rocks = [(shapely.Point(north, 0), {"kind": "rock", "depth_m": 3}) for north in range(0, 17_000, 800)]
    findings = check_of(deep_but_for(tmp_path, *rocks), distance_m=17_000).findings
    assert len(findings) <= 12 and sum(each.count for each in findings) == len(rocks)


def test_a_chart_across_the_180th_meridian(tmp_path):
    origin = 10.0, 179.995
    east = chart_of(
        tmp_path,
        (area(-900, 548.3, 900, 9000), {"depth_m": 50}),
        (shapely.Point(0, 2000), {"kind": "pile"}),
        origin=origin,
    )
    west = chart_of(tmp_path, (area(-900, -900, 900, 548.1), {"depth_m": 50}), origin=origin, name="west")
    check = check_of(wheelover.read_chart(east, west), position=origin, from_deg=90, to_deg=90)
    assert check.findings[0].kind == "structure" and check.findings[0].lon_deg == pytest.approx(-179.9868, abs=1e-3)


def test_the_charted_depth_goes_into_her_model(tmp_path):
    chart, deep = deep_but_for(tmp_path, depth_m=14), wheelover.plan_turn(KCS, **TURN)
    plan, given = wheelover.plan_turn(KCS, **TURN, chart=chart, tide=1), wheelover.plan_turn(KCS, **TURN, depth_m=15)
    assert plan.depth_m == 15 and plan.wheel_over_distance_m == given.wheel_over_distance_m
    assert plan.radius_m > 1.1 * deep.radius_m
    route = wheelover.plan_route(KCS, route_of([(0, 3000), (70, 6000)], start=HERE), speed_kn=12, chart=chart, tide=1)
    assert route.turns[0].depth_m == 15
    assert route.turns[0].wheel_over_distance_m == pytest.approx(plan.wheel_over_distance_m, abs=3)
    linear = wheelover.plan_turn("oxford", **TURN, chart=chart)
    assert linear.depth_m is None and "nomoto2 does not feel it" in linear.warnings[-1]


def test_a_route_is_checked_where_it_lies_on_the_chart(tmp_path):
    route = route_of([(0, 6000), (90, 8000), (170, 9000), (200, 4000)], start=HERE)
    far = shapely.Point(np.mean([(each.lon_deg, each.lat_deg) for each in route.waypoints[3:]], axis=0))
    rock = {"type": "Feature", "properties": {"kind": "rock", "depth_m": 1}, "geometry": far.__geo_interface__}
    (tmp_path / "rock.geojson").write_text(json.dumps({"type": "FeatureCollection", "features": [rock]}))
    sea = chart_of(tmp_path, (area(-18_000, -18_000, 18_000, 18_000), {"depth_m": 100}))
    assert wheelover.plan_route(KCS, route, speed_kn=12, chart=wheelover.read_chart(sea)).chart_check.verdict == "clear"
    plan = wheelover.plan_route(KCS, route, speed_kn=12, chart=wheelover.read_chart(sea, tmp_path / "rock.geojson"))
    (finding,) = plan.chart_check.findings
    assert (plan.feasible, finding.kind, finding.waypoint, finding.planned_hull) == (False, "rock", 4, True)
    assert finding.t_s == pytest.approx(plan.duration_s - 2000 / (12 * KNOT), abs=60)


def test_a_stop_is_checked_as_far_as_she_may_run(tmp_path):
    asked = {"track_deg": 0, "speed_kn": 12, "distance_m": 6000, "position": HERE}
    chart = deep_but_for(tmp_path, (area(6000 + KCS.length_m / 2 + 60, -3000, 9000, 3000), {"kind": "land"}))
    assert wheelover.plan_stop(KCS, **asked, chart=chart, corridor=False).chart_check.verdict == "clear"
    (finding,) = wheelover.plan_stop(KCS, **asked, chart=chart, corridor=Doubt(members=40)).chart_check.findings
    assert (finding.kind, finding.planned_hull) == ("land", False)


ENCOUNTER = {"course_deg": 0, "speed_kn": 12, "targets": [Target(40, 7000, 270, 10)], "cpa_m": 1000, "position": HERE}


def test_an_evasion_never_takes_an_action_that_is_unsafe(tmp_path):
    asked = ENCOUNTER | {"corridor": Doubt(members=20)}
    assert wheelover.plan_avoid(KCS, **asked, chart=deep_but_for(tmp_path)).alteration_deg == 30
    coast = deep_but_for(tmp_path, (area(-18_000, 600, 18_000, 18_000), {"kind": "land"}))
    plan = wheelover.plan_avoid(KCS, **asked, chart=coast)
    assert plan.feasible and plan.chart_check.verdict == "clear" and plan.conned.cpa_m > 999
    assert "The chart rules out a turn to starboard: she would meet land." in plan.ruled_out
    assert plan.conned.track.east_m[plan.conned.track.t_s < plan.targets[0].tcpa_s].max() < 600
    assert all(each.alteration_deg <= 0 for each in plan.options)
    fixed = wheelover.plan_avoid(KCS, **asked, chart=coast, alter_deg=60, start_s=0)
    assert not fixed.feasible and fixed.chart_check.verdict == "unsafe"


def test_in_a_canal_she_slows(tmp_path):
    banks = [(area(-18_000, side * 250, 18_000, side * 18_000), {"kind": "land"}) for side in (-1, 1)]
    plan = wheelover.plan_avoid(KCS, **ENCOUNTER, chart=deep_but_for(tmp_path, *banks), corridor=False)
    assert plan.feasible and plan.action == "slow" and plan.chart_check.verdict == "clear"


@pytest.mark.parametrize(
    ("asked", "words"),
    [
        ({"position": None}, "needs her position"),
        ({"position": (95, 0)}, "position"),
        ({"tide": 99}, "tide"),
        ({"ukc_m": -1}, "ukc_m"),
        ({"depart": time(9)}, "only with a table"),
        ({"depart": time(9), "tide": Tide([0, 100], [0, 1])}, "no dates or times of day"),
    ],
)
def test_bad_input_is_named(tmp_path, asked, words):
    with pytest.raises(InputError, match=words):
        check_of(deep_but_for(tmp_path), **asked)


def test_what_is_of_use_only_with_a_chart_is_not_dropped_in_silence():
    with pytest.raises(InputError, match="only with a chart"):
        wheelover.plan_turn(KCS, **LEG, ukc_m=2)


def test_tacoma_agrees_with_a_fine_grid(data):
    ships = [wheelover.load_ship(data.parent / "cases" / "ships" / f"fleet-{name}.toml") for name in ("feeder", "tug")]
    grid, chart = Grid(), wheelover.read_chart(TACOMA)
    verdicts = [seeded_check(grid, chart, ships, seed) for seed in range(12)]
    assert all(ours == theirs for ours, theirs in verdicts) and len(set(verdicts)) == 3


def test_every_hazard_of_the_iho_cells_is_found_only_when_it_is_passed_over(data):
    results = list(iho_results(wheelover.load_ship(data.parent / "cases" / "ships" / "fleet-launch.toml")))
    assert len(results) > 100
    assert [name for name, over, clear in results if not over or clear] == []


def test_tacoma_without_an_update_is_not_clear_and_the_gap_is_named(data, tmp_path):
    shutil.copytree(TACOMA, tmp_path / "cell", ignore=shutil.ignore_patterns("*.002"))
    tug, asked = (
        data.parent / "cases" / "ships" / "fleet-tug.toml",
        {"position": (47.295, -122.46), "distance_m": 300, "speed_kn": 8},
    )
    assert check_of(wheelover.read_chart(TACOMA), tug, **asked).verdict == "clear"
    check = check_of(wheelover.read_chart(tmp_path / "cell"), tug, **asked)
    assert check.verdict == "not proven" and "US5WA22M.002" in check.findings[0].words
