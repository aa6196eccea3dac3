"""An evasion as text."""

import math
from typing import Any

from wheelover.charts.result import CLEAR, UNSAFE
from wheelover.planning.avoid.plan import NO_ALTERATION, AvoidAlternatives, AvoidPlan, Option, Passing
from wheelover.planning.route.route import one_line
from wheelover.report.conned import conned_avoid
from wheelover.report.tables import Blocks, Table
from wheelover.report.text.chart_check import check_text, own_reason
from wheelover.report.text.conning import conning_table, cued, water_words
from wheelover.report.text.words import (
    cannot,
    course,
    distance,
    duration,
    model_words,
    orders_table,
    ship_words,
    weather_words,
    when,
    whole_course,
)
from wheelover.units import NAUTICAL_MILE_M, side_name
from wheelover.wording import time_of_day

_MOST_TARGETS_SHOWN = 25
# The pass that is offered is this much less than the widest: the search keeps a margin, on a coarser track.
_IN_HAND_M = 1.5


def _miles(metres: float) -> str:
    return f"{metres / NAUTICAL_MILE_M:z.2f}"


def avoid_title(plan: AvoidPlan) -> str:
    """One line that says what was asked."""
    asked = f"pass at {plan.asked_cpa_m / NAUTICAL_MILE_M:.3g} nm"
    return f"{ship_words(plan.model)}: on {whole_course(plan.course_before_deg)} at {plan.speed_kn:.3g} kn, {asked}"


def _alteration(plan: AvoidPlan) -> str:
    size_deg = round(abs(plan.alteration_deg), 0 if plan.conned else 1)
    return f"{size_deg:g}° to {side_name(plan.alteration_deg)}, to {course(plan.course_deg)}"


def avoid_answer(plan: AvoidPlan) -> str:
    """What to do, and when; and before all, any distress beacon and what is not known."""
    return _answer(conned_avoid(plan))


def _answer(plan: AvoidPlan) -> str:
    if plan.orders:
        return " ".join([*avoid_alarms(plan), *_standing_on(plan), _action(plan)])
    alarms = avoid_alarms(plan)
    quiet = "No target that is placed is dangerous." if alarms else "Nothing is dangerous: keep course and speed."
    verdict = plan.chart_check.verdict if plan.chart_check else CLEAR
    if verdict != CLEAR and not alarms:
        quiet = "No target is dangerous."
    if later := _later_words(plan):
        quiet = (
            f"No target{' that is placed' * bool(alarms)} is dangerous within {duration(plan.horizon_s or 0)}. {later}"
        )
    return " ".join([*alarms, quiet, *[f"But to hold her course is {verdict} on the chart."] * (verdict != CLEAR)])


def _later_words(plan: AvoidPlan) -> str:
    """The first target to come too close beyond the horizon."""
    close = [each for each in plan.targets if each.later_cpa_m is not None and each.later_cpa_m < plan.asked_cpa_m]
    if not close:
        return ""
    first = min(close, key=lambda each: each.later_tcpa_s or 0.0)
    passes = f"{_miles(first.later_cpa_m or 0.0)} nm, {when(first.later_tcpa_s)}"
    return f"Later, {first.name} would pass at {passes}." + f" So may {len(close) - 1} more." * (len(close) > 1)


def avoid_headline(plan: AvoidPlan) -> str:
    """The answer, or why there is none."""
    return avoid_answer(plan) if plan.feasible else " ".join([*avoid_alarms(plan), f"CANNOT BE DONE. {plan.reason}"])


def avoid_alarms(plan: AvoidPlan) -> list[str]:
    """Each distress beacon, and what the picture does not know."""
    beacons = [str(each) for each in plan.picture.beacons] if plan.picture else []
    return beacons + [f"THE PICTURE IS IN DOUBT: {'; '.join(plan.doubts)}."] * bool(plan.doubts)


def action_words(plan: AvoidPlan) -> str:
    """What she does, without when."""
    slow = f"Slow to {plan.new_speed_kn or 0:.3g} kn"
    return {
        "slow": slow,
        "stop": "Stop the engine",
        "slow and alter": f"{slow} and alter {_alteration(plan)}",
        "alter twice": f"Alter twice, ending on {course(plan.course_deg)}",
    }.get(plan.action, f"Alter {_alteration(plan)}")


def _action(plan: AvoidPlan) -> str:
    alone = f"{NO_ALTERATION} " * (NO_ALTERATION in plan.ruled_out)
    latest_s = int(plan.latest_start_s or 0)
    latest = f"The latest start for this is {when(latest_s)}." if latest_s else "It cannot wait."
    latest = "It can wait no longer." if 0 < latest_s <= (plan.start_s or 0.0) else latest
    return f"{alone}{action_words(plan)}, {when(plan.start_s)}. {latest}"


