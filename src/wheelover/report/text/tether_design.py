"""A tether's design answers as text, and as columns for a CSV file."""

from typing import Any

from wheelover.errors import InputError
from wheelover.report.tables import Blocks, Table
from wheelover.report.text.tether import force_sizes, limits_table, limits_verdict, speed_words, tether_title
from wheelover.tether.design import DepressorWeight, LeastPull, TopSpeed
from wheelover.tether.probing import Answer
from wheelover.tether.rig import Rig
from wheelover.tether.solution import Tether
from wheelover.tether.study import answers_in
from wheelover.tether.surveys import Reach, TetherSpeeds


def _speeds(answer: TetherSpeeds) -> Blocks:
    pulls = [[speed_words(each.speed_ms), *force_sizes(each)] for each in answer.tethers]
    cubics = [
        [f"On the {each.force}, {each.axis}", *(f"{c:.5g}" for c in each.coefficients), f"{each.most_error_n:.2g}"]
        for each in answer.cubics
        if max(map(abs, each.coefficients)) > 1e-6
    ]
    return [
        Table(("Speed", "Pull on the vehicle, N", "Pull on the ship, N", "Thrust, N"), pulls, "lrrr"),
        f"Each force as a cubic in her speed V, from {answer.speeds_ms[0]:.3g} to {answer.speeds_ms[-1]:.3g} m/s. "
        "Any that is not shown is zero.",
        Table(("Force, N", "1", "V", "V²", "V³", "Most error, N"), cubics, "lrrrrr"),
    ]


def _least_pull(answer: LeastPull) -> Blocks:
    searched = f"{answer.lengths_m[0]:.1f} to {answer.lengths_m[-1]:.1f} m searched"
    found = "Least pull within the range" if answer.bound else "Least pull"
    cable = "of cable" if answer.tether and len(answer.tether.links) == 1 else "of the last cable"
    least = f"{found}: {answer.pull_n:.1f} N, with {answer.length_m:.1f} m {cable} ({searched})."
    if not answer.recommended:
        verdict = [f"With that length: {limits_verdict(answer.tether)}"] if answer.tether else []
        return [f"No length keeps every limit. {least}", *verdict]
    rows = [[f"{each.allowance:.0%}", f"{each.length_m:.1f}", f"{each.pull_n:.1f}"] for each in answer.trade]
    return [
        f"Pay out {answer.recommended_length_m:.1f} m {cable}, for a pull of {answer.trade[0].pull_n:.1f} N.",
        limits_verdict(answer.recommended),
        least,
        Table(("More pull accepted", "Shortest length, m", "Pull, N"), rows, "rrr"),
        *limits_table(answer.recommended),
    ]


def _paid_out(rig: Rig) -> str:
    """The length that an answer is for, which is the file's and not the one recommended."""
    return f"with {rig.cables[-1].length_m:g} m {'of cable' if len(rig.cables) == 1 else 'of the last cable'}"


def answer_text(answer: Answer) -> Blocks:
    """One answer."""
    match answer:
        case LeastPull(feasible=True):
            return _least_pull(answer)
        case TopSpeed(speed_ms=float(speed_ms), tether=Tether(rig=rig)):
            limit = "power, which is estimated" if answer.limit == "power" else answer.limit
            return [
                f"Top speed at {answer.depth_m:g} m, {_paid_out(rig)}: {speed_words(speed_ms)}, set by the {limit}."
            ]
        case DepressorWeight(feasible=True):
            return [f"Depressor at {answer.depth_m:g} m: {answer.weight_in_water_n:.1f} N in water."]
        case TetherSpeeds(feasible=True):
            return _speeds(answer)
        case Reach(feasible=True):
            return [
                f"Reach {_paid_out(answer.rig)}: {answer.side.area_m2:.0f} m² from the side, and "
                f"{answer.plan.area_m2:.0f} m² in plan at {answer.through_m[2]:g} m, "
                f"in cells of {answer.side.cell_m:.3g} and {answer.plan.cell_m:.3g} m."
            ]
    return [f"CANNOT BE DONE. {answer.reason}"]


def study_title(result: Answer) -> str:
    """The rig's name, with her speed if an answer holds only at that."""
    for answer in answers_in(result):
        if isinstance(answer, (LeastPull, DepressorWeight)) and answer.tether:
            return tether_title(answer.tether)
        if isinstance(answer, Reach):
            return f"{result.name} at {speed_words(answer.rig.speed_ms)}"
    return result.name


def study_answer(result: Answer) -> str:
    """Each answer in a sentence."""
    return " ".join(
        _pull_range(each) if isinstance(each, TetherSpeeds) else str(answer_text(each)[0])
        for each in answers_in(result)
    )


def _pull_range(answer: TetherSpeeds) -> str:
    ends = (f"{force_sizes(each)[0]} N at {each.speed_ms:.3g} m/s" for each in (answer.tethers[0], answer.tethers[-1]))
    return f"Pull on the vehicle: {', '.join(ends)}."


def study_text(result: Answer) -> Blocks:
    """Every answer in a result."""
    return [f"{study_title(result)}.", *(block for answer in answers_in(result) for block in answer_text(answer))]


def study_columns(result: Answer) -> dict[str, Any]:
    """The table behind a result of one answer."""
    match answers_in(result):
        case [LeastPull() as one]:
            return {"length_m": one.lengths_m, "pull_n": one.pulls_n}
        case [TetherSpeeds() as one]:
            return {"speed_ms": one.speeds_ms} | {
                f"{end}_{axis}_n": part
                for end, force in one.forces_n.items()
                for axis, part in zip(("ahead", "starboard", "down"), force.T, strict=True)
            }
        case [Reach() as one]:
            rows = [
                (name, x, *((one.through_m[1], y) if name == "side" else (y, one.through_m[2])), limit)
                for name, view in (("side", one.side), ("plan", one.plan))
                for y, row in zip(view.across_m, view.limits, strict=True)
                for x, limit in zip(view.ahead_m, row, strict=True)
            ]
            return dict(
                zip(("view", "ahead_m", "starboard_m", "down_m", "limit"), zip(*rows, strict=True), strict=True)
            )
        case [TopSpeed(tether=tether) | DepressorWeight(tether=tether)]:
            return vars(tether.shape) if tether and tether.shape else {}
    raise InputError("a file holds one answer's table. Ask one question, or use --json.", "csv")
