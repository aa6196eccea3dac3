"""The slips that are easy to make in Python get an InputError that names the cure."""

import math

import pytest

import wheelover
from tests.support.data import ROOT
from wheelover import InputError


@pytest.mark.parametrize("name", ["fit", "compare", "replay", "measure", "plan_route"])
@pytest.mark.parametrize("given", ["file.csv", ROOT / "file.csv", ["file.csv"]], ids=["text", "path", "list"])
def test_a_files_name_in_place_of_what_is_read_from_it(name, given):
    with pytest.raises(InputError, match=r"Read its file with wheelover\.read_"):
        getattr(wheelover, name)("oxford", given)


def test_a_target_whose_size_is_no_number():
    with pytest.raises(InputError, match="target length"):
        wheelover.Target(45, 5000, 270, 12, length_m=math.nan)


def test_a_moment_of_traffic_that_is_no_number():
    with pytest.raises(InputError, match="at_s"):
        wheelover.read_traffic(ROOT / "examples" / "passage.nmea", at_s=math.nan)
