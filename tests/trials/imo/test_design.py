import pytest

import wheelover
from tests.support.data import ROOT
from wheelover.ship.writing import revised
from wheelover.trials.imo.names import listed
from wheelover.trials.imo.standard import IMO_TRIALS

KVLCC2, AREA = wheelover.load_ship("kvlcc2"), "rudder.area_m2"


def with_area(area_m2):
    return wheelover.run_trials(revised(KVLCC2, {("rudder", "area_m2"): area_m2}), only=IMO_TRIALS)


def test_a_rudder_that_meets_one_criterion_does_not_fail_another_unseen():
    found = wheelover.design(KVLCC2, AREA, "advance", between=(20, 150))
    again = with_area(float(f"{found.value:.5g}"))
    assert [each.value for each in found.criteria] == pytest.approx([each.value for each in again.criteria])
    assert found.criteria[0].value == pytest.approx(4.5, abs=1e-3) and found.criteria[0].passed
    assert found.passed is again.passed is False and "With it she FAILS: " in wheelover.describe(found)


def test_every_criterion_is_met_inside_the_range_and_the_one_named_is_not_just_outside():
    found = wheelover.design_range(KVLCC2, AREA, between=(30, 150))
    (passing,) = found.ranges
    assert with_area(passing.low).passed and with_area(passing.high).passed
    assert [each.name for each in with_area(passing.low - 0.05).criteria if not each.passed] == passing.below != []
    assert (passing.high, passing.above) == (150, []) and "the end of the search" in wheelover.describe(found)


def test_with_no_range_the_nearest_is_given_and_what_stands_in_the_way(run):
    outcome = run(f"design kvlcc2 --vary {AREA} --between 30:50 --json")
    assert outcome.code == 3 and outcome.json["ranges"] == [] and outcome.json["value"] == 50
    assert listed(each.name for each in with_area(50).criteria if not each.passed) in outcome.json["reason"]


def test_the_nearest_cures_what_can_be_cured_and_what_cannot_is_named():
    faster = revised(
        wheelover.load_ship(ROOT / "examples" / "tanker.toml"),
        {("telegraph",): [{"order": "full ahead", "rpm": 127, "speed_kn": {"loaded": 14.5}}], ("power_kw",): 5200},
    )
    found = wheelover.design_range(revised(faster, {("conditions", "loaded", "displacement_t"): 27000}), AREA)
    assert [each.name for each in found.criteria if not each.passed] == ["stopping_track_reach"]
    assert "misses: stopping track reach. Every value tried misses that" in found.reason


def test_the_file_written_gives_the_same_trials_though_she_had_trial_figures(run):
    asked = "--vary", f"{AREA}=150:240", "--figure", "Tactical Diameter", "--target", "3.1l", "--out", "new.toml"
    found = run("design --json", ROOT / "examples" / "poster.toml", *asked).json
    again = wheelover.run_trials("new.toml", only=IMO_TRIALS)
    assert wheelover.load_ship("new.toml").rudder.area_m2 == found["value"]
    assert again.criteria[1].value == pytest.approx(3.1, abs=1e-3)
    assert [each.value for each in again.criteria] == pytest.approx([one["value"] for one in found["criteria"]], 1e-3)
    assert "(turning_circle, zigzag)" in found["warnings"][-1]


def test_a_limit_that_grows_with_her_length_is_that_of_the_length_found():
    found = wheelover.design(ROOT / "examples" / "tanker.toml", "length_m", "10/10 first overshoot", between=(130, 170))
    limit_deg = 5 + 0.5 * found.value / (13.5 * 1852 / 3600)
    assert found.value > 140 and (found.target, found.criteria[3].value) == pytest.approx([limit_deg] * 2, abs=0.01)


def test_a_particular_that_the_model_ignores_is_said_to_make_no_difference():
    found = wheelover.design("oxford", AREA, "advance", 3, between=(20, 40))
    assert not found.feasible and f"{AREA} makes no difference" in found.warnings[-1]


def test_it_says_when_her_trials_are_run_on_another_model():
    found = wheelover.design("mariner", AREA, "initial_turning")
    usual = wheelover.run_trials("mariner", only=[]).model.name
    assert usual != found.model.name and f"Her trials are run on {usual}" in found.warnings[-1]


@pytest.mark.parametrize(
    ("asked", "words"),
    [
        (f"--vary {AREA} --figure advance --target 3.5", "Write 3.5L for ship lengths, or 3.5m"),
        ("--vary length_m --figure advance --target 900m", "give the target in lengths"),
        (f"--vary {AREA}=1:2 --between 1:2", "Give it once"),
        (f"--vary {AREA}=90:90", "two ends of a range"),
        ("--vary trim_m", "her trim_m is 0"),
        (f"--vary {AREA} --depth 30", "Write it like 30m"),
    ],
)
def test_a_slip_is_told_with_its_cure(run, asked, words):
    outcome = run(f"design kvlcc2 {asked}")
    assert outcome.code == 2 and words in outcome.err
