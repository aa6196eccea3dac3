"""The charts and tables that the server keeps under keys, so that a request need neither carry nor name them."""

import threading
from dataclasses import dataclass
from typing import Annotated, Any, Literal

from fastapi import Depends, Request
from pydantic import Field

from wheelover.console.answers import Body, ShipText, Typed
from wheelover.errors import InputError

Kind = Literal["chart", "tide", "currents"]

MOST_CHARTS, MOST_TABLES, MOST_KEPT_BYTES = 8, 16, 500_000_000
# Each kind's name among a question's inputs, and in a message.
INPUTS: dict[Kind, str] = {"chart": "chart", "tide": "tide_table", "currents": "currents"}
WORDS: dict[Kind, str] = {"chart": "chart", "tide": "table of tides", "currents": "table of currents"}


class Keys(Body):
    """The keys of what was loaded through /api/waters."""

    chart_key: Typed | None = Field(default=None, description="From /api/waters/chart.")
    tide_key: Typed | None = Field(default=None, description="From /api/waters/tide.")
    currents_key: Typed | None = Field(default=None, description="From /api/waters/currents.")


class InWaters(Keys):
    """A ship, and those keys."""

    ship: ShipText


@dataclass(frozen=True, eq=False)
class Kept:
    """A `Chart`, a `Tide` or a `CurrentTable`. `about` is what a page is told of it."""

    key: str
    kind: Kind
    value: Any
    size_bytes: int
    about: dict[str, Any]

    @property
    def summary(self) -> dict[str, Any]:
        """Its key, its kind and the rest."""
        return {"key": self.key, "kind": self.kind, **self.about}


class Shelf:
    """Past a limit, what was used longest ago is dropped. The chart that the server was started with never is."""

    def __init__(self, served: Kept | None = None) -> None:
        self.served, self._lock = served, threading.Lock()
        self._kept: dict[str, Kept] = {}

    def listed(self) -> list[Kept]:
        """Everything that was uploaded and is still kept."""
        with self._lock:
            return list(self._kept.values())

    def keep(self, new: Kept) -> Kept:
        """Make room for it. The same files give the same key, and are kept once."""
        if new.size_bytes > MOST_KEPT_BYTES:
            raise InputError(
                f"Once read it takes more than the limit of {MOST_KEPT_BYTES // 1_000_000} MB. "
                "Open a part of it, or use 'wheelover serve --chart PATH'.",
                "files",
            )
        with self._lock:
            self._kept[new.key] = found = self._kept.pop(new.key, new)
            alike = [each for each in self._kept.values() if (each.kind == "chart") == (new.kind == "chart")]
            if len(alike) > (MOST_CHARTS if new.kind == "chart" else MOST_TABLES):
                del self._kept[alike[0].key]
            while sum(each.size_bytes for each in self._kept.values()) > MOST_KEPT_BYTES:
                del self._kept[next(iter(self._kept))]
            return found

    def find(self, kind: Kind, key: str) -> Kept:
        """What has that key, which becomes the last to be dropped."""
        if self.served and (kind, key) == (self.served.kind, self.served.key):
            return self.served
        with self._lock:
            if key not in self._kept or self._kept[key].kind != kind:
                raise InputError(f"The server no longer keeps this {WORDS[kind]}. Open it again.", f"{kind}_key")
            self._kept[key] = found = self._kept.pop(key)
            return found

    def lent(self, body: Keys) -> dict[str, Any]:
        """What a request's keys stand for, by the names of a question's inputs."""
        return {INPUTS[kind]: self.find(kind, key).value for kind in INPUTS if (key := getattr(body, f"{kind}_key"))}


def refuse_keys(body: Keys, why: str) -> None:
    """Refuse a request that has any key, where none can be used."""
    if kind := next((each for each in INPUTS if getattr(body, f"{each}_key")), None):
        raise InputError(why, f"{kind}_key")


async def _shelf(request: Request) -> Shelf:
    shelf: Shelf = request.app.state.shelf
    return shelf


Shelved = Annotated[Shelf, Depends(_shelf)]
