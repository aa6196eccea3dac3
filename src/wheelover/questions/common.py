"""The inputs that several questions share."""

import wheelover
from wheelover.errors import InputError
from wheelover.formats import quantities as parse
from wheelover.formats.quantities import parse_angle, parse_distance, parse_speed, parse_time, parse_whole, parse_word
from wheelover.questions.declaration import Arguments, Input, switch


def lacks_unit(text: str) -> bool:
    """Whether a distance is a bare number. Only 0 may be."""
    return text.strip() != "0" and parse.is_quantity(text) and text.strip()[-1].isdigit()


def parse_metres(text: str, field: str) -> float:
    """A distance that nobody gives in miles, such as a depth."""
    if lacks_unit(text):
        raise InputError(f"'{text.strip()[:40]}' has no unit. Write it like {text.strip()[:40]}m.", field)
    return parse_distance(text, field)


SPEED = Input("speed_kn", "--speed", "KN", parse_speed, "Speed through the water.", needed=True, example="12")
TRIAL_SPEED = SPEED.but(help="The approach speed. Default: her fastest telegraph order's.", needed=False)
RUDDER = Input(
    "rudder_deg",
    "--rudder",
    "DEG",
    parse_angle,
    "The helm to use. Default: her standard helm, eased for small alterations.",
)
RUDDER_RATE = Input(
    "rudder_rate_deg_s",
    "--rudder-rate",
    "DEG_S",
    parse.parse_rate,
    "How fast the rudder moves. Default on linear models: at once.",
)
SPEED_LOSS = switch("speed_loss", "--no-speed-loss", "Plan as if turning cost no speed.", default=True)
LAW = Input("law", "--law", "NAME", parse_word, "Astern law: constant, tapered or delayed. Default: the ship file's.")
MODEL = Input(
    "model", "--model", "NAME", parse_word, "The motion model. Default: the best that the ship file supports."
)
SHEET = Input(
    "sheet",
    "--sheet",
    "NAME",
    parse_word,
    "A spreadsheet's sheet, or its number. Default: the fullest that fits.",
    blank="",
)
CONDITION = Input("condition", "--condition", "NAME", parse_word, "The loading. Default: the ship file's first.")

CURRENT = Input(
    "current", "--current", "SET/DRIFT", parse.parse_current, "Where the current flows to, and its knots: 120/1.5."
)
WIND = Input("wind", "--wind", "FROM/SPEED", parse.parse_wind, "Where the true wind comes from, and its knots: 270/25.")
WAVES = Input("waves", "--waves", "FROM/HEIGHT[/PERIOD]", parse.parse_waves, "The sea: 270/2.5m, or 270/2.5m/8.")
DEPTH = Input("depth_m", "--depth", "DIST", parse_metres, "The depth of water: 25m. Default: deep.")
WEATHER = (CURRENT, WIND, DEPTH)

CORRIDOR = switch(
    "corridor", "--corridor/--no-corridor", "Add the range within which the result lies 19 times in 20.", default=True
)
CURRENT_DOUBT = Input(
    "current_doubt_kn",
    "--current-doubt",
    "KN",
    parse_speed,
    "By how much the current may be out, for the corridor.",
    default="0",
)
WIND_DOUBT = Input("wind_doubt_kn", "--wind-doubt", "KN", parse_speed, "By how much the wind may be out.", default="0")
ORDER_DOUBT = Input(
    "order_doubt_s", "--order-doubt", "S", parse_time, "By how much the order may be early or late.", default="0"
)
DOUBTS = (CURRENT_DOUBT, WIND_DOUBT, ORDER_DOUBT)
DRAWS = (
    Input("members", "--members", "N", parse_whole, "How many ships make the corridor. Default: 200.", default="200"),
    Input("seed", "--seed", "N", parse_whole, "The seed of their draws. Default: 0.", default="0"),
)


OPEN_LOOP = switch("open_loop", "--open-loop", "Give the corridor of orders given blindly, not the conned one.")


def with_doubt(given: Arguments) -> Arguments:
    """The corridor's inputs as the one argument `corridor`: a `Doubt`, or None."""
    sizes = {
        each.name.replace("_doubt", ""): given.pop(each.name)
        for each in (*DOUBTS, *DRAWS, OPEN_LOOP)
        if each.name in given
    }
    return given | {"corridor": wheelover.Doubt(**sizes) if given.get("corridor") else None}
