"""A ship's figures as given and as modelled, as text."""

from wheelover.report.tables import Blocks, Table
from wheelover.report.text.words import counted, figure
from wheelover.trials.agreement import Agreement, Match


def agreement_title(found: Agreement) -> str:
    """One line that says what was asked."""
    return f"{found.name}: her figures, as given and as modelled"


def agreement_answer(found: Agreement) -> str:
    """How many of them agree."""
    count, apart = len(found.figures), sum(not each.agrees for each in found.figures)
    if not count:
        return "Her file gives no figure to hold a model to."
    return (
        f"{apart} of her {count} figures DO NOT AGREE."
        if apart
        else f"Her model agrees with {counted(count, 'figure')} of {count}."
    )


def _row(match: Match) -> list[str]:
    modelled = "-" if match.modelled is None else figure(match.modelled)
    off = "" if match.modelled is None else f"{match.modelled / (match.given or 1) - (match.given > 0):+z.1%}"
    return [match.words, f"{match.given:g}", modelled, off, f"does not agree ({match.figure})" * (not match.agrees)]


def agreement_text(found: Agreement) -> Blocks:
    """For each loading: her models, a table of her figures, and what to add."""
    blocks: Blocks = [agreement_title(found), agreement_answer(found)]
    for name, models in found.models.items():
        blocks += [
            "",
            f"{name}: steered on {models['steers'] or 'no model'}, stopped on {models['stops'] or 'no model'}.",
        ]
        if rows := [_row(each) for each in found.figures if each.condition == name]:
            blocks.append(Table(("Figure", "Given", "Modelled", "Off", ""), rows, "lrrrl"))
        blocks += [f"Add {each.key}. {each.words}" for each in found.missing if each.condition == name]
    return blocks
