"""`table`: speed and distance under one engine order."""

from wheelover.formats.quantities import parse_speed, parse_whole, parse_word
from wheelover.questions import common
from wheelover.questions.declaration import Input, Question
from wheelover.report.tables import columns_of

TABLE = Question(
    "table",
    "Speed and distance in a crash stop, coasting, accelerating or slowing.",
    [
        Input(
            "manoeuvre",
            "",
            "MANOEUVRE",
            parse_word,
            "crash-stop, coast, accelerate or slow-down.",
            needed=True,
            example="crash-stop",
        ),
        Input("from_kn", "--from", "KN", parse_speed, "The first speed. Default: full ahead, or rest."),
        Input("to_kn", "--to", "KN", parse_speed, "The last speed."),
        Input("bands", "--bands", "N", parse_whole, "Use the band method with N equal bands. Default: exact."),
        Input(
            "order",
            "--order",
            "ORDER",
            parse_word,
            "The telegraph order. Default: full astern, stop, full ahead, dead slow ahead.",
        ),
        common.LAW,
        common.MODEL,
        common.CONDITION,
    ],
    "speed_table",
    columns=lambda table: columns_of(table.rows, "speed_kn", "time_s", "distance_m"),
)
