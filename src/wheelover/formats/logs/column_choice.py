"""Which of a table's columns stands for each quantity of a log, when several could."""

from collections import defaultdict
from dataclasses import replace

from wheelover.formats.logs.columns import TWINS, Meaning, meaning_of
from wheelover.formats.tables.column import Column

Named = tuple[Column, Meaning]


def choose_columns(columns: list[Column]) -> tuple[dict[str, list[Named]], list[str]]:
    """Each quantity's column, or its two for twin rudders, engines and the like, and warnings about the choice."""
    found: defaultdict[str, list[Named]] = defaultdict(list)
    warnings = []
    for column in columns:
        meaning = meaning_of(column.header)
        if meaning is None or not column.sample():
            continue
        if meaning.quantity.startswith("wind") and ("true" not in meaning.marks or meaning.unit is None):
            if meaning.quantity == "wind speed" or "true" not in meaning.marks:
                warnings.append(f"Wind in {column.label} was not used: its name must say true, and give a known unit.")
                continue
        elif "ordered" in meaning.marks and meaning.quantity not in TWINS:
            continue
        found[meaning.quantity].append((column, meaning))

    plain = [each for each in found["course"] if "ground" not in each[1].marks]
    if plain and not found["heading"]:
        column, meaning = plain[0]
        found["course"].remove(plain[0])
        found["heading"] = [(column, replace(meaning, quantity="heading"))]
        warnings.append(f"The heading was taken from {column.label}. If that is over the ground, name it COG.")
    found["course"] += [each for each in found["heading"] if each[1].name == "курс" and "ground" in each[1].marks]
    found["heading"] = [each for each in found["heading"] if each not in found["course"]]
    found["course"] = [each for each in found["course"] if "magnetic" not in each[1].marks]
    if not found["time"]:
        found["time"] = [each for each in found.pop("date", []) if any(":" in text for text in each[0].sample())]

    chosen = {}
    for quantity, candidates in found.items():
        if not candidates:
            continue
        best = min(_rank(meaning) for _, meaning in candidates)
        equals = [each for each in candidates if _rank(each[1]) == best]
        twins = [next((each for each in equals if side in each[1].marks), None) for side in ("port", "starboard")]
        if quantity in TWINS and all(twins):
            chosen[quantity] = [each for each in twins if each]
            continue
        chosen[quantity] = equals[:1]
        if len(equals) > 1 and quantity != "time":
            first, second = (column for column, _ in equals[:2])
            warnings.append(
                f"Both {first.label} and {second.label} give the {quantity}, and the first was used. "
                f'To use the other, give --columns "{first.number}=-".'
            )
    return chosen, warnings


def _rank(meaning: Meaning) -> tuple[bool, ...]:
    """Lower is better: what was measured, true, at the shaft and with a unit."""
    marks = meaning.marks
    return (
        bool(meaning.strange_unit),
        "ordered" in marks and "actual" not in marks,
        "magnetic" in marks,
        "engine" in marks,
        meaning.quantity == "speed" and "water" not in marks,
        meaning.quantity == "course" and "ground" not in marks,
        meaning.quantity == "depth" and "water" not in marks,
        meaning.quantity == "pitch" and meaning.name == "pitch" and not marks and not meaning.unit,
        meaning.quantity == "heading" and meaning.name in ("yaw", "psi", "ψ"),
        not isinstance(meaning.unit, float),
    )
