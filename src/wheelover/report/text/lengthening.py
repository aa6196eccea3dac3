"""A lengthening as text."""

from dataclasses import replace

from wheelover.report.tables import Blocks, Table
from wheelover.report.text.trials import measure, verdict
from wheelover.report.text.words import cell, model_line, model_words, ship_words
from wheelover.trials.imo.names import CRITERIA, listed
from wheelover.trials.lengthening.comparison import Lengthening, Performance

CURVES = {
    "top_speed_kn": "Top speed, kn",
    "power_for_old_speed_kw": "Power for her old speed, kW",
    "acceleration_s": "Rest to 90 % of top speed, s",
    "tactical_diameter_m": "Tactical diameter, m",
    "stopping_track_reach_m": "Crash stop, m",
    "thruster_turn_s": "90° on thrusters, s",
    "beam_wind_kn": "Beam wind held, kn",
    "peak_set_load_pu": "Peak load on a set, pu",
}


def lengthening_title(result: Lengthening) -> str:
    """One line that says what was asked."""
    return f"{ship_words(result.before.model)}: lengthened by {result.by_m:.4g} m"


def _figures(side: Performance) -> dict[str, tuple[float | None, str]]:
    """Each line's value, with its format."""
    row = side.figures()
    lines = {
        "Length, m": (side.length_m, ".1f"),
        "Displacement, t": (side.displacement_t, ".0f"),
        "Top speed, kn": (side.top_speed_kn, ".2f"),
        "Power at the screws, kW": (side.top_power_kw, ".0f"),
        "Rest to 90 % of top speed, s": (side.acceleration.time_s, ".0f"),
        "Rest to 90 % of top speed, m": (side.acceleration.distance_m, ".0f"),
        "Approach speed, kn": (side.speed_kn, ".2f"),
        "Advance, m": (row["advance_m"], ".0f"),
        "Tactical diameter, m": (row["tactical_diameter_m"], ".0f"),
        "Crash stop, m": (row["stopping_track_reach_m"], ".0f"),
        "Crash stop, s": (side.stopping.time_s if side.stopping else None, ".0f"),
        "Coasting, m": (side.coasting.track_reach_m if side.coasting else None, ".0f"),
        "Advance from rest, m": (
            max((each.advance_m or 0 for each in side.accelerating_turn.values()), default=0) or None,
            ".0f",
        ),
        "Williamson turn, s": (side.williamson.time_s if side.williamson else None, ".0f"),
        "Spiral loop width, °": (side.spiral.loop_width_deg if side.spiral else None, ".1f"),
    }
    for turn in side.thruster_turn:
        lines[f"90° on {' and '.join(turn.thrusters)} thrusters, s"] = turn.time_90_s, ".0f"
    return lines | ({"Beam wind held at rest, kn": (side.beam_wind_kn, ".1f")} if holds_station(side) else {})


def holds_station(side: Performance) -> bool:
    """Whether she has the side force at both ends to hold her place in any beam wind."""
    return side.beam_wind_kn >= 0.05


def power_words(result: Lengthening) -> Blocks:
    """What her old speed now needs, whether she has it, and her speed on the old power."""
    before, after = result.before, result.after
    needed_kw = after.power_for_old_speed_kw or 0.0

    def against(has: bool | None, power_kw: float) -> str:
        return f"{power_kw:.0f} kW, " + ("which is enough" if has else f"{needed_kw - power_kw:.0f} kW too little")

    lines: Blocks = [
        f"Her old {before.top_speed_kn:.2f} kn needs {needed_kw:.0f} kW at the screws, "
        f"{needed_kw / before.top_power_kw - 1:+z.1%}. On the old power she makes {after.speed_at_old_power_kn:.2f} kn."
    ]
    if after.available_kw is None:
        return [*lines, "Her file has no power_kw, so it is not known whether she has that."]
    estimated = any(each.name == "power_kw" for each in before.model.estimates) or "power_kw" in result.ship.assumed
    source = "Her plant can give" if after.plant else f"Her engine's {'estimated ' * estimated}rating is"
    words = f"{source} {against(after.has_power_for_old_speed, after.available_kw)}."
    if (left_kw := after.available_one_set_out_kw) is not None:
        words += f" With her largest set out: {against(after.has_power_one_set_out, left_kw)}"
        words += "." if after.has_power_one_set_out else f", for {after.speed_one_set_out_kn:.2f} kn."
    return [*lines, words]


