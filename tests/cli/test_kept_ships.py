"""The user's own ships on the command line."""

import shlex
from pathlib import Path

import pytest

import wheelover
from tests.support.data import ROOT
from wheelover.ship.reading import bundled_text

TURN = "--from 30 --to 90 --speed 21 --distance 2nm --no-corridor --json"
TEXT = "# Mine.\n" + bundled_text("oxford").replace("length_m = 175", "length_m = 180")


@pytest.fixture(autouse=True)
def _her_file(run):
    Path("her.toml").write_text(TEXT, "utf-8")


def test_an_edited_bundled_ship_is_kept_beside_the_original(run):
    assert "Give mine:Oxford as the ship" in run("ships her.toml --keep").out
    mine, bundled = run(f"turn mine:oxford {TURN} --save Bend").json, run(f"turn oxford {TURN}").json
    assert mine == run(f"turn her.toml {TURN}").json
    assert bundled["warnings"][-1].endswith("For yours, give 'mine:Oxford'.")
    listed = run("ships --json").json
    assert [(each["id"], each["length_m"]) for each in listed["kept"]] == [("mine:Oxford", 180)]
    assert ([each["id"] for each in listed["ships"]], listed["warnings"]) == (wheelover.bundled_ships(), [])
    assert run("ships oxford --remove").code == 0
    assert run("plans rerun Bend --json").json["orders"] == mine["orders"]


def test_the_undo_that_is_printed_works(run):
    run("ships her.toml --keep --as", "Sea Swallow")
    for change in (["uelen", "--keep", "--as", "sea swallow"], ["Sea Swallow", "--remove"]):
        undo = run("ships", *change).out.partition("To undo this: wheelover ships")[2]
        assert run("ships", *shlex.split(undo)).code == 0
        assert wheelover.KeptShips().export("Sea Swallow") == Path("her.toml").read_bytes()
    versions = run("ships sea-swallow --versions --json").json["versions"]
    assert [each["ship_name"] for each in versions] == ["Oxford", "Uelen", "Oxford"]
    run("ships sea-swallow --export old.toml --version 2")
    assert Path("old.toml").read_text("utf-8") == bundled_text("uelen")


def test_a_kept_ship_is_fitted_with_her_comments(run):
    run("ships her.toml --keep --as Tern")
    log = ROOT / "examples" / "oxford" / "turn-10-starboard.csv"
    fitted = run("fit --ship Tern --model nomoto1 --out fitted.toml", log)
    assert fitted.code == 0
    assert Path("fitted.toml").read_text("utf-8").startswith("# Mine.\n")


def test_a_damaged_ship_is_listed_with_the_reason(run):
    run("ships her.toml --keep --as Tern")
    Path("home/ships/Tern.toml").write_bytes(b"length_m = 61,5\r\n")
    assert "Warning: Tern.toml: line 1" in run("ships").out
    run("ships Tern --export out.toml")
    assert Path("out.toml").read_bytes() == b"length_m = 61,5\r\n"


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("ships --remove", "--remove needs a ship"),
        ("ships Tern --remove --restore", "do not go together"),
        ("ships her.toml --as Auk", "--as: it does nothing alone. Add --keep"),
        ("ships Tern --restore --version 4", "--version: 'Tern' has no earlier version 4"),
        ("ships Tern --export her.toml", "exists already"),
        ("ships kcs --remove", "not one of your ships"),
        ("ships her.toml --remove", "not one of your ships"),
        ("table Trn coast", "Did you mean 'Tern'"),
    ],
)
def test_a_slip_is_refused_and_changes_nothing(run, line, words):
    run("ships uelen --keep --as Tern")
    outcome = run(line)
    assert (outcome.code, words in outcome.err) == (2, True), outcome.err
    assert (Path("her.toml").read_text("utf-8"), wheelover.load_ship("Tern").name) == (TEXT, "Uelen")
