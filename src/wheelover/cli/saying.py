"""The short answers of the commands that look after the user's plans and ships."""

from typing import Any

from wheelover.cli.emit import json_with_notices, notices


def say(as_json: bool, *lines: object, **record: Any) -> None:
    """Print those lines, or else the record, with what was noticed on the way."""
    print(json_with_notices(record) if as_json else "\n".join(map(str, [*lines, *notices()])))


def to_the_minute(time: str | None) -> str:
    """When something was kept, for a table."""
    return (time or "")[:16].replace("T", " ")
