"""The files that the manual's commands read."""

from pathlib import Path

FOLDER = "examples"


def example_files() -> dict[str, Path]:
    """Each by its name within their folder. A wheel holds that folder in the package, and a clone at its top."""
    package = Path(__file__).parent
    folder = package / FOLDER if (package / FOLDER).is_dir() else package.parents[1] / FOLDER
    return {each.relative_to(folder).as_posix(): each for each in sorted(folder.rglob("*")) if each.is_file()}


def is_uncopied_example(path: str) -> bool:
    """Whether a path names an example as the manual does, in a folder that does not have it."""
    top, _, name = Path(path).as_posix().partition("/")
    return top == FOLDER and name in example_files() and not Path(path).exists()
