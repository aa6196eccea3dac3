"""A ship's figures in a poster's words."""

from tests.support.data import ROOT
from wheelover import agreement
from wheelover.models.matching.figures import measured_trials
from wheelover.ship.condition import Condition
from wheelover.trials.figure_words import figure_words

STOP = {"speed_kn": 12, "distance_m": 900, "time_s": 300}
EVERY = {
    "turning_circle": [
        {"rudder_deg": -20, "speed_kn": 9.5, "depth_m": 14, "advance_m": 500, "transfer_m": 250}
        | {"tactical_diameter_m": 600, "steady_speed_kn": 5, "drift_deg": 12}
    ],
    "zigzag": [{"rudder_deg": 20, "heading_deg": 10, "speed_kn": 12, "overshoots_deg": [8, 12]}],
    "crash_stop": STOP | {"head_reach_m": 800},
    "coast_down": STOP | {"final_speed_kn": 4},
    "thruster_turn": [{"position": "both", "rate_deg_min": 20, "time_90_s": 300}],
}


def test_every_figure_that_a_file_can_hold_has_words_of_its_own():
    trials = measured_trials(Condition.model_validate(EVERY))
    words = {figure.name: figure_words(figure, trial.given) for trial in trials for figure in trial.figures}
    assert len(set(words.values())) == len(words) == 14
    assert not [each for each in words.values() if "_" in each or "[" in each]
    assert words["turning_circle[1].drift_deg"] == "20° to port at 9.5 kn in 14 m: drift angle, °"
    assert words["zigzag[1].overshoots_deg[2]"] == "20/10 zigzag, starboard first: overshoot 2, °"
    assert words["coast_down.distance_m"] == "Coast-down from 12 kn: track reach, m"
    assert words["thruster_turn[1].rate_deg_min"] == "On both thrusters: rate of turn, °/min"


def test_the_telegraph_and_the_cards_times_have_words_too():
    words = {each.figure: each.words for each in agreement(ROOT / "examples" / "pilot-card.toml", "loaded").figures}
    assert words["full ahead at 95 rpm: speed_kn"] == "Full ahead at 95 rpm: speed, kn"
    assert words["card.full_ahead_to_full_astern_s"] == "Full ahead to full astern, s"
