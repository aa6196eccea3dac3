"""The poster's chief figures as text, and all of them as columns."""

from typing import Any

from wheelover.report.poster.wording import MARKS, heading, printed
from wheelover.report.tables import Blocks, Table
from wheelover.report.text.words import counted, model_words
from wheelover.trials.poster.figures import Poster

# Each table of the summary: the words before the rows that it takes from each of the poster's, and its columns.
_CHIEF = (
    ({"turning": "Turn to", "shallow_turning": "Shallow turn to"}, ("speed_kn", "advance_m", "tactical_diameter_m")),
    ({"stopping": "Full astern from"}, ("speed_kn", "distance_m", "time_s")),
)
_PLAIN_MARKS = str.maketrans({MARKS["trial"]: " T", MARKS["estimated"]: " E"})


def poster_title(poster: Poster) -> str:
    """One line that says what the poster is."""
    return f"{poster.ship}: manoeuvring information after IMO A.601(15)"


def poster_answer(poster: Poster) -> str:
    """How much of it is filled in, and from what."""
    bases = [figure.basis for *_, figure in poster.entries()]
    loadings = ", ".join(each.name for each in poster.loadings)
    counts = f"{bases.count('trial')} from trials, {bases.count('estimated')} estimated"
    return f"{counted(len(bases), 'figure')} for {loadings}: {counts}."


def poster_text(poster: Poster) -> Blocks:
    """Each loading's turning and stopping, and what is left blank."""
    blocks: Blocks = [poster_title(poster), poster_answer(poster), "T is trial, E is estimated."]
    for loading in poster.loadings:
        model = model_words(loading.model, verbose=False)[0] if loading.model else "No model steers her."
        blocks.append(f"Loading: {loading.name}. {model}")
        for tables, keys in _CHIEF:
            rows = [
                [
                    f"{words} {row.name}",
                    *(printed(key, row.figures.get(key)).translate(_PLAIN_MARKS) or "-" for key in keys),
                ]
                for table, words in tables.items()
                for row in loading.tables[table]
            ]
            blocks += [Table(("", *map(heading, keys)), rows, "lrrr")] * bool(rows)
        for reason in dict.fromkeys(loading.not_run.values()):
            names = [name.replace("_", " ") for name, why in loading.not_run.items() if why == reason]
            blocks.append(f"Not computed: {', '.join(names)}. {reason}")
    return blocks + _unprintable(poster)


def _unprintable(poster: Poster) -> Blocks:
    words = [poster.ship, *(f"{loading}{row}{figure.value}" for loading, _, row, _, figure in poster.entries())]
    # Up to the end of Cyrillic the font has every letter in use, and it need not be loaded.
    rare = {letter for letter in "".join(words) if letter > "\u04ff"}
    if not rare:
        return []
    from wheelover.report.poster.sheet import missing_letters

    missing = missing_letters(rare)
    return [f"The font lacks {missing}: each prints as a box. Spell the name in Latin letters."] if missing else []


def poster_columns(poster: Poster) -> dict[str, list[Any]]:
    """Every figure, one to a line, as columns for a CSV file."""
    lines = [(*place, figure.value, figure.basis) for *place, figure in poster.entries()]
    names = ("condition", "table", "row", "figure", "value", "basis")
    return {name: [line[number] for line in lines] for number, name in enumerate(names)}
