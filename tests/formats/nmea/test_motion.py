"""Feeds whose reports contradict their own places, and feeds that are blind. Each hides a true collision."""

import numpy as np
import pyais
import pytest

from tests.support.feeds import place, report, rmc, verdict
from tests.support.nmea import sentence
from tests.support.reference import KNOT, vector

OWN_MS, HER_MS = vector(0, 12 * KNOT), vector(270, 12 * KNOT)


def feed(own=lambda t: (t, 0, 12), her=lambda t: (t, 270, 12), meet_s=1500):
    """Each function gives, for a time, the time whose place is reported, and the course and speed that are."""
    lines = []
    for t in range(301):
        lines.append(rmc(t, OWN_MS * own(t)[0], *own(t)[1:]))
        if t % 10 == 0:
            lines.append(report(t, (OWN_MS - HER_MS) * meet_s + HER_MS * her(t)[0], *her(t)[1:]))
    return lines


@pytest.mark.parametrize(
    "flaw",
    [
        {"her": lambda t: (t, 0, 12)},
        {"her": lambda t: (t, 0, 0)},
        {"own": lambda t: (t, 40, 12)},
        {"own": lambda t: (t, 0, 0)},
        {"own": lambda t: (t, 45 * (t == 300), 12)},
    ],
)
def test_a_wrong_course_or_speed_gives_way_to_the_places(flaw):
    assert verdict(feed(**flaw))[0]


@pytest.mark.parametrize("who", ["own", "her"])
def test_a_frozen_place_is_a_doubt(who):
    assert "does not move as she reports" in verdict(feed(**{who: lambda t: (0, 270 * (who == "her"), 12)}))[1][0]


def test_yawing_hides_no_danger_and_raises_no_doubt():
    assert verdict(feed(own=lambda t: (t, 9 * np.sin(t / 2.12) % 360, 12), meet_s=2400)) == (True, [])


def test_a_real_turn_contradicts_nothing():
    courses = np.clip(np.arange(301) - 240, 0, None) * 0.8
    places = np.cumsum([vector(each, 12 * KNOT) for each in courses])
    lines = [rmc(t, places[t], courses[t], 12) for t in range(301)] + [report(300, -9000, 180, 10)]
    assert verdict(lines) == (False, [])


def test_a_deaf_receiver_and_garbled_reports_are_doubts_and_a_platform_is_a_target():
    own = [rmc(t, OWN_MS * t, 0, 12) for t in range(60)]
    alarm = "AIALR,120059.00,003,{},V,AIS: Rx channel 1 malfunction"
    assert verdict([*own, sentence(alarm.format("A"))])[1] == ["the AIS is not receiving"]
    assert verdict([*own, sentence(alarm.format("A")), sentence(alarm.format("V"))])[1] == []
    assert verdict([*own, report(59, 5000, 180, 12)[:-2] + "ZZ"])[1] == ["much of the feed is unreadable"]
    aid = dict(zip(("lat", "lon"), place(3000 + 0j), strict=True)) | {"type": 21, "mmsi": 992110001}
    seen = [verdict([*own, *pyais.encode_dict(aid | {"aid_type": kind}, "AI", "VDM")])[0] for kind in (3, 24)]
    assert seen == [True, False]
