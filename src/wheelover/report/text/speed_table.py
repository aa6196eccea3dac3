"""A speed table as text."""

from wheelover.report.tables import Blocks, Table
from wheelover.report.text.words import clock, distance, duration, model_words, ship_words
from wheelover.trials.speed_tables import SpeedTable
from wheelover.units import CABLE_M


def speed_table_title(table: SpeedTable) -> str:
    """One line that says what was asked."""
    return f"{ship_words(table.model)}: {table.order} from {table.from_kn:.3g} to {table.to_kn:.3g} kn"


def speed_table_answer(table: SpeedTable) -> str:
    """The whole distance and time."""
    method = f", by {table.bands} bands" if table.bands else ""
    return f"{distance(table.distance_m)} in {duration(table.time_s)}{method}."


def speed_table_text(table: SpeedTable) -> Blocks:
    """The totals and the rows."""
    rows = [
        (f"{row.speed_kn:.1f}", clock(row.time_s), f"{row.distance_m:.0f}", f"{row.distance_m / CABLE_M:.2f}")
        for row in table.rows
    ]
    return [
        speed_table_title(table),
        speed_table_answer(table),
        Table(("Speed, kn", "Time", "Distance, m", "Cables"), rows, "rrrr"),
        *model_words(table.model),
    ]
