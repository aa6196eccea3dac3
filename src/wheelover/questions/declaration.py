"""What a question is: its inputs, how each is read from text, and the function that answers it."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import KW_ONLY, dataclass, replace
from pathlib import Path
from typing import Any, Literal

import wheelover
from wheelover.errors import InputError, suggestion
from wheelover.formats.quantities import parse_word

# Inputs by name, as they were typed. The console sends these, and a saved plan keeps them.
Inputs = Mapping[str, str | bool | list[str]]
Arguments = dict[str, Any]
Kind = Literal["text", "switch", "list", "words", "file", "files"]

_TYPES: dict[str, type] = {"switch": bool, "list": list, "words": list, "files": list}
_TYPE_WORDS = {str: "text", bool: "true or false", list: "a list of texts"}


@dataclass(frozen=True)
class Input:
    """One thing that a user can give.

    `name` is the Python argument that it fills, and its key in the console and the archive. `flag` is the command
    line's option, or "" for a positional argument, or None if only the console has it. `default` is written as it
    would be typed; without one, an input that is left out is not passed on. One that is `needed` has an `example`.

    The flag of a `list` or of `words` may be repeated. The console takes `words` as one text with spaces between
    them, and a `file` or `files` as uploads. An input that is `for_output` changes how the result is shown, and the
    answering function does not get it. The command line refuses a blank value, unless `blank` says what it stands for.
    There, and only there, a value that is not a number goes to the input `or_file`, as a file's name.
    """

    name: str
    flag: str | None
    metavar: str
    parse: Callable[[str, str], Any]
    help: str
    _: KW_ONLY
    kind: Kind = "text"
    needed: bool = False
    example: str = ""
    default: str | bool | None = None
    for_output: bool = False
    blank: str | None = None
    or_file: str | None = None

    def but(self, **changes: Any) -> "Input":
        """The same input, as another question needs it."""
        return replace(self, **changes)

    @property
    def typed_as(self) -> type:
        """The type of its value before that is parsed."""
        return _TYPES.get(self.kind, str)

    def read(self, value: Any) -> Any:
        """The argument for what was typed."""
        if not isinstance(value, self.typed_as):
            raise InputError(f"it is of the wrong kind. Give {_TYPE_WORDS[self.typed_as]}.", self.name)
        if isinstance(value, list):
            return [
                self.parse(each, f"{self.name}[{number}]" if self.kind == "list" else self.name)
                for number, each in enumerate(value)
            ]
        return self.parse(value, self.name) if isinstance(value, str) else value


def switch(name: str, flag: str, words: str, default: bool = False, **more: Any) -> Input:
    """An input that is true or false. Its flag gives the opposite of `default`, unless it is a pair: `--a/--no-a`."""
    return Input(name, flag, "", parse_word, words, kind="switch", default=default, **more)


def file(name: str, flag: str, metavar: str, words: str, kind: Kind = "file", **more: Any) -> Input:
    """An input that is a file's path."""
    return Input(name, flag, metavar, lambda text, _: Path(text), words, kind=kind, **more)


def read_inputs(owner: str, inputs: Sequence[Input], typed: Inputs, **ready: Any) -> Arguments:
    """The arguments for what was typed. Blank text counts as left out. Those in `ready` need no parsing."""
    known = [each.name for each in inputs]
    for name in typed:
        if name not in known:
            raise InputError(f"'{name[:60]}' is not an input of {owner}. {suggestion(name[:60], known)}")
    found = dict(ready)
    for each in inputs:
        value = typed.get(each.name, each.default)
        if isinstance(value, str) and not value.strip() and each.typed_as is str:
            value = each.default
        if value is not None and each.name not in ready:
            found[each.name] = each.read(value)
    for each in inputs:
        if each.needed and each.name not in found:
            raise InputError("it is needed. Fill it in.", each.name)
    return found


@dataclass(frozen=True)
class Question:
    """Something to ask of a ship.

    `answer(ship, **arguments)` gives the result; a text there names a public function, imported when first asked.
    `combine` makes one argument out of several inputs. `columns` is the result's table for `--csv`, if that is not its
    track. With `progress`, the answer takes a callback of that name. Without `console`, it is only a command.
    """

    name: str
    summary: str
    inputs: Sequence[Input]
    answer: str | Callable[..., Any]
    _: KW_ONLY
    combine: Callable[[Arguments], Arguments] = dict
    columns: Callable[[Any], Mapping[str, Any]] | None = None
    progress: bool = False
    console: bool = True

    def arguments(self, typed: Inputs, **ready: Any) -> Arguments:
        """What was typed, parsed and combined. An error's `field` is the name of the input at fault."""
        return self.combine(read_inputs(self.name, self.inputs, typed, **ready))

    def ask(self, ship: "wheelover.Ship", arguments: Arguments, progress: Any = None) -> Any:
        """The result for those arguments."""
        answer = getattr(wheelover, self.answer) if isinstance(self.answer, str) else self.answer
        held_back = {each.name for each in self.inputs if each.for_output}
        passed = {name: value for name, value in arguments.items() if name not in held_back}
        return answer(ship, **passed, **({"progress": progress} if self.progress else {}))


@contextmanager
def blaming(field: str) -> Iterator[None]:
    """Put an error that names no input down to this one."""
    try:
        yield
    except InputError as error:
        raise InputError(error.message, error.field or field) from None
