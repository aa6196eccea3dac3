"""The reason that is given agrees with the helm that is ordered."""

import math
from types import SimpleNamespace

import pytest

import wheelover
from wheelover.planning.guidance.reasons import reason


@pytest.mark.parametrize(
    ("planned_deg", "helm_deg", "words"),
    [
        (0, 5, ": she needs more starboard helm than was planned."),
        (-5, 0, ": she needs less port helm than was planned."),
        (-15, -10, ": she needs less port helm than was planned."),
        (0, 0, ". Steadying her for 060°."),
    ],
)
def test_a_correction_to_starboard(planned_deg, helm_deg, words):
    now = SimpleNamespace(
        plan=SimpleNamespace(model=SimpleNamespace(loading=wheelover.load_ship("oxford").loading())),
        turning=SimpleNamespace(side=1, course_deg=60),
        place_m=0j,
        off_course=0.0,
        correction=math.radians(4),
        helm_deg=helm_deg,
        planned_deg=planned_deg,
    )
    assert reason(now) == f"She is on the track{words}"
