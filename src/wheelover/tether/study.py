"""Several design answers for one rig, as one result."""

from dataclasses import dataclass

from wheelover.tether.design import DepressorWeight, LeastPull, TopSpeed
from wheelover.tether.probing import Answer
from wheelover.tether.surveys import Reach, TetherSpeeds


@dataclass(frozen=True, kw_only=True)
class TetherStudy(Answer):
    """The answers that were asked for. The rest are None."""

    least_pull: LeastPull | None = None
    top_speed: TopSpeed | None = None
    depressor: DepressorWeight | None = None
    speeds: TetherSpeeds | None = None
    reach: Reach | None = None


def gather(name: str, answers: dict[str, Answer]) -> TetherStudy:
    """One result, feasible only if every answer is, with each warning under its answer's key."""
    reason = " ".join(each.reason for each in answers.values() if each.reason) or None
    warnings = [f"({key.replace('_', ' ')}) {warning}" for key, each in answers.items() for warning in each.warnings]
    return TetherStudy(name=name, feasible=not reason, reason=reason, warnings=warnings, **answers)  # type: ignore[arg-type]


def answers_in(result: Answer) -> list[Answer]:
    """A study's answers, or a lone answer as a list of one."""
    return [each for each in vars(result).values() if isinstance(each, Answer)] or [result]
