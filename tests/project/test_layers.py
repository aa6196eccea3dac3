"""The project as a whole: its layers hold."""

import ast
import re

from tests.support.data import ROOT
from wheelover.models.family import Family
from wheelover.models.plant.model import PlantModel
from wheelover.models.polynomial.model import PolynomialModel
from wheelover.models.registry import FAMILIES, MODELS

LAYERS = {
    "ship": 1,
    "models": 2,
    "traffic": 3,
    "charts": 3,
    "planning": 3,
    "trials": 3,
    "fitting": 3,
    "report": 4,
    "formats": 4,
    "questions": 4,
    "cli": 6,
    "console": 5,
    "tether": 1,
    "__main__": 6,
}


def test_imports_point_down_the_layers():
    source = ROOT / "src" / "wheelover"
    for file in source.rglob("*.py"):
        own = LAYERS.get(file.relative_to(source).parts[0].removesuffix(".py"), 0)
        for node in ast.walk(ast.parse(file.read_text("utf-8"))):
            if isinstance(node, ast.ImportFrom) and node.module.startswith("wheelover."):
                assert LAYERS.get(node.module.split(".")[1], 0) <= own, f"{file} imports {node.module}"


def knowledge_of_models(source):
    """The places in some source that name a model's class, or hold a model's name as a value."""
    classes = {each.__name__ for each in (*FAMILIES.values(), PlantModel, PolynomialModel, Family)}
    for node in ast.walk(ast.parse(source)):
        names = [each.name for each in node.names] if isinstance(node, ast.ImportFrom) else []
        names += [getattr(node, "id", None), getattr(node, "attr", None)]
        if classes & set(names) or (isinstance(node, ast.Constant) and node.value in MODELS):
            yield node.lineno


# The same words, for a key of the ship file, a log's channel, a method of interpolation and a kind of path.
OTHER_MEANINGS = (
    "ship/",
    "trials/lengthening/ship.py",
    "trials/measured.py",
    "trials/sweep/variants.py",
    "formats/logs/",
    "formats/maritime_schema.py",
)


def test_only_the_models_know_a_models_class_or_name():
    assert list(knowledge_of_models("a = isinstance(m, forces.ForceModel)\nb = m.name == 'nomoto2'\nc = m.can('helm')"))
    source = ROOT / "src" / "wheelover"
    for file in source.rglob("*.py"):
        text, place = file.read_text("utf-8"), file.relative_to(source).as_posix()
        if place.startswith(OTHER_MEANINGS):
            assert not re.search(r"[a-z]Model\b(?<!BaseModel)|model\.name", text), place
        elif not place.startswith("models/"):
            assert list(knowledge_of_models(text)) == [], place
    for script in source.rglob("*.js"):
        assert not re.search(r"""["'(|](mmg|nomoto\d?|surge|constant-rate)["'|)]""", script.read_text("utf-8")), script
