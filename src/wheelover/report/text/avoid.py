"""An evasion as text."""

from typing import Any

from wheelover.planning.avoid.plan import NO_ALTERATION, AvoidPlan, Option, Passing
from wheelover.report.tables import Blocks, Table
from wheelover.report.text.plans import cannot, corridor_words
from wheelover.report.text.words import clock, course, distance, in_weather, model_words, orders_table, ship_words
from wheelover.units import NAUTICAL_MILE_M, side_name

_MOST_TARGETS_SHOWN = 25


def _miles(metres: float) -> str:
    return f"{metres / NAUTICAL_MILE_M:z.2f}"


def avoid_title(plan: AvoidPlan) -> str:
    """One line that says what was asked."""
    asked = f"pass at {plan.asked_cpa_m / NAUTICAL_MILE_M:.3g} nm"
    return f"{ship_words(plan.model)}: on {course(plan.course_before_deg)} at {plan.speed_kn:.3g} kn, {asked}"


def _alteration(plan: AvoidPlan) -> str:
    return f"{round(abs(plan.alteration_deg), 1):g}° to {side_name(plan.alteration_deg)}, to {course(plan.course_deg)}"


def avoid_answer(plan: AvoidPlan) -> str:
    """What to do, and when; and before all, any distress beacon and what is not known."""
    if plan.orders:
        return " ".join([*avoid_alarms(plan), *_standing_on(plan), _action(plan)])
    alarms = avoid_alarms(plan)
    quiet = "No target that is placed is dangerous." if alarms else "Nothing is dangerous: keep course and speed."
    if later := _later_words(plan):
        quiet = f"No target{' that is placed' * bool(alarms)} is dangerous before {clock(plan.horizon_s or 0)}. {later}"
    return " ".join([*alarms, quiet])


def _later_words(plan: AvoidPlan) -> str:
    """The first target to come too close beyond the horizon."""
    close = [each for each in plan.targets if each.later_cpa_m is not None and each.later_cpa_m < plan.asked_cpa_m]
    if not close:
        return ""
    first = min(close, key=lambda each: each.later_tcpa_s or 0.0)
    passes = f"{_miles(first.later_cpa_m or 0.0)} nm, at {clock(first.later_tcpa_s or 0.0)}"
    return f"Later, {first.name} would pass at {passes}." + f" So may {len(close) - 1} more." * (len(close) > 1)


def avoid_headline(plan: AvoidPlan) -> str:
    """The answer, or why there is none."""
    return avoid_answer(plan) if plan.feasible else " ".join([*avoid_alarms(plan), f"CANNOT BE DONE. {plan.reason}"])


def avoid_alarms(plan: AvoidPlan) -> list[str]:
    """Each distress beacon, and what the picture does not know."""
    beacons = [str(each) for each in plan.picture.beacons] if plan.picture else []
    return beacons + [f"THE PICTURE IS IN DOUBT: {'; '.join(plan.doubts)}."] * bool(plan.doubts)


def _action_words(plan: AvoidPlan) -> str:
    """What she does, without when."""
    slow = f"Slow to {plan.new_speed_kn or 0:.3g} kn"
    return {
        "slow": slow,
        "stop": "Stop the engine",
        "slow and alter": f"{slow} and alter {_alteration(plan)}",
        "alter twice": f"Alter twice, ending on {course(plan.course_deg)}",
    }.get(plan.action, f"Alter {_alteration(plan)}")


def _when(t_s: float | None) -> str:
    return f"in {clock(t_s)}" if t_s else "now"


def _action(plan: AvoidPlan) -> str:
    alone = f"{NO_ALTERATION} " * (NO_ALTERATION in plan.ruled_out)
    latest_s = int(plan.latest_start_s or 0)
    latest = f"The latest start for this is {clock(latest_s)}." if latest_s else "It cannot wait."
    return f"{alone}{_action_words(plan)}, {_when(plan.start_s)}. {latest}"


def _standing_on(plan: AvoidPlan) -> list[str]:
    """Rule 17's times, if we stand on to every dangerous target."""
    dangerous = [each for each in plan.targets if each.dangerous]
    if any(each.may_act_s is None for each in dangerous):
        return []
    may_s = int(min(each.may_act_s or 0.0 for each in dangerous))
    must_s = min((int(each.must_act_s) for each in dangerous if each.must_act_s is not None), default=None)
    must = "" if must_s is None else f", and must {f'by {clock(must_s)}' if must_s else 'now'}"
    if may_s <= (plan.start_s or 0.0):
        return [f"We stand on, but may act {f'from {clock(may_s)}' if may_s else 'now'}{must} (rule 17, estimated)."]
    return [
        f"We stand on: keep course and speed. We may act from {clock(may_s)}{must} (rule 17, estimated). To act sooner:"
    ]


