"""How each of the poster's figures is headed and printed."""

from collections.abc import Sequence
from typing import NamedTuple

from wheelover.report.text.words import clock, sentence_case
from wheelover.trials.poster.figures import Figures, LoadingFigures, Marked, Poster, Row
from wheelover.trials.poster.weather import BLOCKAGES

MARKS = {"trial": "ᵀ", "estimated": "ᴱ", "given": ""}
KEY = (
    "ᵀ trial: measured, and printed as given.   ᴱ estimated: computed or assumed.   Unmarked: a particular from the "
    "ship file, or a setting.   Dotted: to be filled in."
)
CAUTION = "Performance may differ from this record with the weather, the hull's state and the loading."
QUARTERS = (90, 180, 270, 360)


class Heading(NamedTuple):
    """A figure's words, its format ("clock" for minutes and seconds), and the factor into the unit of the words."""

    words: str
    form: str = ".10g"
    factor: float = 1.0


_HEADINGS: dict[str, Heading] = {
    "call_sign": Heading("Call sign"),
    "imo_number": Heading("IMO number"),
    "year_built": Heading("Year built"),
    "type": Heading("Type"),
    "gross_tonnage": Heading("Gross tonnage"),
    "net_tonnage": Heading("Net tonnage"),
    "deadweight_t": Heading("Deadweight, t"),
    "length_overall_m": Heading("Length overall, m"),
    "length_m": Heading("Length b.p., m"),
    "breadth_m": Heading("Breadth, m"),
    "bulbous_bow": Heading("Bulbous bow"),
    "keel_to_masthead_m": Heading("Keel to masthead, m"),
    "bridge_to_bow_m": Heading("Bridge to bow, m"),
    "bridge_to_stern_m": Heading("Bridge to stern, m"),
    "displacement_t": Heading("Displacement, t"),
    "draught_forward_m": Heading("Draught forward, m", ".2f"),
    "draught_aft_m": Heading("Draught aft, m", ".2f"),
    "block_coefficient": Heading("Block coefficient", ".3f"),
    "air_draught_m": Heading("Air draught, m", ".2f"),
    "parallel_body_m": Heading("Parallel body, m"),
    "blind_ahead_m": Heading("Blind ahead of the bow, m"),
    "blind_astern_m": Heading("Blind abaft the stern, m"),
    "port_shackles": Heading("Port anchor, shackles"),
    "starboard_shackles": Heading("Starboard anchor, shackles"),
    "stern_shackles": Heading("Stern anchor, shackles"),
    "heaving_per_shackle_s": Heading("Heaving a shackle, min:s", "clock"),
    "engine_type": Heading("Engine"),
    "power_kw": Heading("Power, kW"),
    "propellers": Heading("Propellers"),
    "minimum_rpm": Heading("Minimum rpm"),
    "critical_rpm": Heading("Critical rpm"),
    "astern_limit_s": Heading("Time limit astern, min", ".4g", 1 / 60),
    "full_ahead_to_full_astern_s": Heading("Full ahead to full astern, s"),
    "stop_to_full_astern_s": Heading("Stop to full astern, s"),
    "consecutive_starts": Heading("Consecutive starts"),
    "astern_power_percent": Heading("Astern power, % of ahead"),
    "rudder_type": Heading("Rudder"),
    "rudder_max_deg": Heading("Maximum angle, °"),
    "hard_over_s": Heading("Hard over to hard over, s", ".0f"),
    "hard_over_one_unit_s": Heading("   on one power unit, s"),
    "hard_over_two_units_s": Heading("   on two power units, s"),
    "neutral_rudder_deg": Heading("Neutral angle, ° to starboard"),
    "steerage_speed_kn": Heading("Least steerage speed, kn", ".1f"),
    "thruster_reversal_s": Heading("Full thrust reversed in, s"),
    "thruster_useless_above_kn": Heading("Of no effect above, kn"),
    "thrust_n": Heading("Thrust, kN", ".4g", 1e-3),
    "full_thrust_after_s": Heading("Full thrust in, s"),
    "rpm": Heading("rpm"),
    "pitch": Heading("Pitch, %", ".4g", 100),
    "rudder_deg": Heading("Rudder, °"),
    "speed_kn": Heading("Speed, kn", ".1f"),
    "depth_m": Heading("Depth, m", ".1f"),
    "advance_m": Heading("Advance, m", "metres"),
    "transfer_m": Heading("Transfer, m", "metres"),
    "tactical_diameter_m": Heading("Tactical diameter, m", "metres"),
    "steady_diameter_m": Heading("Steady diameter, m", "metres"),
    "steady_speed_kn": Heading("Steady speed, kn", ".1f"),
    **{f"time_{each}_s": Heading(f"Time to {each}°", "clock") for each in QUARTERS},
    **{f"speed_{each}_kn": Heading(f"Speed at {each}°, kn", ".1f") for each in QUARTERS},
    **{f"overshoot_{each}_deg": Heading(f"Overshoot {each}, °", ".1f") for each in range(1, 7)},
    "reversal_s": Heading("Helm reversed at", "clock"),
    "check_s": Heading("Time to check", "clock"),
    "time_s": Heading("Time, min:s", "clock"),
    "wheel_over_m": Heading("Wheel over before, m", "metres"),
    "final_speed_kn": Heading("Final speed, kn", ".1f"),
    "shift_deg": Heading("Shift helm at, °", ".0f"),
    "ahead_m": Heading("Ends ahead, m", "metres"),
    "lateral_m": Heading("Ends to starboard, m", "z.0f"),
    "distance_m": Heading("Track reach, m", "metres"),
    "head_reach_m": Heading("Head reach, m", "metres"),
    "heading_change_deg": Heading("Turns to starboard, °", "z.0f"),
    "rate_deg_s": Heading("Turns at rest, °/min", ".0f", 60),
    "drift_deg": Heading("Steady drift angle, °", ".1f"),
    "drift_m": Heading("Moves, m", "metres"),
    "squat_1_2_m": Heading("h/d 1.2", ".2f"),
    "squat_1_5_m": Heading("h/d 1.5", ".2f"),
    "squat_2_m": Heading("h/d 2", ".2f"),
    "squat_3_m": Heading("h/d 3", ".2f"),
    "increase_m": Heading("Deeper by, m", ".2f"),
    "wind_x_n": Heading("Force ahead, kN", "z.0f", 1e-3),
    "wind_y_n": Heading("Force to starboard, kN", "z.0f", 1e-3),
    "wind_moment_n_m": Heading("Moment to starboard, kN m", "z.0f", 1e-3),
    "helm_deg": Heading("Helm to starboard, °", "z.1f"),
    "leeway_deg": Heading("Leeway to starboard, °", "z.1f"),
    "strongest_wind_kn": Heading("Holds course up to, kn"),
    "steady_rate_deg_s": Heading("Steady rate, °/min", ".0f", 60),
    "turning_rate_deg_s": Heading("Rate of turn, °/min", "z.0f", 60),
    "residual_rate_deg_s": Heading("Swing left, °/min", "z.1f", 60),
    "stable": Heading("Course-stable"),
    "meet_deg": Heading("Meet her at, °", "z.0f"),
    "meet_s": Heading("Meet her after", "clock"),
    "settled_s": Heading("Settled after", "clock"),
    "steady_s": Heading("Steady her after", "clock"),
    "furthest_deg": Heading("Swings out to, °", ".0f"),
    "time_30_s": Heading("Time to 30°", "clock"),
    "rate_30_deg_s": Heading("Rate at 30°, °/min", "z.0f", 60),
    "deceleration_m_kn": Heading("Reach per knot lost, m", "metres"),
    **{key: Heading(f"Blocks {100 * share:.0f} %", ".2f") for key, share in BLOCKAGES.items()},
    "moulded_depth_m": Heading("Moulded depth, m"),
    "engine_count": Heading("Number of engines"),
    "minimum_rpm_limit_s": Heading("Time limit at min. rpm, min", ".4g", 1 / 60),
    "propeller_diameter_m": Heading("Propeller diameter, m"),
    "propeller_pitch_ratio": Heading("Pitch over diameter"),
    "propeller_blades": Heading("Blades"),
    "propeller_immersion_m": Heading("Propeller immersion, m"),
    "rudder_count": Heading("Number of rudders"),
    "rudder_area_m2": Heading("Rudder area, m²"),
    "rudder_area_ratio": Heading("Rudder area, % of L × d", ".2f", 100),
    "frontal_area_m2": Heading("Frontal windage, m²"),
    "lateral_area_m2": Heading("Side windage, m²"),
    "x_m": Heading("Ahead of midships, m"),
}


