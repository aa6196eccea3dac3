"""The line that opens a result on a page, in the command line's words, and whether it is good news."""

import re
from collections.abc import Callable
from typing import Any, Literal

from pydantic import BaseModel, Field

from wheelover.charts.result import CLEAR, UNSAFE
from wheelover.report.output import answer_line
from wheelover.report.text.chart_check import check_text, own_reason, verdict_line
from wheelover.report.text.speed_table import speed_table_title
from wheelover.report.text.words import counted

Tone = Literal["good", "plain", "wary", "bad"]


class Verdict(BaseModel):
    """What matters most about a result, and then what matters next."""

    tone: Tone = Field(description="`plain` if there is nothing to pass or fail.")
    line: str
    detail: str = ""


def _trials(trials: Any) -> Tone:
    passed = {each.passed for each in trials.criteria}
    return "wary" if trials.no_verdict else "bad" if False in passed else "good" if passed == {True} else "wary"


def _lengthening(result: Any) -> Tone:
    return "wary" if result.after.no_verdict else "bad" if result.after.failed else "good"


def _evasion(plan: Any) -> Tone:
    return "wary" if plan.doubts or (plan.picture and plan.picture.beacons) else "plain"


def _route(plan: Any) -> Tone:
    from wheelover.report.text.route import cautions

    return "wary" if any(turn.conning and cautions(turn) for turn in plan.turns) else "good"


# By the name of the result's class, so that none of them need be imported.
_TONES: dict[str, Callable[[Any], Tone]] = {
    "Trials": _trials,
    "Lengthening": _lengthening,
    "AvoidPlan": _evasion,
    "RoutePlan": _route,
    "Agreement": lambda found: "good" if {each.agrees for each in found.figures} == {True} else "wary",
    "Fit": lambda fit: "plain" if all(each.determined for each in fit.parameters.values()) else "wary",
    "Tether": lambda tether: "plain" if tether.within_limits is None else "good" if tether.within_limits else "bad",
}

# Where the figures begin that follow a verdict.
_FIGURES_BEGIN = {
    "Trials": r"(Advance|Tactical diameter|Crash stop) \d+ m\.",
    "Lengthening": "Top speed",
    "TetherStudy": "Top speed",
    "Tether": "Pull ",
}


def _misses(fit: Any) -> str:
    """How near the fitted ship comes to her logs, which says more than the parameters do."""
    worst = [
        f"{max(found):.2f}{words}"
        for name, words in (("heading_rms_deg", "° RMS in heading"), ("speed_rms_kn", " kn RMS in speed"))
        if (found := [miss for run in fit.runs if (miss := getattr(run, name)) is not None])
    ]
    return f"Fitted to {counted(len(fit.runs), 'run')}, within {' and '.join(worst)}." if worst else ""


def _parts(result: Any) -> tuple[str, str]:
    """The part of a long answer that matters most, and the rest."""
    answer, kind = answer_line(result), type(result).__name__
    if kind == "Fit" and (misses := _misses(result)):
        unsure = sum(not each.determined for each in result.parameters.values())
        return misses, f"The logs do not determine {unsure} of her {len(result.parameters)} parameters." * bool(unsure)
    if kind == "SpeedTable":
        return answer, speed_table_title(result)
    if kind in _FIGURES_BEGIN and (end := re.search(rf"\. (?={_FIGURES_BEGIN[kind]})", answer)):
        return answer[: end.start() + 1], answer[end.end() :]
    return answer, ""


def verdict_of(result: Any) -> Verdict:
    """A refusal, or a chart's verdict that is not clear, goes before the answer."""
    check = getattr(result, "chart_check", None)
    if reason := own_reason(result) if check else getattr(result, "reason", None):
        return Verdict(tone="bad", line=f"CANNOT BE DONE. {reason}", detail=str(check_text(result)[0]) if check else "")
    if check and check.verdict == UNSAFE:
        return Verdict(tone="bad", line=verdict_line(check), detail=check.findings[0].words)
    if check and check.verdict != CLEAR:
        return Verdict(tone="wary", line=verdict_line(check), detail=answer_line(result))
    tone = _TONES.get(type(result).__name__, lambda _: "plain")(result)
    line, rest = _parts(result)
    return Verdict(tone=tone, line=line, detail=verdict_line(check) if check else rest)