def _plant_blocks(before: Performance, after: Performance) -> Blocks:
    if before.plant is None or after.plant is None:
        return []
    plants = before.plant, after.plant
    rows = [
        ["Peak load on a set", *(f"{each.set_load_pu[1]:.1%}" for each in plants), ""],
        ["Peak on the bus, kW", *(f"{each.peak_bus_kw:.0f}" for each in plants), ""],
    ]
    for was, now in zip(before.plant.limits, after.plant.limits, strict=True):
        limit = f"{was.limit:g} {was.unit}{'' if was.confirmed else ' (not confirmed)'}"
        rows.append([was.name.capitalize(), f"{was.value:.1f} {was.unit}", f"{now.value:.1f} {now.unit}", limit])
    rows.append(["No trip, and within limits", *("pass" if each.held else "FAIL" for each in plants), ""])
    return [Table(("Plant, worst of all trials", "Before", "After", "Limit"), rows, "lrrl")]


def lengthening_answer(result: Lengthening) -> str:
    """The verdict, with her top speed before and after, and the model."""
    speeds = f"Top speed {result.before.top_speed_kn:.2f} kn before, {result.after.top_speed_kn:.2f} after."
    return f"{_outcome(result)} {speeds} {model_line(result.after.model)}"


def _newly_failed(before: list[str], after: list[str], fails: str) -> str:
    """What the section makes her fail, apart from what she failed already."""
    new, old = [each for each in after if each not in before], [each for each in after if each in before]
    if not after:
        return f"Lengthened, she {fails} no criterion."
    if not new:
        return f"Lengthened, she {fails} only what she did before: {listed(old)}."
    return f"Lengthened, she {fails}: {listed(new)}." + f" As before, she also {fails}: {listed(old)}." * bool(old)


def _outcome(result: Lengthening) -> str:
    """What she then fails, or the longest section that fails nothing. With no verdict, a limit is only missed."""
    fails = "misses" if result.after.no_verdict else "fails"
    if result.reason:
        words = f"CANNOT BE DONE. {result.reason}"
    elif result.longest_m is None:
        words = _newly_failed(result.before.failed, result.after.failed, fails)
    elif not result.limited_by:
        words = f"She meets every criterion at {result.longest_m:g} m, which is the end of the range and no limit."
    else:
        words = (
            f"The longest section that meets every criterion is {result.longest_m:g} m. "
            f"A longer one {fails}: {listed(result.limited_by)}."
        )
    return f"{words} The IMO limits are used for comparison only." if result.after.no_verdict else words


def lengthening_text(result: Lengthening) -> Blocks:
    """Before and after side by side, and for a range a line for each length."""
    before, after = result.before, result.after
    later = _figures(after)
    rows = []
    for name, (was, form) in _figures(before).items():
        now = later.get(name, (None, form))[0]
        rows.append((name, cell(was, form), cell(now, form), f"{now / was - 1:+z.1%}" if was and now else ""))
    verdicts = [
        (
            CRITERIA[was.name],
            *(
                words
                for each in (was, now)
                for words in (measure(each, each.value), measure(each, each.limit), verdict(each))
            ),
        )
        for was, now in zip(before.criteria, after.criteria, strict=True)
    ]
    blocks: Blocks = [
        lengthening_title(result),
        _outcome(result),
        *power_words(result),
        Table(("", "Before", "After", "Change"), rows, "lrrr"),
        Table(("IMO MSC.137(76)", "Before", "Limit", "", "After", "Limit", ""), verdicts, "lrrlrrl"),
        *_plant_blocks(before, after),
    ]
    if result.longest_m is not None or result.reason:
        forms = {
            "by_m": ".4g",
            "top_speed_kn": ".2f",
            "power_for_old_speed_kw": ".0f",
            "tactical_diameter_m": ".0f",
            "stopping_track_reach_m": ".0f",
        } | ({"beam_wind_kn": ".1f"} if holds_station(before) else {})
        forms["limits_missed"], heads = ".0f", CURVES | {"by_m": "Section, m", "limits_missed": "Limits missed"}
        scan = [[cell(row[key], form) for key, form in forms.items()] for row in result.rows]
        blocks.append(Table([heads[key] for key in forms], scan, "r" * len(forms)))
    if not (holds_station(before) and holds_station(after)):
        blocks.append(
            "She cannot hold station in a beam wind. That needs a side force at both ends with no headway, as from "
            "a bow thruster together with a stern thruster, twin screws or pods."
        )
    hull = result.ship.loading(after.model.condition).hull_key
    # The longer ship's file calls these assumed, but the user's own does not.
    if kept := [each for each in after.model.assumed if each not in (*before.model.assumed, hull)]:
        blocks.append(f"Kept as they were estimated for her old length: {', '.join(kept)}.")
    return [*blocks, *model_words(replace(after.model, assumed=before.model.assumed))]