def avoid_text(plan: AvoidPlan, traffic: dict[str, Any] | None = None) -> Blocks:
    """The alteration, the orders and each target's pass."""
    blocks: Blocks = [avoid_title(plan) + in_weather(plan.current, plan.wind, plan.depth_m)]
    if traffic:
        left_out = ", ".join(f"{count} {reason}" for reason, count in traffic["dropped"].items())
        blocks.append(f"Targets read: {len(plan.targets)}." + (f" Left out: {left_out}." if left_out else ""))
    if near := plan.nearest:
        blocks += avoid_alarms(plan) + cannot(
            plan.reason,
            f"a pass at {distance(near.cpa_m)}" if near.cpa_m > plan.model.length_m else None,
            f"a start by {clock(near.start_s)}" if near.start_s is not None else None,
        )
        if plan.orders:
            blocks.append(f"That pass comes from altering {_alteration(plan)}.")
    else:
        blocks.append(avoid_answer(plan))
    if plan.orders:
        settled = [(plan.end_s or 0.0, f"Settled on {course(plan.course_deg)}")]
        blocks.append(orders_table(plan.orders, settled * (plan.action not in ("slow", "stop"))))
    if plan.resume:
        speed = f" at {plan.speed_kn:.3g} kn" * (plan.new_speed_kn is not None)
        blocks.append(f"She can resume {course(plan.resume.course_deg)}{speed} from {clock(plan.resume.t_s)}.")
    if back := plan.return_to_track:
        blocks.append(
            f"Or steer {course(back.course_deg)} from {clock(back.t_s)}, and be back on her track by "
            f"{clock(back.end_s)}."
        )
    blocks += filter(None, [_later_words(plan) if plan.orders else ""])
    blocks += corridor_words(plan.corridor) + _loss_words(plan) + options_table(plan)
    return blocks + targets_table(plan) + model_words(plan.model)


def _loss_words(plan: AvoidPlan) -> Blocks:
    loss = plan.speed_loss
    if loss is None:
        return []
    passes = f"{distance(loss.cpa_m)}, not {distance(loss.promised_cpa_m)}"
    ignored = f"A plan that ignored it would really pass at {passes}."
    if abs(loss.cpa_m - loss.promised_cpa_m) < 0.5:
        ignored = "That does not change the closest pass."
    elif (loss.alteration_deg, loss.start_s, loss.allowed_for) == (plan.alteration_deg, plan.start_s, True):
        ignored = f"A plan that ignored it would be the same, but would promise {distance(loss.promised_cpa_m)}."
    return [f"The turn slows her to {loss.lowest_speed_kn:.1f} kn. {ignored}"]


def _in_brief(option: Option) -> str:
    slow, to = f"Slow to {option.new_speed_kn or 0:.3g} kn", course(option.course_deg)
    words = {
        "slow": slow,
        "stop": "Stop engine",
        "slow and alter": f"{slow}, alter to {to}",
        "alter twice": f"Alter twice, to {to}",
    }.get(option.action, f"Alter to {to}")
    return f"{words} {_when(option.start_s)}" if option.start_s else words


def options_table(plan: AvoidPlan) -> Blocks:
    """Each action with its cost, and why there are no more."""
    rows = [
        (
            _in_brief(each),
            _miles(each.cpa_m),
            each.we_pass or "-",
            "-" if each.clear_s is None else clock(each.clear_s),
            "-" if each.time_lost_s is None else "-" * (each.time_lost_s <= -0.5) + clock(abs(each.time_lost_s)),
            "-" if each.extra_distance_m is None else _miles(each.extra_distance_m),
        )
        for each in plan.options
    ]
    table = Table(("Action", "CPA, nm", "We pass", "Clear at", "Time lost", "Extra, nm"), rows, "lrlrrr")
    reasons = " ".join(each for each in plan.ruled_out if each != NO_ALTERATION)
    return [table, *filter(None, [reasons])] if rows else []


def _rule_17_words(each: Passing) -> str:
    must = "she would not hit us" if each.must_act_s is None else f"we must by {clock(int(each.must_act_s))}"
    return (
        f"{each.name} is to keep clear. We may act from {clock(int(each.may_act_s or 0))}; {must} (rule 17, estimated)."
    )


def targets_table(plan: AvoidPlan, most: int = _MOST_TARGETS_SHOWN, brief: bool = False) -> Blocks:
    """Each target's pass, and rule 17's times. Among many, the dangerous and nearest. If `brief`, the roles alone."""
    shown = plan.targets
    if not shown:
        return []
    if len(shown) > most:
        shown = sorted(shown, key=lambda each: (not each.dangerous, each.cpa_m))[:most]
    columns = {
        "Target": [each.name for each in shown],
        "Encounter": [each.encounter for each in shown],
        "Our role": [f"{each.role} (rule {each.rule})" if each.rule else each.role for each in shown],
        "CPA before, nm": [
            "-" if each.tcpa_before_s == plan.horizon_s else _miles(each.cpa_before_m) for each in shown
        ],
        "CPA, nm": [_miles(each.cpa_m if each.later_cpa_m is None else each.later_cpa_m) for each in shown],
        "At": [clock(each.later_tcpa_s or each.tcpa_s) for each in shown],
        "BCR, nm": ["-" if each.bow_crossing_m is None else _miles(each.bow_crossing_m) for each in shown],
        "We pass": [each.we_pass or "-" for each in shown],
    }
    if plan.corridor:
        columns["At the edge, nm"] = [_miles(each.cpa_low_m or 0.0) for each in shown]
    columns = dict(list(columns.items())[:3]) if brief else columns
    blocks: Blocks = [Table(list(columns), list(zip(*columns.values(), strict=True)), "lllrrrrlr"[: len(columns)])]
    if (more := len(plan.targets) - len(shown)) and not brief:
        blocks.append(f"{more} more targets are not shown; --json lists them all.")
    in_headline = plan.feasible and sum(each.dangerous for each in plan.targets) == 1
    return blocks + [_rule_17_words(each) for each in shown if each.may_act_s is not None and not in_headline]