def heading(key: str) -> str:
    """The words over a figure."""
    return _HEADINGS[key].words


def printed(key: str, figure: Marked | None) -> str:
    """A figure with its mark, or nothing for a blank. A trial's figure is not rounded."""
    if figure is None:
        return ""
    if isinstance(figure.value, str):
        return figure.value + MARKS[figure.basis]
    _, form, factor = _HEADINGS[key.partition(".")[0]]
    value = figure.value * factor
    if form == "metres":
        form = "z.0f" if abs(value) >= 20 else "z.1f"
    words = clock(value) if form == "clock" else format(value, ".10g" if figure.basis == "trial" else form)
    return words + MARKS[figure.basis]


def listed(keys: Sequence[str], *columns: Figures) -> list[list[str]]:
    """A line for each key: its heading, then its figure in each column."""
    return [[heading(key), *(printed(key, figures.get(key)) for figures in columns)] for key in keys]


def across(keys: Sequence[str], rows: Sequence[Row]) -> list[list[str]]:
    """A line for each row: its name, then its figure for each key."""
    return [[sentence_case(row.name), *(printed(key, row.figures.get(key)) for key in keys)] for row in rows]


def rows_of(loading: LoadingFigures, table: str, *blank: str) -> list[Row]:
    """A table's rows, or empty ones of those names."""
    return loading.tables.get(table) or [Row(name, {}) for name in blank]


