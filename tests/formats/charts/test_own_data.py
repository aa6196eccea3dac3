"""The user's own soundings and areas, in GeoJSON and in tables."""

import json

import numpy as np
import openpyxl
import pytest
import shapely
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from tests.support.cells import features
from tests.support.data import ROOT
from wheelover import InputError, load_ship, read_chart, read_route
from wheelover.charts.chart import Kind

SQUARE = {"type": "Polygon", "coordinates": [[[3, 59], [3.1, 59], [3.1, 59.1], [3, 59.1], [3, 59]]]}
WKT = '"POLYGON ((3 59, 3.1 59, 3.1 59.1, 3 59.1, 3 59))"'
POINT = {"type": "Point", "coordinates": [3, 59]}


@pytest.fixture
def read(tmp_path):
    def read(content, encoding="utf-8"):
        (tmp_path / "mine").write_text(content if isinstance(content, str) else json.dumps(content), encoding)
        return read_chart(tmp_path / "mine")

    return read


def feature(geometry, **properties):
    return {"type": "Feature", "geometry": geometry, "properties": properties}


def collection(*members, **more):
    return {"type": "FeatureCollection", "features": members, **more}


def points(*heights):
    return {"type": "MultiPoint", "coordinates": [[3 + at / 2, 59 + at / 4, z] for at, z in enumerate(heights)]}


@pytest.mark.parametrize(
    "content",
    [
        "lat,lon,depth_m\n59,3,18.288\n59.25,3.5,9.144\n",
        "Survey of May\n\nLongitude;Latitude;Depth (ft)\n3,0;59,0;60\n3,5;59,25;30\n3,6;59,3;\n",
        "Position\tDepth below CD [fathoms]\n59°00.0'N 003°00.0'E\t10\n59°15.0'N 003°30.0'E\t5\n",
        "lat,lon,sounding\n59,3,60 ft\n59.25,3.5,5 fm\n",
        "lat,lon,elevation_m\n59,3,-18.288\n59.25,3.5,-9.144\n",
        "x y z\n3 59 -18.288\n3.5 59.25 -9.144\n",
        "WKT,depth_ft\nPOINT (3 59),60\nPOINT (3.5 59.25),30\n",
        points(18.288, 9.144),
        feature(points(-18.288, -9.144)),
        collection(
            feature(POINT, DEPTH_FT="60"), feature({"type": "Point", "coordinates": [3.5, 59.25, 0]}, depth=9.144)
        ),
    ],
)
def test_soundings_read_alike(read, content):
    (cell,) = read(content, "utf-16").cells
    assert cell.soundings.tolist() == [[3, 59, 18.288], [3.5, 59.25, 9.144]]
    assert (cell.scale, cell.coverage, len(cell.bounds)) == (0, None, 0)


def test_soundings_in_a_spreadsheet(tmp_path):
    book = openpyxl.Workbook()
    for row in (["lat", "lon", "depth"], [59.5, 3.5, 12.5], [59.6, 3.5, -0.5]):
        book.active.append(row)
    book.save(tmp_path / "survey.xlsx")
    chart = read_chart(tmp_path / "survey.xlsx")
    assert chart.cells[0].soundings[:, 2].tolist() == [12.5, -0.5] and "in metres" in chart.warnings[0]


@pytest.mark.parametrize(
    ("content", "limits"),
    [
        (feature(SQUARE, depth_m=12), (12, 12)),
        (feature(SQUARE, least_m=5, most_m=10), (5, 10)),
        (feature(SQUARE, DRVAL1=5, DRVAL2=None), (5, None)),
        (feature(SQUARE, kind="Dredged_Area", depth_ft=10), (3.048, None)),
        (feature(SQUARE, kind="depth area", least_m=-1.5, most_m=0), (-1.5, 0)),
        (f"WKT,least_m,most_m\n{WKT},5,10\n", (5, 10)),
        (f"name;geometry;depth (m)\nBerth;{WKT[1:-1]};12,5\n", (12.5, 12.5)),
    ],
)
def test_an_area_has_its_limits_and_is_the_coverage(read, content, limits):
    (cell,) = read(content).cells
    assert [(each.least_m, each.most_m) for each in features(cell)] == [limits]
    assert cell.coverage.equals(shapely.box(3, 59, 3.1, 59.1))


