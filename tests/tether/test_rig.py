import json
import re

import pytest
from hypothesis import given
from hypothesis import strategies as st

from wheelover import InputError, load_rig, revised_rig, solve_tether
from wheelover.tether.rig import parse_rig

TEXT = """format = 1
speed_ms = 1.0
water_density_kg_m3 = 1025

[vehicle]
position_m = [0, 0, 100]        # ahead, starboard, down from the ship's tow point

[[cables]]                      # from the ship downwards
length_m = 50
diameter_m = 0.019
weight_in_water_n_m = 2.796     # positive sinks
normal_drag = 1.2
tangential_drag = 0.02
body = { weight_in_water_n = 981, drag_coefficient = 1.2, volume_m3 = 1 }   # at its lower end

[[cables]]
length_m = 100
diameter_m = 0.01
weight_in_water_n_m = 0.0069
normal_drag = 1.2
tangential_drag = 0.02
"""
NUMBERS = [match.span() for match in re.finditer(r"(?<=[ \[])\d[\d.]*", TEXT)]
LAYER = "[[current]]\ndepth_m = 5\nspeed_ms = 1\nset_deg = 0\n"


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_a_plain_file_reads_as_it_is(tmp_path, encoding):
    (tmp_path / "rig.toml").write_text(TEXT, encoding, newline="\r\n")
    pull = solve_tether(load_rig(tmp_path / "rig.toml")).force_on_vehicle_n
    assert pull == pytest.approx([-114.56, 0, -31.95], abs=0.01)


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ("length_m = 50", "lenght_m = 50", "length_m"),
        ("0.019", "nan", "diameter_m"),
        ("[0, 0, 100]", "[0, 100]", "position_m"),
        ("[0, 0, 100]", "[0, 0, -100]", "above the surface"),
        ("[vehicle]", "[vehicle]\nforce_n = [1, 0, 0]", "just one"),
        (", volume_m3 = 1", "", "both"),
        ("[vehicle]", LAYER * 2 + "[vehicle]", "deeper"),
        ("[vehicle]", LAYER * 201 + "[vehicle]", "200"),
        ("0.0069", "0.0069\nbody = { position_m = [0, 0, 9] }", "cable below"),
    ],
    ids=range(9),
)
def test_a_bad_file_is_refused_with_the_cause(old, new, words):
    with pytest.raises(InputError, match=f"(?s)mine.toml.*{words}"):
        parse_rig(TEXT.replace(old, new), "mine.toml")


def test_a_misspelt_example_and_a_bad_revision_are_refused():
    with pytest.raises(InputError, match="Did you mean 'two-links'"):
        load_rig("two-link")
    with pytest.raises(InputError, match="speed_ms"):
        revised_rig(load_rig("one-link"), speed_ms=99)


@given(st.sampled_from(NUMBERS), st.one_of(st.floats().map(repr), st.floats(-2, 200).map(repr), st.text(max_size=6)))
def test_any_value_is_refused_or_gives_finite_figures(span, value):
    try:
        tether = solve_tether(parse_rig(TEXT[: span[0]] + value + TEXT[span[1] :]))
    except InputError as error:
        refusal = str(error)
    else:
        figures = json.dumps([tether.force_on_ship_n, tether.thrust_n, tether.power_kw, tether.depressor_m])
        assert not re.search("NaN|Infinity", figures)
        assert tether.feasible == ("null" not in figures)
        return
    assert re.search(r"the tether file|least length_m", refusal)