def turn_or_stop(loading: LoadingFigures) -> list[Row]:
    """Her computed hard-over turns and her stop from the same speed, each with how far ahead it takes her."""

    def row(name: str, figures: Figures, ahead: str, time: str) -> Row:
        keys = {"speed_kn": "speed_kn", "ahead_m": ahead, "time_s": time}
        return Row(name, {new: figures[old] for new, old in keys.items() if old in figures})

    turns = [each for each in rows_of(loading, "turning") if each.track]
    speeds = {each.number("speed_kn") for each in turns}
    stops = [each for each in rows_of(loading, "stopping") if each.track and each.number("speed_kn") in speeds]
    rows = [
        row(f"{each.number('rudder_deg'):g}° to {each.name}", each.figures, "advance_m", "time_90_s") for each in turns
    ]
    return rows and [*rows, row("full astern", stops[0].figures if stops else {}, "head_reach_m", "time_s")]


def both_loadings(poster: Poster) -> list[LoadingFigures]:
    """Her loaded and ballast figures. One that she lacks is empty."""
    known = {each.name: each for each in poster.loadings}
    pairs = ((poster.loaded, "loaded"), (poster.ballast, "ballast"))
    return [known[name] if name else LoadingFigures(usual) for name, usual in pairs]


def why_blank(loading: LoadingFigures, table: str) -> str:
    """Why a table was not computed, or nothing if it was."""
    return loading.not_run.get(table, "") if loading.tables else f"No {loading.name} condition was given."
