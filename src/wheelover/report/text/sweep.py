"""A sweep's summary in words."""

from wheelover.report.tables import Blocks, Table
from wheelover.report.text.words import counted
from wheelover.trials.imo.names import CRITERIA
from wheelover.trials.sweep.summary import Sweep


def sweep_title(sweep: Sweep) -> str:
    """One line that says what was run."""
    return f"{sweep.ship}: {counted(sweep.cases, 'case')}" + (f" on {', '.join(sweep.models)}" if sweep.models else "")


def sweep_answer(sweep: Sweep) -> str:
    """How many cases pass, how many gave no figures, and where the table is."""
    parts = []
    if any((counts := sweep.criteria.get("all", {})).values()):
        parts.append(f"Every IMO criterion is met in {counted(counts['passed'], 'case')} of {sweep.cases:,}.")
    if sweep.failed:
        parts.append(f"{counted(sweep.failed, 'case')} gave no figures: see the column 'error'.")
    return " ".join([*parts, f"Written to {sweep.file}."])


def sweep_text(sweep: Sweep) -> Blocks:
    """How many cases there were, each figure's range, and how many met each criterion."""
    blocks: Blocks = [f"{sweep_title(sweep)}. {sweep_answer(sweep)}"]
    if sweep.resumed:
        blocks.append(f"{sweep.resumed:,} of them came from an interrupted run.")
    if sweep.ranges:
        rows = [
            [name, f"{each.least:.5g}", str(each.least_case), f"{each.most:.5g}", str(each.most_case)]
            for name, each in sweep.ranges.items()
        ]
        blocks.append(Table(["Figure", "Least", "in case", "Most", "in case"], rows, "lrrrr"))
    judged = [
        [CRITERIA.get(name, "All of them"), f"{counts['passed']:,}", f"{counts['failed']:,}"]
        for name, counts in sweep.criteria.items()
        if any(counts.values())
    ]
    return [*blocks, Table(["IMO criterion", "Passed", "Failed"], judged, "lrr")] if judged else blocks
