"""Trials as text."""

from __future__ import annotations

from typing import TYPE_CHECKING

from wheelover.models.label import ModelLabel
from wheelover.report.tables import Blocks, Table
from wheelover.report.text.plant import plant_text
from wheelover.report.text.words import aside, cell, clock, distance, figure, margin_words, model_words, ship_words
from wheelover.trials.imo.names import CRITERIA, listed

if TYPE_CHECKING:
    from wheelover.trials.imo.criteria import Criterion
    from wheelover.trials.imo.handling import Stopping
    from wheelover.trials.imo.standard import Trials


def trials_title(trials: Trials) -> str:
    """One line that says what was run."""
    rpm = "" if trials.rpm is None else f" on {trials.rpm:.0f} rpm"
    depth = "" if trials.depth_m is None else f", in {trials.depth_m:g} m of water (squat {trials.squat_m:.2f} m)"
    return f"{ship_words(trials.model)}: trials from {trials.speed_kn:.3g} kn{rpm}{depth}"


def trials_answer(trials: Trials) -> str:
    """The verdict, then her wider turn and her crash stop."""
    parts = [_verdict_words(trials)]
    for name in ("advance", "tactical_diameter"):
        if sizes := [size for each in trials.turning.values() if (size := getattr(each, f"{name}_m"))]:
            parts.append(f"{CRITERIA[name]} {max(sizes):.0f} m.")
    if trials.stopping and trials.stopping.track_reach_m:
        parts.append(f"Crash stop {trials.stopping.track_reach_m:.0f} m.")
    return " ".join(parts)


def _verdict_words(trials: Trials) -> str:
    judged = sum(each.within_limit is not None for each in trials.criteria)
    missed, count = [each.name for each in trials.criteria if each.within_limit is False], len(trials.criteria)
    if not judged:
        return "No IMO criterion was judged."
    if trials.no_verdict:
        beyond = (
            f"she misses {listed(missed)}"
            if missed
            else f"she keeps {'each that was tried' if judged < count else 'them all'}"
        )
        return f"{trials.no_verdict.removesuffix('.')}: {beyond}."
    others = f" The other {count - judged} {'was' if count - judged == 1 else 'were'} not judged." * (judged < count)
    if missed:
        return f"She FAILS {len(missed)} of the {count} IMO criteria: {listed(missed)}."
    return f"She passes {f'{judged} of the' if others else 'all'} {count} IMO criteria.{others}"


def verdict(criterion: Criterion) -> str:
    """Pass, fail, or why there is neither."""
    if criterion.within_limit is None:
        return "not judged"
    if criterion.passed is None:
        return "no verdict" if criterion.value is not None else "no verdict: not completed"
    return "pass" if criterion.passed else "FAIL" if criterion.value is not None else "FAIL: not completed"


def measure(criterion: Criterion, value: float | None) -> str:
    """A criterion's value or limit, with its unit."""
    return "-" if value is None else f"{value:.2f} L" if criterion.unit == "L" else f"{value:.1f}°"


def criteria_table(criteria: list[Criterion]) -> Table:
    """The verdicts with their margins."""
    rows = [
        (
            CRITERIA[each.name],
            measure(each, each.value),
            measure(each, each.limit),
            "-" if each.margin is None else margin_words(each.margin),
            verdict(each),
        )
        for each in criteria
    ]
    return Table(("IMO MSC.137(76)", "Worse side", "Limit", "Margin", ""), rows, "lrrrl")


def _stop_words(name: str, stop: Stopping | None, length_m: float) -> Blocks:
    if stop is None:
        return []
    if stop.track_reach_m is None or stop.time_s is None:
        return [f"{name}: she never slows to {stop.final_speed_kn:g} kn."]
    words = f"{name}: {stop.track_reach_m:.0f} m ({stop.track_reach_m / length_m:.1f} L) in {clock(stop.time_s)}"
    if stop.lateral_deviation_m is None:
        return [f"{words}, on the {stop.model} model."]
    if abs(stop.lateral_deviation_m) < 0.5 and abs(stop.heading_change_deg or 0) < 0.5:
        return [f"{words}, with no sheer."]
    return [
        f"{words}, ending {aside(stop.lateral_deviation_m)} and {abs(stop.heading_change_deg or 0):.0f}° off her "
        "heading."
    ]


