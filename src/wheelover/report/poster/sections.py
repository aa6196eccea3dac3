"""The booklet's tables for one loading, numbered as in appendix 3 of IMO Resolution A.601(15)."""

from collections.abc import Sequence
from typing import NamedTuple

from wheelover.report.poster import curves, panels
from wheelover.report.poster.wording import QUARTERS
from wheelover.trials.poster.low_speed import FALLEN_OFF_DEG, THRUSTER_S
from wheelover.trials.poster.weather import BLOCKAGES, DRIFT_S, SQUAT_RATIOS, WIND_KN


class Section(NamedTuple):
    """One table of the booklet. `first` heads the rows' names, and `blank` names its rows when it has none."""

    title: str
    note: str
    first: str
    keys: Sequence[str]
    blank: Sequence[str]
    charts: Sequence[curves.Draw] = ()


_SIDES, _ORDERS = ("starboard", "port"), ("full ahead", "half ahead", "slow ahead")
_CIRCLE = (
    *panels.CIRCLE,
    "steady_diameter_m",
    "steady_speed_kn",
    "steady_rate_deg_s",
    "drift_deg",
    *(key for each in QUARTERS for key in (f"time_{each}_s", f"speed_{each}_kn")),
)
_HELM = ("rudder_deg", "speed_kn")
_CHANGE = ("speed_kn", "final_speed_kn", "distance_m", "time_s")
_STOP = (*_CHANGE, "head_reach_m", "lateral_m", "heading_change_deg", "deceleration_m_kn")
_SPEED = (curves.speed_by_distance,)
# This one is no table of its own. It sets rows of "turning" and "stopping" side by side.
TURN_OR_STOP = "turn_or_stop"
SECTIONS = {
    "initial_turning": Section(
        "2.1 Course changes: initial turning", "From the helm order until she has turned 10°.",
        "Turn to", (*_HELM, "time_s", "distance_m"), _SIDES, (curves.headings, curves.tracks),
    ),
    "new_course": Section(
        "2.1 Course changes: wheel-over and counter-helm",
        "The wheel goes over so far before the waypoint, and she is met with as much helm the other way. These are the "
        "turn planner's exact orders. Its spoken orders may meet her with other helm, and so begin a little apart.",
        "Alteration", (*_HELM, "wheel_over_m", "meet_deg", "meet_s", "settled_s"), ("30°", "60°", "90°"),
        (curves.wheel_over, curves.counter_helm),
    ),
    "course_change": Section(
        "2.1 Course changes: with the helm held", "Where she is as she swings through each heading, and is not met.",
        "Turned", (*_HELM, "time_s", "advance_m", "transfer_m", "final_speed_kn"), ("30°", "60°", "90°"),
    ),
    "turning": Section(
        "2.2 Turning circles in deep water",
        "Of the midship point, from the helm order. Her outline is drawn at each 90°, and her stern's track is dotted.",
        " ", _CIRCLE, _SIDES, (curves.circles,),
    ),
    "accelerating_turn": Section(
        "2.3 Accelerating turn", "From rest, with the helm hard over and her fastest order rung on.",
        " ", _CIRCLE, _SIDES, (curves.circles,),
    ),
    "yaw_checking": Section(
        "2.4 Yaw checking: zigzags", "Each is named by the helm and by the change of heading at which it is reversed.",
        "Zigzag", ("speed_kn", "depth_m", *(f"overshoot_{n}_deg" for n in range(1, 7)), "reversal_s", "check_s"),
        ("10/10", "20/20"), (curves.zigzags,),
    ),
    "pull_out": Section(
        "2.4 Yaw checking: pull-out",
        "Midships from a steady turn. A stable ship is left with the same swing from either side.",
        "Turn to", (*_HELM, "turning_rate_deg_s", "residual_rate_deg_s", "stable"), _SIDES,
    ),
    "man_overboard": Section(
        "2.5 Man overboard",
        "A Williamson turn to starboard, until she is on the reciprocal. Her own angle for shifting the helm is the "
        "one that brings her back along her track. The first row is drawn.",
        "Turn", (*_HELM, "shift_deg", "time_s", "ahead_m", "lateral_m"), ("Williamson",), (curves.williamson,),
    ),
    "parallel_course": Section(
        "2.5 Parallel course",
        "Hard over, and hard over the other way when she is so far off her course. As she swings back, meet her with "
        "the first helm, and steady her on her first heading. Angles are off that heading.",
        "Shift helm at",
        (*_HELM, "furthest_deg", "meet_deg", "steady_s", "final_speed_kn", "ahead_m", "lateral_m"),
        ("15°", "30°", "60°"), (curves.tracks, curves.lateral_shift),
    ),
    "thruster_turn": Section(
        "2.6 Thrusters",
        "On full thrust, from rest unless a trial says otherwise. The rate is hers after half a circle, and the move "
        "is that of midships by 90°.",
        "Thruster", ("time_90_s", "rate_deg_s", "drift_m"), ("bow", "stern"),
    ),
    "thruster_effect": Section(
        "2.6 Thrusters with headway, and in wind",
        f"Swinging her to starboard on full thrust alone, for up to {THRUSTER_S / 60:g} minutes. In wind she starts "
        "at rest with it on the starboard beam.",
        "Thruster", ("time_30_s", "rate_30_deg_s"), ("with headway", "in wind"),
    ),
    "stopping": Section(
        "3.1 Stopping on full astern", "With the rudder amidships. A model that does not steer gives no sheer.",
        "From", _STOP, _ORDERS, (*_SPEED, curves.tracks),
    ),
    "coasting": Section("3.1 Stopping the engine", "With the rudder amidships.", "From", _STOP, _ORDERS, _SPEED),
    TURN_OR_STOP: Section(
        "3.1 In an emergency: turn or stop",
        "How far ahead she goes before she has turned 90°, or has stopped, from sections 2.2 and 3.1.",
        "Order", ("speed_kn", "ahead_m", "time_s"), ("helm to starboard", "helm to port", "full astern"),
    ),
    "slowing": Section(
        "3.2 Slowing", "Until she is near the new order's speed, which she would take for ever to reach.",
        "Orders", _CHANGE, ("full to half ahead", "half to slow ahead"), _SPEED,
    ),
    "accelerating": Section(
        "3.3 Accelerating", "Until she is near the new order's speed.",
        "Orders", _CHANGE, ("rest to full ahead",), _SPEED
    ),
    "shallow_turning": Section(
        "4.1 Turning circles in shallow water",
        "Computed in 1.2 times her deepest draught, at a speed at which squat takes at most half of her clearance.",
        " ", ("depth_m", *_CIRCLE), _SIDES, (curves.circles,),
    ),
    "squat": Section(
        "4.2 Squat in open water, m",
        "By the ratio of depth to deepest draught. Too fast: beyond a depth Froude number of 0.7, where the formula "
        "fails.",
        "Speed", tuple(SQUAT_RATIOS), ("", "", ""), (curves.squat,),
    ),
    "channel_squat": Section(
        "4.2 Squat in a channel, m",
        "In 1.2 times her deepest draught, by the share of the channel's section that she blocks. Too fast: the water "
        "could not flow back past her.",
        "Speed", tuple(BLOCKAGES), ("", "", ""), (curves.squat,),
    ),
    "heel": Section(
        "4.2 Draught gained by heel", "At the bilge. A round bilge goes less deep.", "Heel", ("increase_m",), ("", "")
    ),
    "wind": Section(
        "5.1 and 5.2 Wind forces, and keeping a course",
        f"A true wind of {WIND_KN:g} kn on the starboard side. Forces are on her at rest; helm, leeway and the "
        "strongest wind are at the speed shown.",
        "From the bow",
        ("wind_x_n", "wind_y_n", "wind_moment_n_m", "speed_kn", "helm_deg", "leeway_deg", "strongest_wind_kn"),
        ("045°", "090°", "135°"),
    ),
    "drift": Section(
        "5.3 Drifting", f"After {DRIFT_S / 60:g} minutes, from rest with the wind on the starboard beam.",
        "Wind", ("drift_m", "final_speed_kn", "heading_change_deg"), ("20 kn", "40 kn"),
    ),
    "slowest": Section(
        "6 Low speed: least revolutions",
        "The slowest order in the ship file, and her steady speed on her minimum revolutions.",
        "Engine", ("rpm", "speed_kn"), ("minimum revolutions",),
    ),
    "steerage": Section(
        "6 Low speed: steering with the engine stopped",
        f"She coasts with a wind on the starboard beam, until the helmsman cannot keep her within {FALLEN_OFF_DEG:g}° "
        "of her course. The least steerage speed in section 1.2 is the ship file's.",
        "Wind", ("speed_kn", "steerage_speed_kn", "time_s"), ("10 kn", "20 kn"),
    ),
}  # fmt: skip
