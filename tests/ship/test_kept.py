"""The user's own ships: their names, their versions, and how a ship argument finds them."""

import re
from pathlib import Path, PureWindowsPath

import pytest
from hypothesis import given
from hypothesis import strategies as st

import wheelover
from wheelover import InputError, KeptShips, load_ship
from wheelover.notices import FileWarning
from wheelover.ship.names import file_name, name_of, tidy_name

NAMES = [
    "../x",
    "a/b",
    "C:\\x",
    "/x",
    "CON",
    "nul.txt",
    "..",
    ".",
    "x.",
    "x.toml",
    "%2F",
    "-h",
    "mine:x",
    "Ласточка 🚢",
]


def text_of(name="Tern", length_m=61):
    return f"# Her card.\nformat = 1\nname = '{name}'  # as painted\nlength_m = {length_m}\n"


@pytest.fixture
def ships(run):
    return KeptShips()


@pytest.fixture
def keep(ships):
    def keep(name="Tern", length_m=61):
        Path("given.toml").write_text(text_of(name, length_m), "utf-8")
        return ships.keep("given.toml")

    return keep


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
def test_a_file_is_kept_byte_for_byte_and_known_by_name(ships, encoding):
    data = text_of("Måke Sjø").replace("\n", "\r\n").encode(encoding)
    Path("her.toml").write_bytes(data)
    assert ships.keep("her.toml") == {"name": "Måke Sjø", "replaced": None}
    assert (ships.folder / "Måke Sjø.toml").read_bytes() == ships.export("måke-sjø") == data
    assert load_ship("MA\u030aKE  SJØ").length_m == 61


def test_no_name_is_a_path(ships, keep, tmp_path):
    names = [*NAMES, "🚢" * 200, "🚢" * 199 + "⛵", "/" * 200]
    for length_m, name in enumerate(names, 1):
        keep(name, length_m)
        keep(name, length_m + 100)
    assert len(ships.entries()) == len(names)
    for length_m, name in enumerate(names, 1):
        assert load_ship(f"mine:{name}").length_m == length_m + 100
        assert ships.open(f"mine:{name}", 1).length_m == length_m
    assert sorted(load_ship(f"mine:{each['name']}").name for each in ships.entries()) == sorted(names)
    assert sorted(each.name for each in tmp_path.iterdir()) == ["given.toml", "home"]
    assert list((tmp_path / "home").iterdir()) == [ships.folder]
    assert (load_ship("../x").name, load_ship("..").name) == ("../x", "..")


@given(st.sampled_from(NAMES) | st.text(min_size=1, max_size=200) | st.text("./\\%2Ecom1 :", min_size=1))
def test_any_name_makes_one_ordinary_file_that_gives_it_back(name):
    if tidy := tidy_name(name):
        file = file_name(tidy)
        assert PureWindowsPath(file).name == file
        assert not re.search(r'[<>:"|?*\x00-\x1f]|^\.|^(con|nul|com1) *\.', file, re.IGNORECASE)
        assert len(file.encode()) <= 255
        assert name_of(file) == tidy


@pytest.mark.parametrize("name", ["", " ", "a\0b", "a\x1b[2J", "\udc80", "x" * 201])
def test_what_is_no_name_is_refused(ships, name):
    with pytest.raises(InputError, match="1 to 200 printable"):
        ships.keep("oxford", name)
    with pytest.raises(InputError):
        load_ship(name)


def test_every_change_has_a_way_back(ships, keep):
    keep()
    assert keep()["replaced"] is None
    with pytest.raises(InputError, match="no earlier version to go back to"):
        ships.restore("Tern")
    assert keep("TERN", 62) == {"name": "Tern", "replaced": 1}
    assert ships.remove("tern") == {"name": "Tern", "replaced": 2}
    assert (ships.entries(), ships.removed()) == ([], [{"name": "Tern"}])
    with pytest.raises(InputError, match=r"was removed. Bring her back with: wheelover ships Tern --restore"):
        load_ship("tern")
    assert ships.export("Tern").decode() == text_of("TERN", 62)
    for length_m in (62, 61, 62):
        ships.restore("Tern")
        assert load_ship("Tern").length_m == length_m
    ships.restore("Tern", 1)
    assert ships.export("Tern").decode() == text_of()
    with pytest.raises(InputError, match=r"no earlier version 9. Choose from 1 to 4"):
        ships.restore("Tern", 9)


