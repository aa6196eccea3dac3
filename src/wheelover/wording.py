"""Names and lists as a message gives them."""

from collections.abc import Iterable


def first_few(things: Iterable[object], most: int) -> str:
    """A list with commas. Past `most` of them, the rest are counted, so that none seems to be all."""
    words = list(map(str, things))
    listed = ", ".join(words[:most])
    return f"{listed} and {len(words) - most:,} more" if len(words) > most else listed


def printable(text: str) -> str:
    """The text on one line, with a space for anything that would break it or drive a terminal."""
    return " ".join("".join(letter if letter.isprintable() else " " for letter in text).split())


def time_of_day(t_s: float) -> str:
    """Seconds from any midnight, as a clock shows them: 09:30:00."""
    minutes, seconds = divmod(int(t_s // 1), 60)
    return f"{minutes // 60 % 24:02d}:{minutes % 60:02d}:{seconds:02d}"
