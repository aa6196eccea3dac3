"""Evasions on the standard encounter sets, and among very many AIS targets."""

from collections import Counter

import numpy as np

import wheelover
from benchmarks.timing import seconds
from tests.support.data import DATA
from tests.support.feeds import encounter, false_calms, verdict
from tests.support.traffic import all_advised, dnv, imazu, least_range_m, reflown
from wheelover.formats.nmea.scanner import file_lines
from wheelover.formats.nmea.tracker import TrafficTracker


def figures():
    for title, cases in (("22 Imazu problems at 0.5 nm", imazu(DATA)), ("28 DNV situations at 0.3 nm", dnv(DATA))):
        for name in ("oxford", "kvlcc2"):
            counts, ship = Counter(), wheelover.load_ship(name)
            for case in cases.values():
                plan = wheelover.plan_avoid(ship, **case)
                path = (
                    reflown(plan, plan.orders, plan.track.t_s[-1])
                    if name == "oxford" and plan.action == "alter"
                    else None
                )
                counts["cleared"] += plan.feasible and least_range_m(plan, case["targets"], path) > case["cpa_m"] - 2
                counts["port turns"] += plan.alteration_deg < 0
                counts["with a stand-on role"] += any(each.role == "stand on" for each in plan.targets)
                counts["needing more than one alteration"] += plan.action not in ("alter", "none")
            yield f"{title}, `{name}`", "all cleared", ", ".join(f"{count} {words}" for words, count in counts.items())
        passes = [all_advised("kcs", case) / case["cpa_m"] for case in cases.values()]
        cleared = f"{sum(each > 0.995 for each in passes)} cleared; the nearest pass is {min(passes):.0%} of that"
        yield f"{title}, every ship a `kcs` that asks each minute and follows the advice", "all cleared", cleared

    what = "5,000 damaged feeds of a ship that will pass inside the limit: those that show neither danger nor doubt"
    yield what, "0", str(len(false_calms(range(5000))))
    sound = [verdict(encounter(seed)) for seed in range(500)]
    yield (
        "500 of them undamaged: dangers missed, doubts",
        "0, 0",
        f"{sum(not seen for seen, _ in sound)}, {sum(bool(doubts) for _, doubts in sound)}",
    )

    tracker = TrafficTracker()
    for line in file_lines(DATA / "nmea" / "danish-shore-ais.nmea"):
        tracker.feed(line)
    under_way = [number for number, each in tracker.tracks.items() if abs(each.latest.velocity_ms or 0) > 5][:40]
    times, ship = [], wheelover.load_ship("oxford")
    for number in under_way:
        tracker.own_mmsi = number
        scene = tracker.situation().for_avoid()
        plans = []
        elapsed_s = seconds(
            lambda scene=scene, plans=plans: plans.append(wheelover.plan_avoid(ship, cpa_m=926, **scene))
        )
        times += [elapsed_s] * bool(plans[0].orders)
    what = (
        f"An evasion among {len(scene['targets']):,} Danish AIS targets: "
        f"median, worst of {len(times)} own ships in danger"
    )
    yield what, "0.7 s", f"{np.median(times):.2f} s, {max(times):.2f} s"