def test_shapes_are_made_valid_and_cut_at_the_date_line(read):
    bow = {"type": "Polygon", "coordinates": [[[0, 0], [2, 2], [2, 0], [0, 2]]]}
    across = {"type": "Polygon", "coordinates": [[[179, 0], [-179, 0], [-179, 1], [179, 1]]]}
    found = features(read(collection(feature(bow, kind="land"), feature(across, depth_m=9))).cells[0])
    assert [(each.shape.is_valid, each.shape.area) for each in found] == [(True, 2), (True, 1), (True, 1)]
    assert {each.shape.bounds for each in found[1:]} == {(179, 0, 180, 1), (-180, 0, -179, 1)}


def test_hazards_in_a_table(read):
    (cell,) = read("kind,name,lat,lon,depth_m,colour\nwreck,Anna,59.1,3.1,7.5,\nbuoy,No 2,59.2,3.2,,Red\n").cells
    found = [(each.kind, each.name, each.least_m, each.colours) for each in features(cell)]
    assert found == [(Kind.WRECK, "Anna", 7.5, ()), (Kind.BUOY, "No 2", None, ("red",))] and cell.coverage is None


@pytest.mark.parametrize(
    ("content", "words"),
    [
        ("lat,lon,depth\n59,3,-12\n59.1,3,-11\n", "could be elevations"),
        ("lat,lon,z\n59,3,-12\n59.1,3,1\n", "both signs"),
        ("59.1,3.1,12\n59.2,3.2,11\n", "no header"),
        ("easting,northing,depth\n500000,6540000,12\n", "projected"),
        ("x,y,z\n500000,6540000,12\n", "projected"),
        ("lat,lon,name\n59,3,A\n", "no column of depths"),
        ("lat,lon,depth (yd)\n59,3,12\n", "'yd', which is not known"),
        ("lat,lon,depth below keel\n59,3,12\n", "no column of depths"),
        ("lat,lon,depth\n59,3,12 ft\n59.1,3,12\n", "line 3.* has no unit"),
        ("lat,lon,depth_m\n59,3,12\n59.1,3,99999\n", "line 3.* deeper than any sea"),
        ("lat,lon,depth_m,depth_ft\n59,3,12,12\n", "different depths"),
        (f'wkt,depth_m\n{WKT[:30]}",5\n', "not whole WKT"),
        (f'wkt,depth_m\n"SRID=32631;{WKT[1:]},5\n', "projected"),
        (json.dumps(feature(SQUARE))[:60], "truncated"),
        ('{"type": "Feature",}', "line 1, column"),
        (f"// mine\n{json.dumps(feature(SQUARE))}", "line 1, column 1"),
        ({"type": "Topology"}, "not GeoJSON"),
        (collection(), "no soundings or areas"),
        (collection(feature(POINT, depth_m=5), crs={"properties": {"name": "EPSG:32631"}}), "EPSG:4326"),
        (feature({"type": "Point", "coordinates": [5e5, 6e6]}, depth_m=5), "projected"),
        (feature({"type": "Point", "coordinates": [47, -122]}, depth_m=5), "longitude first"),
        (feature(POINT), "point with no depth"),
        (feature(POINT, depth_m=float("nan")), "not a number"),
        (feature(POINT, kind="wrek"), "Did you mean 'wreck'"),
        (feature(POINT, kind="dredged area", depth_m=5), "must be a polygon"),
        (feature(SQUARE, depth_m=-12), "could be elevations"),
        (feature(SQUARE, least_m=10, most_m=5), "Swap"),
        (feature(SQUARE, name="Shoal"), r"feature 1 \(Shoal\) has no kind"),
        (feature({"type": "Polygon", "coordinates": [[[1, 1]]]}, depth_m=5), "cannot be read"),
    ],
)
def test_what_is_unclear_is_refused(read, content, words):
    with pytest.raises(InputError, match=f"mine.*{words}"):
        read(content)