def trials_text(trials: Trials, estimates: bool = False) -> Blocks:
    """Every trial's figures and the verdicts, and with `estimates` each estimate's method."""
    length_m = trials.model.length_m
    blocks: Blocks = [trials_title(trials), _verdict_words(trials)]
    circles = [(f"{abs(each.rudder_deg):g}° {side}", each) for side, each in trials.turning.items()]
    circles += [(f"from rest, {side}", each) for side, each in trials.accelerating_turn.items()]
    if circles:
        figures = ("advance_m", "transfer_m", "tactical_diameter_m", "steady_diameter_m")
        rows = [
            (name, *(cell(getattr(each, key), ".0f") for key in figures), cell(each.steady_speed_kn, ".1f"))
            for name, each in circles
        ]
        blocks.append(
            Table(
                ("Turn", "Advance, m", "Transfer, m", "Tactical dia., m", "Steady dia., m", "Steady, kn"),
                rows,
                "lrrrrr",
            )
        )
    for each in [*trials.zigzag_10.values(), *trials.zigzag_20.values(), *trials.zigzags]:
        overshoots = ", ".join(f"{value:.1f}°" for value in each.overshoots_deg) or "none"
        ending = "" if each.completed else "; then she cannot be checked"
        first = "starboard" if each.rudder_deg > 0 else "port"
        blocks.append(
            f"Zigzag {abs(each.rudder_deg):g}/{each.heading_deg:g}, {first} first: overshoots {overshoots}{ending}."
        )
    blocks += _stop_words("Crash stop", trials.stopping, length_m)
    blocks += (
        _stop_words(f"Coasting to {trials.coasting.final_speed_kn:g} kn", trials.coasting, length_m)
        if trials.coasting
        else []
    )
    if trials.pull_out:
        left = f"{60 * trials.pull_out.starboard_rate_deg_s:z.1f} and {60 * trials.pull_out.port_rate_deg_s:z.1f}°/min"
        blocks.append(
            f"Pull-out: course-{'stable' if trials.pull_out.stable else 'unstable'}; with the rudder amidships her "
            f"rate of turn settles at {left}."
        )
    if trials.spiral:
        blocks.append(
            f"Spiral: a loop about {trials.spiral.loop_width_deg:g}° wide."
            if trials.spiral.loop_width_deg
            else "Spiral: no loop."
        )
    turn = trials.williamson
    if turn and turn.offset_m is not None and turn.time_s is not None:
        best = f" Shifting at {turn.best_shift_deg:.0f}° brings her back along it." if turn.best_shift_deg else ""
        blocks.append(
            f"Williamson turn, shifting at {turn.shift_deg:g}°: round in {clock(turn.time_s)}, {aside(turn.offset_m)} "
            f"of her track.{best}"
        )
    for spin in trials.thruster_turn:
        result = "she does not come round"
        if spin.time_90_s and spin.steady_rate_deg_s:
            result = (
                f"90° in {clock(spin.time_90_s)}, then {60 * spin.steady_rate_deg_s:.0f}°/min; she moves "
                f"{distance(spin.drift_m or 0)}"
            )
        blocks.append(f"On the {' and '.join(spin.thrusters)} thruster{'s' * (len(spin.thrusters) > 1)}: {result}.")
    blocks += [*plant_text(trials.plant), criteria_table(trials.criteria)]
    if trials.corridor:
        ranges = [
            (
                CRITERIA[each.name],
                f"{measure(each, span.low)} to {measure(each, span.high)}",
                f"{span.within_share:.0%}",
            )
            for each in trials.criteria
            if (span := trials.corridor.criteria.get(each.name))
        ]
        blocks += [
            f"The 95 % ranges, from {trials.corridor.basis}:",
            Table(
                ("", "Range", "Members within the limit" if trials.no_verdict else "Members that pass"), ranges, "lrr"
            ),
        ]
    blocks += [f"Not run: {name}. {reason}" for name, reason in trials.not_run.items()]
    return blocks + ([estimates_table(trials.model)] if estimates else []) + model_words(trials.model)


def estimates_table(label: ModelLabel) -> Table:
    """Each estimate with its method, and whether the ship lies in that method's range."""
    rows = [
        (each.name, figure(each.value), each.method, "" if each.in_range else "outside its range")
        for each in label.estimates
    ]
    return Table(("Estimate", "Value", "Method", ""), rows, "lrll")