def _standing_on(plan: AvoidPlan) -> list[str]:
    """Rule 17's times, if we stand on to every dangerous target."""
    dangerous = [each for each in plan.targets if each.dangerous]
    if any(each.may_act_s is None for each in dangerous):
        return []
    may_s = int(min(each.may_act_s or 0.0 for each in dangerous))
    must_s = min((int(each.must_act_s) for each in dangerous if each.must_act_s is not None), default=None)
    must = "" if must_s is None else f", and must {_by(must_s)}"
    if may_s <= (plan.start_s or 0.0):
        return [f"We stand on, but may act {when(may_s)}{must} (rule 17, estimated)."]
    return [f"We stand on: keep course and speed. We may act {when(may_s)}{must} (rule 17, estimated). To act sooner:"]


def _by(t_s: int) -> str:
    return f"within {duration(t_s)}" if t_s else "now"


def avoid_text(plan: AvoidPlan, traffic: dict[str, Any] | None = None, verbose: bool = False) -> Blocks:
    """The alteration, its conning and each target's pass."""
    exact, plan = plan, conned_avoid(plan)
    blocks: Blocks = [avoid_title(plan) + weather_words(plan), *check_text(plan)]
    blocks += avoid_alarms(plan) + _refusal(plan, plan.nearest) if plan.nearest else [_answer(plan)]
    blocks += _read_words(plan, traffic) if traffic else []
    if plan.conned:
        nearest = min((each for each in plan.targets if each.dangerous), key=lambda each: each.cpa_m, default=None)
        blocks.append(conning_table(cued(plan.conning)))
        if nearest:
            passes = f"{nearest.name} passes at {_miles(nearest.cpa_m)} nm, {when(nearest.tcpa_s)}"
            blocks.append(f"Flown as a check, {passes}.")
    else:
        blocks += _timed(plan)
    blocks += _ways_back(plan) + list(filter(None, [_later_words(plan) if plan.orders else ""]))
    blocks += water_words(plan, verbose) + _loss_words(exact, verbose)
    blocks += _options_table(plan) + targets_table(plan)
    if verbose and plan.conned:
        passes = distance(min(each.cpa_m for each in exact.targets))
        back = f" She can resume {when(exact.resume.t_s)}." if exact.resume else ""
        blocks += [f"The exact orders, by the clock, pass at {passes}.{back}", *_timed(exact)]
    return blocks + model_words(plan.model, verbose)


def _refusal(plan: AvoidPlan, near: AvoidAlternatives) -> Blocks:
    """Why it cannot be done, and what would fit. A pass that is unsafe on the chart is not offered."""
    unsafe = bool(plan.chart_check and plan.chart_check.verdict == UNSAFE)
    offered = plan.model.length_m < near.cpa_m < plan.asked_cpa_m and not unsafe
    blocks = cannot(
        own_reason(plan),
        f"a pass at {distance(near.cpa_m - _IN_HAND_M, down=True)}" if offered else None,
        f"a start {_by(int(near.start_s))}" if near.start_s is not None else None,
    )
    if plan.orders:
        ashore = ", which is UNSAFE on the chart" * unsafe
        blocks.append(f"{'That' if offered else 'The widest'} pass comes from altering {_alteration(plan)}{ashore}.")
    return blocks


def _read_words(plan: AvoidPlan, traffic: dict[str, Any]) -> Blocks:
    """What was read from the file, and at which moment of a log."""
    left_out = ", ".join(f"{count} {reason}" for reason, count in traffic["dropped"].items())
    read = f"Targets read: {len(plan.targets)}." + (f" Left out: {left_out}." if left_out else "")
    if "at_s" not in traffic:
        return [read]
    at_s, of_day_s = traffic["at_s"], traffic["time_of_day_s"]
    moment = f"{time_of_day(of_day_s)} UTC, " if of_day_s is not None else ""
    if not traffic["at_end"]:
        return [read, f"This is at {moment}{duration(at_s)} into the log."]
    first = "0" if of_day_s is None else time_of_day(math.ceil(of_day_s - at_s))
    other = f" For an earlier moment give --at, from {first} on." * (at_s >= 1)
    return [read, f"This is at {moment}the end of the log.{other}"]


def _timed(plan: AvoidPlan) -> Blocks:
    settled = [(plan.end_s or 0.0, f"Settled on {course(plan.course_deg)}")] * (plan.action not in ("slow", "stop"))
    return [orders_table(plan.orders, settled)] if plan.orders else []


