"""How a request asks for a result's picture: as one PNG, or as plots that a page draws."""

from typing import Any, Literal

from pydantic import Field

from wheelover.console.answers import Body, answer_of

Draw = Literal["picture", "plots"]


class Drawn(Body):
    """The choice of picture."""

    draw: Draw = Field(default="picture", description="`plots` gives each plot's data in place of the PNG, sooner.")


def illustrated(result: Any, draw: Draw) -> dict[str, Any]:
    """A result as an `Answer`, with its `picture` or with its `plots`."""
    if draw == "picture":
        return answer_of(result, picture=True)
    from wheelover.console.plots import plots_of

    return answer_of(result) | {"plots": plots_of(result)}
