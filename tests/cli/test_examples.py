from pathlib import Path

from tests.support.data import ROOT


def contents(folder):
    return {file.relative_to(folder): file.read_bytes() for file in folder.rglob("*") if file.is_file()}


def test_a_command_of_the_manual_says_how_to_get_its_file_and_then_runs(run):
    line = "log examples/oxford/turn-10-port.csv"
    for asked in (line, "trials ./examples/ferry.toml"):
        refused = run(asked)
        assert refused.code == 2 and refused.err.endswith(": wheelover examples\n")
    assert "wheelover examples" not in run("log examples/mine.csv").err
    assert run("examples").code == run(line).code == 0
    assert contents(Path("examples")) == contents(ROOT / "examples")


def test_only_what_is_missing_is_written(run):
    run("examples a/b")
    Path("a/b/ferry.toml").write_text("mine")
    Path("a/b/tide.csv").unlink()
    found = run("examples a/b --json").json
    assert Path("a/b/ferry.toml").read_text() == "mine" and found["written"] == ["a/b/tide.csv"]
    assert [each.split()[0] for each in found["warnings"]] == ["a/b/ferry.toml"]


def test_a_file_is_no_folder(run):
    Path("taken").write_text("mine")
    refused = run("examples taken")
    assert refused.code == 2 and "Name a folder" in refused.err and Path("taken").read_text() == "mine"
