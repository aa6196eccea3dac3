"""JSON from a user's file, with errors that name the place and the cure."""

import json
from typing import Any

from wheelover.errors import InputError


def parse_json(text: str, source: str) -> Any:
    """The document. `source` names it in errors."""
    try:
        return json.loads(text)
    except json.JSONDecodeError as error:
        if error.pos >= len(text.rstrip()) or error.msg.startswith("Unterminated"):
            raise InputError(f"{source} is truncated, and so is not valid JSON. Save or copy it again.") from None
        raise InputError(
            f"{source}, line {error.lineno}, column {error.colno} is not valid JSON: {error.msg.lower()}. Correct it."
        ) from None
    except (ValueError, RecursionError):
        raise InputError(f"{source} is nested too deeply, or has too long a number. Export it again.") from None
