from dataclasses import replace

import wheelover
from tests.support.routes import route_of
from wheelover.planning.route.moments import exact_swings
from wheelover.planning.route.pilot import steps_from
from wheelover.planning.route.placing import place_run


def test_a_swing_that_was_held_for_one_search_is_not_used_for_the_next():
    """Nothing can come within a negative distance, so every search is made, and the scan comes last."""
    route = route_of([(0, 4000), (40, 4000), (80, 4000)])
    plan = wheelover.plan_route("oxford", route, speed_kn=12, current=lambda *_: wheelover.Current(90, 0.5))
    passage = replace(plan.passage, rudder_deg=15.0)
    first, second = (step.run for step in steps_from(passage, 1, 2))
    swings, asked_from = exact_swings(passage.model, 15.0, []), []

    def watched(start, alteration_deg):
        asked_from.append(start)
        return swings(start, alteration_deg)

    assert place_run(first, 2, second.start_s, 1000.0, watched, within_m=-1.0) is None
    # The scan tries moments in the middle of her first turn, and each needs a swing of its own.
    assert max(abs(each.to_go_deg) for each in asked_from) > 20
