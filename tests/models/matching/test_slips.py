import math

import wheelover
from wheelover.models.matching.figures import trial_of
from wheelover.models.matching.slips import contradiction
from wheelover.ship.condition import CoastDown
from wheelover.units import KNOT_MS


def test_a_coast_to_a_very_low_speed_is_believed_unless_its_time_is_in_minutes():
    # The exact coast under a drag that goes as the speed squared, which loses 1/e of the speed in 1500 m.
    distance_m, time_s = 1500 * math.log(16), 1500 * (1 - 1 / 16) / KNOT_MS

    def fault(time_s):
        coast = CoastDown(speed_kn=16, final_speed_kn=1, distance_m=distance_m, time_s=time_s)
        return contradiction(wheelover.load_ship("kcs").loading(), trial_of("coast_down", coast))

    assert fault(time_s) is None
    assert "time_s in minutes" in fault(time_s / 60)
