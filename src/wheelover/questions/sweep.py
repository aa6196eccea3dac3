"""`sweep`: the trials over many variants of a ship."""

from typing import Any

import wheelover
from wheelover.errors import InputError
from wheelover.formats import quantities
from wheelover.formats.quantities import parse_names, parse_whole, parse_word
from wheelover.questions import common
from wheelover.questions.declaration import Input, Question, file

_NOTHING = ("none", "calm", "deep")


def _parse_depth(text: str, field: str) -> float:
    """The name says metres, so here a distance may be bare."""
    return (quantities.parse_distance if text[-1:].isalpha() else quantities.parse_number)(text, field)


_PARSERS = {each.name: each.parse for each in (common.SPEED, common.RUDDER, common.CURRENT, common.WIND, common.WAVES)}
_PARSERS["depth_m"] = _parse_depth


def _values(name: str, text: str) -> Any:
    words = parse_names(text, name)
    if name == "condition":
        return words
    parse = _PARSERS.get(name, quantities.parse_number)
    if ":" not in text:
        optional = name in ("depth_m", "wind", "waves", "current")
        return [None if optional and each.casefold() in _NOTHING else parse(each, name) for each in words]
    parts = [each.strip() for each in text.split(":")]
    if len(parts) > 3 or len(words) > 1:
        raise InputError(f"{text[:60]!r} is not LOW:HIGH:COUNT. Write it like 80:140:7, with decimal points.", name)
    count: Any = quantities.parse_number(parts[2], name) if parts[2:] else None
    return wheelover.Between(parse(parts[0], name), parse(parts[1], name), count)


def parse_vary(texts: list[str]) -> dict[str, Any]:
    """Each NAME=A,B,C or NAME=LOW:HIGH[:COUNT], as `sweep` takes it."""
    from wheelover.ship.particulars import particular_name
    from wheelover.trials.sweep.cases import SETTINGS

    vary = {}
    for text in texts:
        spelt, _, values = text.partition("=")
        if not values.strip():
            raise InputError(f"{text[:60]!r} is not NAME=VALUES. Write it like rudder.area_m2=80:140:7.", "vary")
        try:
            name = particular_name(spelt, SETTINGS)
            if name in vary:
                raise InputError(f"{name} is given twice. List its values together.")
            vary[name] = _values(name, values)
        except InputError as error:
            raise InputError(f"in {error.field}, {error.message}" if error.field else error.message, "vary") from None
    return vary


SWEEP = Question(
    "sweep",
    "Run the trials over a grid or a sample of particulars, loadings and weather, into one table.",
    [
        Input(
            "vary",
            "--vary",
            "NAME=VALUES",
            parse_word,
            "A particular, or condition, speed_kn, depth_m, wind, waves, current or rudder_deg, with a list A,B,C or a "
            "range LOW:HIGH:COUNT. Repeat for more.",
            kind="list",
            needed=True,
            example="speed_kn=10,12,14",
        ),
        file("out", "--out", "FILE", "The table to write, as CSV.", needed=True, example="sweep.csv"),
        Input(
            "sample", "--sample", "N", parse_whole, "Draw this many cases instead of the grid. A range may be LOW:HIGH."
        ),
        Input("seed", "--seed", "N", parse_whole, "The sample's seed. Default: 0."),
        Input(
            "only", "--only", "NAMES", parse_names, "The trials, such as turning,stopping. Default: those of the IMO."
        ),
        common.TRIAL_SPEED,
        Input("workers", "--workers", "N", parse_whole, "How many threads. Default: one a core, up to 4."),
        Input(
            "scheduler", "--scheduler", "ADDRESS", parse_word, "Run on this Dask scheduler's workers: tcp://HOST:8786."
        ),
        common.MODEL,
        common.CONDITION,
    ],
    "sweep",
    combine=lambda given: given | {"vary": parse_vary(given["vary"])},
    progress=True,
    console=False,
)
