"""`lengthen`: a ship with a section put in."""

from wheelover.errors import InputError
from wheelover.formats.quantities import parse_distances, parse_number, parse_speed
from wheelover.questions import common
from wheelover.questions.declaration import Arguments, Input, Question


def _parse_sections(text: str, field: str) -> list[float]:
    if any(map(common.lacks_unit, text.split(":"))):
        raise InputError("each length needs its unit. Write it like 24m, 0m:60m or 0m:60m:5m.", field)
    return parse_distances(text, field)


def _with_section(given: Arguments) -> Arguments:
    """`by_m` as one length or a range. A range is written in it with colons, or ends at `up_to_m`."""
    if "by_m" not in given and "up_to_m" not in given:
        return given
    first, *rest = given.get("by_m", [0.0])
    given = dict(zip(("up_to_m", "step_m"), rest, strict=False)) | given
    given["by_m"] = (first, given.pop("up_to_m")) if "up_to_m" in given else first
    return given


LENGTHEN = Question(
    "lengthen",
    "Put a section in amidships, and compare her before and after.",
    [
        Input(
            "by_m",
            "--by",
            "DIST",
            _parse_sections,
            "The section: 24m. Or a range to search: 0m:60m:5m. Default: up to half her length.",
        ),
        Input("up_to_m", None, "DIST", common.parse_metres, "Search the range from by_m to this."),
        Input("step_m", None, "DIST", common.parse_metres, "The step of that search."),
        common.TRIAL_SPEED.but(help="Her approach speed before. Default: her fastest."),
        Input("min_speed_kn", "--min-speed", "KN", parse_speed, "A further criterion: the least top speed."),
        Input("min_wind_kn", "--min-wind", "KN", parse_speed, "A further criterion: the beam wind to hold."),
        Input(
            "midship_coefficient",
            "--midship-coefficient",
            "C",
            parse_number,
            "The section's area over breadth times draught. Default: from her block coefficient.",
        ),
        common.MODEL,
        common.CONDITION,
    ],
    "lengthen",
    combine=_with_section,
    columns=lambda result: {key: [row.get(key) for row in result.rows] for key in result.rows[0]},
)