NUMBERS = st.integers(-3, 3) | st.floats(-200, 200) | st.sampled_from([1e308, 10**400, float("nan"), None, "1", True])
PLACE = st.lists(st.integers(-3, 3), min_size=2, max_size=2) | st.lists(NUMBERS, max_size=4)
RING = st.lists(PLACE, max_size=6)
GEOMETRY = st.one_of(
    st.fixed_dictionaries({"type": st.just(name), "coordinates": each})
    for name, each in {
        "Point": PLACE,
        "MultiPoint": RING,
        "LineString": RING,
        "Polygon": st.lists(RING, max_size=2),
    }.items()
)
PROPERTIES = st.fixed_dictionaries(
    {},
    optional={
        "kind": st.sampled_from([*Kind, 5, []]),
        "depth_m": NUMBERS,
        "most_m": NUMBERS,
        "name": st.sampled_from(["é\x1b", "\u202e\ud800", 5]),
    },
)


@settings(max_examples=40, suppress_health_check=[HealthCheck.function_scoped_fixture])
@given(GEOMETRY, PROPERTIES)
def test_any_feature_is_read_soundly_or_refused(read, geometry, properties):
    try:
        (cell,) = read(feature(geometry, **properties)).cells
    except InputError as error:
        assert "mine" in str(error)
    else:
        assert np.isfinite(cell.soundings).all() and (np.abs(cell.bounds) <= 180).all()
        assert all(each.shape.is_valid and each.name.isprintable() for each in features(cell))


def test_the_example_harbour_is_whole_and_its_channel_needs_the_tide():
    chart = read_chart(ROOT / "examples/harbour.geojson")
    (cell,) = chart.cells
    found = features(cell)
    ground = [each for each in found if each.kind in (Kind.DEPTH, Kind.DREDGED, Kind.LAND)]
    assert not chart.warnings and {each.kind for each in found} == set(Kind) - {Kind.UNSURVEYED}
    assert sum(each.shape.area for each in ground) == pytest.approx(shapely.envelope(cell.coverage).area, rel=1e-4)
    route = read_route(ROOT / "examples/harbour-route.csv")
    track = shapely.LineString([(each.lon_deg, each.lat_deg) for each in route.waypoints])
    least_m = min(each.least_m for each in ground if each.shape.intersects(track))
    assert 0 < load_ship("elqui").conditions["loaded"].draught_m - least_m < 0.5


def test_soundings_among_features_keep_their_order_units_and_line_numbers(read):
    rows = ["POINT (3 59),sounding,10", "POINT (3.1 59),wreck,4", "POINT (3.2 59),,20 ft", "POINT Z (3.3 59 7),,"]
    (cell,) = read("\n".join(["wkt,kind,depth_m", *rows, ""])).cells
    assert cell.soundings.tolist() == [[3, 59, 10], [3.2, 59, 6.096], [3.3, 59, 7]]
    assert [(each.kind, each.least_m) for each in cell.features_in(cell.box)] == [(Kind.WRECK, 4)]
    with pytest.raises(InputError, match=r"line 3: 122.4 is no latitude"):
        read("wkt,kind,depth_m\nPOINT (3 59),sounding,10\nPOINT (47.3 122.4),sounding,10\n")


@pytest.mark.parametrize("between", [";", "\t"])
def test_positions_as_a_web_map_copies_them(read, between):
    rows = [("position", "depth_m"), ("47.2812, -122.4311", "12.5"), ("47.2822, -122.4321", "13.25")]
    (cell,) = read("".join(f"{between.join(row)}\n" for row in rows)).cells
    assert cell.soundings.tolist() == [[-122.4311, 47.2812, 12.5], [-122.4321, 47.2822, 13.25]]
