"""Actions other than one alteration: slowing, stopping, slowing and altering, and altering twice."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import chain

import numpy as np

from wheelover.models.orders import Order
from wheelover.planning.avoid.alterations import MARGIN_M
from wheelover.planning.avoid.manoeuvres import Manoeuvres, path_of
from wheelover.planning.course_change import holding

_SHARES_OF_SPEED = (0.7, 0.5, 0.3)
_NAMES = {
    "slow": "slowing",
    "stop": "stopping",
    "slow and alter": "slowing and altering",
    "alter twice": "altering twice",
}
_SECOND_DEG = (30.0, 60.0, 90.0, 135.0)


@dataclass(frozen=True)
class Evasion:
    """A manoeuvre that clears, as orders of heading and speed. `change_deg` is its whole change of heading."""

    action: str
    orders: list[Order]
    first_deg: float
    change_deg: float
    speed_kn: float | None = None


def _slower(manoeuvres: Manoeuvres, start_s: float) -> list[Order]:
    """Her telegraph's lower orders, or else shares of her speed, mildest first."""
    if not manoeuvres.can_slow:
        return []
    now_kn = manoeuvres.start.speed_kn
    lower = [
        (order, kn) for order, kn in reversed(manoeuvres.search.model.loading.ahead_orders()) if kn < 0.85 * now_kn
    ]
    orders = [Order(start_s, engine=order.order, speed_kn=kn) for order, kn in lower]
    slowest_kn = lower[-1][1] if lower else now_kn
    return orders + [
        Order(start_s, speed_kn=round(share * now_kn, 1) or share * now_kn)
        for share in _SHARES_OF_SPEED
        if len(lower) < 2 and share * now_kn < 0.85 * slowest_kn
    ]


def slowing(manoeuvres: Manoeuvres, start_s: float) -> Iterator[Evasion]:
    """Each lower speed on her present heading."""
    before, hold = holding(manoeuvres.start, start_s), Order(start_s, heading_deg=manoeuvres.heading(0))
    for order in _slower(manoeuvres, start_s):
        yield Evasion("slow", [*before, order, hold], 0.0, 0.0, order.speed_kn)


def stopping(manoeuvres: Manoeuvres, start_s: float) -> Iterator[Evasion]:
    """Her engine stopped, while the helmsman holds her heading as far as she steers."""
    if manoeuvres.can_stop:
        orders = [Order(start_s, engine="stop"), Order(start_s, heading_deg=manoeuvres.heading(0))]
        yield Evasion("stop", holding(manoeuvres.start, start_s) + orders, 0.0, 0.0, 0.0)


def slowing_and_altering(manoeuvres: Manoeuvres, changes_deg: Iterable[float], start_s: float) -> Iterator[Evasion]:
    """Each of those alterations at each lower speed."""
    before, slower = holding(manoeuvres.start, start_s), _slower(manoeuvres, start_s)
    for change_deg in changes_deg:
        for order in slower:
            turn = Order(start_s, heading_deg=manoeuvres.heading(change_deg))
            yield Evasion("slow and alter", [*before, order, turn], change_deg, change_deg, order.speed_kn)


def _altering_twice(
    manoeuvres: Manoeuvres, sides: Sequence[float], least_deg: float, start_s: float
) -> Iterator[Evasion]:
    before = holding(manoeuvres.start, start_s)
    for side in sides:
        for size in np.arange(max(least_deg, 15.0), 136, 15.0).tolist():
            yield from _second(
                manoeuvres, [*before, Order(start_s, heading_deg=manoeuvres.heading(side * size))], side * size, sides
            )


def _second(manoeuvres: Manoeuvres, first: list[Order], first_deg: float, sides: Sequence[float]) -> Iterator[Evasion]:
    """Second alterations to those sides, begun between her settling from the first and the danger that follows."""
    search = manoeuvres.search
    cpas, tcpas = search.traffic.on_path(path_of(manoeuvres.track(first)))
    met, threats = cpas < search.wanted_m, search.traffic.holding_on(search.velocity_ms)[0] < search.wanted_m
    danger_s = float(tcpas[met].min() if met.any() else 2 * tcpas[threats].max(initial=0))
    settled_s = min(
        manoeuvres.settled_s(first, manoeuvres.heading(first_deg)), first[-1].t_s + 12 * manoeuvres.length_s
    )
    for size in _SECOND_DEG if danger_s > settled_s else ():
        for change_deg in (first_deg + side * size for side in sorted(sides, key=lambda side: side * first_deg)):
            for t_s in np.linspace(settled_s, danger_s, 5)[:-1].round().tolist():
                yield Evasion(
                    "alter twice",
                    [*first, Order(t_s, heading_deg=manoeuvres.heading(change_deg))],
                    first_deg,
                    float(change_deg),
                )


def first_clearing(manoeuvres: Manoeuvres, tried: Iterable[Evasion]) -> Evasion | None:
    """The first of them that clears every target, and the chart if there is one."""
    search = manoeuvres.search
    for each in tried:
        if manoeuvres.room_m(each.orders) >= 4 * MARGIN_M:
            track = manoeuvres.track(each.orders)
            if not search.bar or search.afloat(_NAMES[each.action], track, search.passed_s(path_of(track))):
                return each
    return None


def mildest_evasion(
    manoeuvres: Manoeuvres, sides: Sequence[float], least_deg: float, start_s: float, action: str | None = None
) -> Evasion | None:
    """The mildest action that clears, or the mildest of one kind. Alterations go only to those `sides`."""
    changes_deg = [side * size for side in sides for size in np.arange(max(least_deg, 10.0), 121, 7.5).tolist()]
    kinds = {
        "slow": slowing(manoeuvres, start_s),
        "slow and alter": slowing_and_altering(manoeuvres, changes_deg, start_s),
        "alter twice": _altering_twice(manoeuvres, sides, least_deg, start_s),
        "stop": stopping(manoeuvres, start_s),
    }
    return first_clearing(manoeuvres, kinds[action] if action else chain(*kinds.values()))
