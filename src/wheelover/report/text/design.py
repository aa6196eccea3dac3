"""The value of a particular that meets a trial figure, as text."""

from wheelover.report.tables import Blocks
from wheelover.report.text.trials import criteria_table
from wheelover.report.text.words import figure, model_words, ship_words
from wheelover.trials.imo.design import Design
from wheelover.trials.imo.names import CRITERIA, listed
from wheelover.trials.imo.passing import NO_SHIP, DesignRange


def design_title(design: Design) -> str:
    """One line that says what was asked."""
    return (
        f"{ship_words(design.model)}: {design.particular} for {CRITERIA[design.figure].lower()} of "
        f"{design.target:.3g}{'°' if design.unit == 'deg' else ' L'}"
    )


def design_answer(design: Design) -> str:
    """The value found, or the range that can be reached."""
    if design.value is None:
        return f"CANNOT BE DONE. {design.reason}"
    now = "" if design.present is None else f" It is now {figure(design.present)}."
    failed = listed([each.name for each in design.criteria if each.within_limit is False])
    fails = f" With it she {'misses' if design.no_verdict else 'FAILS'}: {failed}." * bool(failed)
    return f"{design.particular} = {design.value:.5g}.{now}{fails}"


def design_text(design: Design) -> Blocks:
    """The question, the answer, every criterion with it, and the model."""
    nearest = [f"With the nearest, {design.nearest.value:.5g}:"] if design.nearest else []
    table = criteria_table(design.criteria)
    return [design_title(design), design_answer(design), *nearest, table, *model_words(design.model)]


def range_title(design: DesignRange) -> str:
    """One line that says what was asked."""
    return f"{ship_words(design.model)}: the {design.particular} that meets every IMO limit"


def _end(value: float, beyond: list[str], side: str) -> str:
    if beyond == [NO_SHIP]:
        return f"{value:.4g} (her file or her model allows nothing {side} it)"
    return (
        f"{value:.4g} ({f'{side} it she misses {listed(beyond)}' if beyond else 'the end of the search, not a limit'})"
    )


def range_answer(design: DesignRange) -> str:
    """Each range, with what ends it."""
    if design.reason:
        return f"CANNOT BE DONE. {design.reason}"
    spans = (
        f"{_end(each.low, each.below, 'below')} to {_end(each.high, each.above, 'above')}" for each in design.ranges
    )
    now = "" if design.present is None else f" It is now {figure(design.present)}."
    return f"From {'; and from '.join(spans)}.{now}"


def range_text(design: DesignRange) -> Blocks:
    """The ranges, and every criterion at the value with the widest margin."""
    best = (
        f"Of the values tried, {design.value:.5g} leaves the widest margin:" if design.feasible else "With the nearest:"
    )
    table = criteria_table(design.criteria)
    return [range_title(design), range_answer(design), best, table, *model_words(design.model)]
