"""The border of a route's chart."""

import math

import pytest
from matplotlib.figure import Figure

from wheelover.report.plots.projections import Mercator
from wheelover.report.plots.route_graticule import graduate


def parts(lat_deg):
    """Meridional parts on WGS 84, in degrees."""
    sine, e = math.sin(math.radians(lat_deg)), 0.0818191908
    return math.degrees(math.atanh(sine) - e * math.atanh(e * sine))


@pytest.mark.parametrize(
    ("lons", "lats", "across", "up"),
    [
        (
            (-122.47, -122.41),
            (47.27, 47.31),
            ["122°28'W", "122°27'W", "122°26'W", "122°25'W"],
            ["47°16.5'N", "47°17'N"],
        ),
        ((178.5, 181.5), (-41.0, -9.0), ["179°00'E", "180°00'W", "179°00'W"], ["40°00'S", "30°00'S"]),
    ],
)
def test_it_is_marked_in_round_degrees_and_minutes(lons, lats, across, up):
    axes = Figure().add_subplot(xlim=lons, ylim=tuple(map(parts, lats)))
    graduate(axes, Mercator(sum(lons) / 2))
    assert [each.get_text().replace("180°00'E", "180°00'W") for each in axes.get_xticklabels()] == across
    assert [each.get_text() for each in axes.get_yticklabels()][:2] == up
