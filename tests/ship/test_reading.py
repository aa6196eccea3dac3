import contextlib

import pytest
from hypothesis import given
from hypothesis import strategies as st

from wheelover import InputError, bundled_ships, load_ship
from wheelover.files import write_atomic
from wheelover.ship.reading import parse_ship, starting_file
from wheelover.ship.writing import revised, ship_as_text

LEAST = 'format = 1\nname = "A"\nlength_m = 100\n'


@pytest.mark.parametrize("name", bundled_ships())
def test_each_bundled_ship_states_her_source_and_assumptions(name):
    ship = load_ship(name)
    assert ship.source
    assert ship.assumed


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (LEAST.replace("length_m", "lenght_m"), "lenght_m is not a known key. Did you mean 'length_m'"),
        (LEAST + "[[conditions.a.turning]]\nruder_deg = 1", r"turning\[1\].ruder_deg .* 'rudder_deg'"),
        (LEAST.replace("length_m = 100", ""), "length_m is missing"),
        (LEAST.replace("100", "-100"), "length_m is -100, but must be at least"),
        (LEAST.replace("100", "nan"), "length_m is nan"),
        (LEAST.replace("100", "true"), "Give a plain number"),
        (LEAST.replace("100", "100,5"), "line 3 .* decimal point"),
        (LEAST.replace("= 1\n", "= 9\n"), "reads format 1"),
        (LEAST + 'assumed = ["breadth_m"]', "does not hold"),
        (LEAST + '[[telegraph]]\norder = "x"\nspeed_kn = { laden = 3 }', "names no condition"),
        (
            LEAST + "[[conditions.a.turning]]\nrudder_deg = 40\nspeed_kn = 9\nrate_deg_s = 1",
            "beyond the rudder's limit",
        ),
        (LEAST + "a = " + "[" * 5000, "nested more than"),
        (LEAST + "a" + ".a" * 5000 + " = 1", "nested more than"),
    ],
    ids=lambda value: value[-30:],
)
def test_a_fault_is_named_with_its_cure(text, words):
    with pytest.raises(InputError, match=words):
        parse_ship(text)


@pytest.mark.parametrize(
    ("name", "encoding"),
    [("Уэлен", each) for each in ("utf-8-sig", "utf-16", "utf-16-le", "cp1251")] + [("Bjørnøya", "cp1252")],
)
def test_a_file_reads_alike_however_it_was_saved(tmp_path, name, encoding):
    text = starting_file().replace("My ship", name)
    (tmp_path / "ship.toml").write_bytes(text.replace("\n", "\r\n").encode(encoding))
    assert load_ship(tmp_path / "ship.toml") == parse_ship(text)


@given(st.integers(0, len(starting_file())), st.integers(0, 30), st.text(max_size=8))
def test_a_damaged_file_is_read_or_refused_cleanly(place, cut, junk):
    text = starting_file()
    with contextlib.suppress(InputError):
        assert parse_ship(text[:place] + junk + text[place + cut :]).length_m > 0


def test_an_oversized_file_is_refused(tmp_path):
    (tmp_path / "big.toml").write_bytes(b"#" * 1_000_001)
    with pytest.raises(InputError, match="limit of 1 MB"):
        load_ship(tmp_path / "big.toml")


def test_a_failed_write_leaves_the_old_file(tmp_path, monkeypatch):
    def full_disk(_):
        raise OSError(28, "No space left on device")

    write_atomic(tmp_path / "a", "old")
    monkeypatch.setattr("os.fsync", full_disk)
    with pytest.raises(InputError, match="no space"):
        write_atomic(tmp_path / "a", "new")
    assert [(file.name, file.read_text()) for file in tmp_path.iterdir()] == [("a", "old")]


def test_a_name_without_its_ending_and_a_tether_file_are_each_told_for_what_they_are(run):
    write_atomic("tanker.toml", LEAST)
    assert "For the file, give tanker.toml." in run("trials tanker").err
    run("tether --new rig.toml")
    assert "rig.toml is a tether file" in run("trials rig.toml").err


def test_a_table_that_is_added_stands_apart_and_the_users_own_layout_is_kept():
    like = LEAST + "[conditions.a]\ndraught_m = 5\n\n[conditions.b]\ndraught_m = 4\n"
    ship = revised(parse_ship(like), {("conditions", "a", "crash_stop"): {"speed_kn": 12, "distance_m": 900}})
    text = ship_as_text(ship, like)
    assert text.startswith(LEAST + "[conditions.a]")
    assert "\n\n[conditions.a.crash_stop]" in text and "\n\n[conditions.b]" in text and "\n\n\n" not in text