def _ways_back(plan: AvoidPlan) -> Blocks:
    blocks: Blocks = []
    if resume := plan.resume:
        speed = f" at {plan.speed_kn:.3g} kn" * (plan.new_speed_kn is not None)
        spoken = f": {'; '.join(step.words for step in resume.conning)}" if resume.conning else ""
        blocks.append(f"She can resume {whole_course(resume.course_deg)}{speed} {when(resume.t_s)}{spoken}.")
    if back := plan.return_to_track:
        # It is flown after the exact orders, so its times are given only to the minute.
        since_s = max(back.t_s, plan.resume.t_s if plan.resume else 0.0)
        start, end = (duration(60 * math.ceil(t_s / 60)) for t_s in (since_s, since_s + back.end_s - back.t_s))
        blocks.append(f"Or steer {whole_course(back.course_deg)} in about {start}, and be back on her track in {end}.")
    return blocks


def _loss_words(plan: AvoidPlan, verbose: bool) -> Blocks:
    """The speed lost. What ignoring it would cost is a matter of the exact orders, and so is detail."""
    loss = plan.speed_loss
    if loss is None:
        return []
    slowest_kn = float(plan.conned.track.speed_kn.min()) if plan.conned and loss.allowed_for else loss.lowest_speed_kn
    slows = f"The turn slows her to {slowest_kn:.1f} kn."
    if plan.conned and loss.allowed_for and not verbose:
        return [slows]
    passes = f"{distance(loss.cpa_m)}, not {distance(loss.promised_cpa_m)}"
    ignored = f"A plan that ignored it would really pass at {passes}."
    if abs(loss.cpa_m - loss.promised_cpa_m) < 0.5:
        ignored = "That does not change the closest pass."
    elif (loss.alteration_deg, loss.start_s, loss.allowed_for) == (plan.alteration_deg, plan.start_s, True):
        ignored = f"A plan that ignored it would be the same, but would promise {distance(loss.promised_cpa_m)}."
    return [f"{slows} {ignored}"]


def _in_brief(option: Option) -> str:
    slow, to = f"Slow to {option.new_speed_kn or 0:.3g} kn", whole_course(option.course_deg)
    words = {
        "slow": slow,
        "stop": "Stop engine",
        "slow and alter": f"{slow}, alter to {to}",
        "alter twice": f"Alter twice, to {to}",
    }.get(option.action, f"Alter to {to}")
    return f"{words} {when(option.start_s)}" if option.start_s else words


def options_table(plan: AvoidPlan) -> Blocks:
    """Each action with its cost, and why there are no more."""
    return _options_table(conned_avoid(plan))


def _options_table(plan: AvoidPlan) -> Blocks:
    rows = [
        (
            _in_brief(each),
            _miles(each.cpa_m),
            each.we_pass or "-",
            "-" if each.clear_s is None else duration(each.clear_s),
            "-" if each.time_lost_s is None else duration(each.time_lost_s),
            "-" if each.extra_distance_m is None else _miles(each.extra_distance_m),
        )
        for each in plan.options
    ]
    table = Table(("Action", "CPA, nm", "We pass", "Clear in", "Time lost", "Extra, nm"), rows, "lrlrrr")
    reasons = " ".join(each for each in plan.ruled_out if each != NO_ALTERATION)
    # What the chart rules out is said even where nothing is left to offer.
    return [table] * bool(rows) + [one_line(reasons, 2000)] * bool(reasons and (rows or plan.chart_check))


def _rule_17_words(each: Passing) -> str:
    must = "she would not hit us" if each.must_act_s is None else f"we must {_by(int(each.must_act_s))}"
    return f"{each.name} is to keep clear. We may act {when(int(each.may_act_s or 0))}; {must} (rule 17, estimated)."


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
        "TCPA": [duration(t_s) if (t_s := each.later_tcpa_s or each.tcpa_s) else "not closing" for each in shown],
        "BCR, nm": ["-" if each.bow_crossing_m is None else _miles(each.bow_crossing_m) for each in shown],
        "We pass": [each.we_pass or "-" for each in shown],
    }
    if plan.corridor:
        columns["At the edge, nm"] = [_miles(min(each.cpa_low_m or 0.0, each.cpa_m)) for each in shown]
    columns = dict(list(columns.items())[:3]) if brief else columns
    blocks: Blocks = [Table(list(columns), list(zip(*columns.values(), strict=True)), "lllrrrrlr"[: len(columns)])]
    if (more := len(plan.targets) - len(shown)) and not brief:
        blocks.append(f"{more} more targets are not shown; --json lists them all.")
    in_headline = plan.feasible and sum(each.dangerous for each in plan.targets) == 1
    return blocks + [_rule_17_words(each) for each in shown if each.may_act_s is not None and not in_headline]
