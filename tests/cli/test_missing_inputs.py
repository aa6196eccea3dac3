"""A command that lacks something says what it is, with an example."""

import pytest

from wheelover.questions.catalogue import QUESTIONS


@pytest.mark.parametrize("command", [*QUESTIONS, "log", "plans rename", "plans export"])
def test_all_that_the_help_marks_as_required_is_named_with_an_example(run, command):
    outcome = run(command)
    lines = outcome.err.splitlines()
    assert outcome.code == 2
    assert len(lines) == run(command, "--help").out.count("[required]")
    assert all(" is missing. " in line and line.partition("For example: ")[2] for line in lines)


def test_every_example_can_be_read():
    needed = [each for question in QUESTIONS.values() for each in question.inputs if each.needed]
    assert all(each.example and each.parse(each.example, each.name) for each in needed)


def test_the_examples_make_a_command_that_runs(run):
    examples = [line.partition("For example: ")[2] for line in run("turn").err.splitlines()]
    assert run(" ".join(["turn", *examples])).code == 0
    assert run("avoid oxford").err == "Error: --cpa is missing. The distance to pass at. For example: --cpa 1nm\n"


@pytest.mark.parametrize(
    ("command", "arguments"),
    [("table", "SHIP MANOEUVRE"), ("fit", "[LOG...]"), ("ships", "[SHIP]"), ("plans import", "FILE")],
)
def test_the_line_of_usage_has_brackets_only_round_what_may_be_left_out(run, command, arguments):
    assert run(f"{command} --help").out.splitlines()[0] == f"Usage: wheelover {command} [OPTIONS] {arguments}"
