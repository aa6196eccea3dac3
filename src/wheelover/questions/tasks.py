"""`turn`, `avoid` and `stop`: the tasks that the console's plan view shows, and that the archive keeps."""

from collections import defaultdict
from dataclasses import replace
from typing import Literal

from wheelover.errors import InputError, check_choice
from wheelover.formats import quantities as parse
from wheelover.formats.quantities import parse_angle, parse_distance, parse_speed, parse_time, parse_word
from wheelover.questions.common import (
    CONDITION,
    CORRIDOR,
    DOUBTS,
    DRAWS,
    LAW,
    MODEL,
    OPEN_LOOP,
    RUDDER,
    RUDDER_RATE,
    SPEED,
    SPEED_LOSS,
    WEATHER,
)
from wheelover.questions.declaration import Arguments, Input, Question, blaming, switch
from wheelover.questions.waters import AT_A_POSITION, noting_depth, with_waters

TaskName = Literal["turn", "avoid", "stop"]

_HELM = (RUDDER, RUDDER_RATE, SPEED_LOSS)
_EVERY = (*WEATHER, *AT_A_POSITION, CORRIDOR, *DOUBTS, *DRAWS, OPEN_LOOP, MODEL, CONDITION)
_DISTANCE = Input(
    "distance_m",
    "--distance",
    "DIST",
    parse_distance,
    "How far ahead the point lies: 2nm, 5cbl, 800m.",
    needed=True,
    example="2nm",
)

TURN = Question(
    "turn",
    "When to put the wheel over, so that she settles on the next leg.",
    [
        Input(
            "from_deg", "--from", "DEG", parse_angle, "The present leg's course, made good.", needed=True, example="030"
        ),
        Input("to_deg", "--to", "DEG", parse_angle, "The next leg's course, made good.", needed=True, example="090"),
        SPEED,
        _DISTANCE.but(help="How far ahead the waypoint lies: 2nm, 5cbl, 800m."),
        Input("radius_m", "--radius", "DIST", parse_distance, "Turn on this radius, in place of a set helm."),
        Input("rate_deg_min", "--rate", "DEG_MIN", parse.parse_turn_rate, "Turn at this rate, in degrees a minute."),
        *_HELM,
        *_EVERY,
    ],
    noting_depth("plan_turn"),
    combine=with_waters,
)


def _with_legs(given: Arguments) -> Arguments:
    """Each leg as part of its target."""
    targets, legs = list(given["targets"]), defaultdict(list)
    for place, (number, leg) in enumerate(given.pop("legs", ())):
        if not 1 <= number <= len(targets):
            raise InputError(f"there is no target {number}. Count them from 1, as they are given.", f"legs[{place}]")
        legs[number - 1].append(leg)
    with blaming("legs"):
        for index, own in legs.items():
            targets[index] = replace(targets[index], legs=sorted(own, key=lambda leg: leg.t_s))
    return with_waters(given | {"targets": targets})


AVOID = Question(
    "avoid",
    "How to pass one or many targets at a set distance.",
    [
        Input("cpa_m", "--cpa", "DIST", parse_distance, "The distance to pass at.", needed=True, example="1nm"),
        Input("course_deg", "--course", "DEG", parse_angle, "The course steered.", needed=True, example="030"),
        SPEED,
        Input(
            "targets",
            "--target",
            "BRG/RANGE/COURSE/SPEED",
            parse.parse_target,
            "A target: 045/5nm/270/12, or with /NAME after it. Repeat for more.",
            kind="list",
            needed=True,
            example="045/5nm/270/12",
        ),
        Input(
            "legs",
            "--leg",
            "TARGET/TIME/COURSE/SPEED",
            parse.parse_leg,
            "A target's later course and speed: 1/10min/090/12. Repeat for more.",
            kind="list",
        ),
        Input("action", "--action", "WORDS", parse_word, "alter, slow, stop, 'slow and alter' or 'alter twice'."),
        switch("restricted_visibility", "--restricted-visibility", "Apply rule 19."),
        Input("status", "--status", "WORD", parse.parse_word, "Own ship under rule 18: fishing, sailing, restricted…"),
        Input("caveats", "--caveat", "WORDS", parse.parse_word, "What is not known of the traffic.", kind="list"),
        switch("map_courses", "--safe-courses", "Put the map of safe courses in the JSON too."),
        Input("start_s", "--start", "S", parse_time, "When to begin. Default: now, or with --alter as late as clears."),
        Input(
            "alter_deg", "--alter", "DEG", parse_angle, "Fix the alteration: positive to starboard, negative to port."
        ),
        Input(
            "min_alteration_deg",
            "--min-alteration",
            "DEG",
            parse_angle,
            "The least alteration. Default: 30.",
            default="30",
        ),
        switch("at_edge", "--at-edge", "Keep the distance at the corridor's edge."),
        Input(
            "horizon_s",
            "--horizon",
            "S",
            parse_time,
            "How far ahead to look for danger. Default: 24h, or 1h from a file.",
        ),
        *_HELM,
        *_EVERY,
    ],
    noting_depth("plan_avoid"),
    combine=_with_legs,
)

STOP = Question(
    "stop",
    "When to stop the engine or go astern, and what to steer, to end at a point.",
    [
        Input(
            "track_deg",
            "--track",
            "DEG",
            parse_angle,
            "The course to the point, made good.",
            needed=True,
            example="030",
        ),
        SPEED,
        _DISTANCE,
        Input(
            "engine",
            "--engine",
            "ORDER",
            parse_word,
            "astern (the default), stop, or an astern order of her telegraph.",
            default="astern",
        ),
        Input(
            "final_speed_kn",
            "--final-speed",
            "KN",
            parse_speed,
            "Her speed at the point. Default: 0, or 4 when coasting.",
        ),
        Input(
            "steer",
            "--steer",
            "HOW",
            parse_word,
            "constant: one heading (the default). track: hold the line.",
            default="constant",
        ),
        switch("over_ground", "--over-ground", "Stop over the ground, not through the water."),
        LAW,
        *_EVERY,
    ],
    noting_depth("plan_stop"),
    combine=with_waters,
)

TASKS = {each.name: each for each in (TURN, AVOID, STOP)}


def task_named(name: str) -> Question:
    """One of those three."""
    return TASKS[check_choice("task", name, TASKS)]