def test_a_bundled_name_and_a_file_win_and_the_user_is_told(ships, keep):
    keep("KVLCC2")
    keep("Tern")
    Path("Tern").mkdir()
    assert load_ship("Tern").length_m == 61
    Path("Tern").rmdir()
    Path("Tern").write_text(text_of(length_m=99))
    for name, length_m in (("KVLCC2", 320), ("Tern", 99)):
        with pytest.warns(FileWarning, match=f"For yours, give 'mine:{name}'"):
            assert load_ship(name).length_m == length_m
        assert load_ship(f"mine:{name}").length_m == 61
    with pytest.raises(InputError, match="Cannot read KVLCC2"):
        load_ship(Path("KVLCC2"))
    with pytest.raises(InputError, match="'mine:oxford' is not one of your ships"):
        load_ship("mine:oxford")


def test_an_unknown_name_suggests_a_kept_one(keep):
    keep("Sea Swallow")
    with pytest.raises(InputError, match="Did you mean 'Sea Swallow'"):
        load_ship("sea swalow")
    with pytest.raises(InputError, match=r"Cannot read nowhere\.toml"):
        load_ship("nowhere.toml")


def test_files_put_there_by_hand_are_ships_and_drafts_are_not(ships):
    ships.folder.mkdir(parents=True)
    files = {
        "a.toml": "MV Auk",
        "50%.TOML": "Skua",
        "notepad.toml.txt": "Skua",
        ".wheelover-1.tmp": "x",
        "._a.toml": "x",
    }
    for file, name in files.items():
        (ships.folder / file).write_text(text_of(name))
    assert [each["name"] for each in ships.entries()] == ["50%", "a", "notepad"]
    assert load_ship("a") == load_ship("mv auk")
    with pytest.raises(InputError, match=r"'50%', 'notepad'. Give one of those"):
        load_ship("Skua")
    ships.remove("50%")
    ships.restore("50%")
    assert (ships.folder / "50%.TOML").read_text() == text_of("Skua")


def test_two_files_of_nearly_one_name_are_never_mistaken(ships):
    ships.folder.mkdir(parents=True)
    for length_m, file in enumerate(["Sea-Mew.toml", "Sea Mew.toml", "Sea Mew.toml.txt"], 1):
        (ships.folder / file).write_text(text_of(length_m=length_m))
    assert [load_ship(name).length_m for name in ("Sea-Mew", "Sea Mew", "Sea Mew (other)")] == [1, 2, 3]
    with pytest.raises(InputError, match="Spell one exactly"):
        load_ship("sea mew")


def test_a_removed_ships_name_does_not_fall_to_her_sister(ships, keep):
    keep()
    ships.keep("given.toml", "Sister")
    ships.remove("Tern")
    with pytest.raises(InputError, match="was removed"):
        load_ship("Tern")


@pytest.mark.parametrize(
    ("data", "state", "words"),
    [
        (b"", "damaged", "format is missing"),
        (b"format = 1\nname = 'Te", "damaged", "line 2"),
        (bytes(range(256)), "damaged", "not a text file"),
        (b"#" * 1_000_001, "damaged", "limit of 1 MB"),
        (b"format = 2\nhulls = 2\n", "newer", "upgrade"),
    ],
    ids=range(5),
)
def test_a_damaged_ship_is_listed_exported_and_replaced_with_a_way_back(ships, keep, data, state, words):
    keep("Auk")
    (ships.folder / "Tern.toml").write_bytes(data)
    sound, entry = ships.entries()
    assert (sound["state"], entry["name"], entry["state"]) == ("ok", "Tern", state)
    assert words in entry["reason"]
    with pytest.raises(InputError, match=words):
        load_ship("Tern")
    assert ships.export("Tern") == data
    assert ships.export("Tern", keep()["replaced"]) == data


def test_a_ship_saved_over_a_kept_file_leaves_her_earlier_version(ships, keep):
    keep()
    longer = load_ship("Tern").model_copy(update={"length_m": 70.0})
    wheelover.save_ship(longer, ships.folder / "Tern.toml", like="Tern")
    assert ships.export("Tern").decode() == text_of(length_m=70.0)
    assert ships.export("Tern", 1).decode() == text_of()
    assert ships.open(ships.keep(longer, "Copy")["name"]) == longer
