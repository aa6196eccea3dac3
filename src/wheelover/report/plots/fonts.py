"""Names in any script: the machine's own fonts stand in for the letters that Matplotlib's lacks."""

import logging
from functools import cache, lru_cache

from matplotlib import font_manager
from matplotlib.figure import Figure
from matplotlib.ft2font import FT2Font
from matplotlib.text import Text

from wheelover.notices import warn

_OWN = "DejaVu Sans"
_FACES = {"bold": False, "italic": False, "sans": True}


@lru_cache(8)
def _letters(path: str) -> frozenset[int]:
    try:
        font = FT2Font(path)
        # A font of coloured bitmaps cannot be drawn at any size.
        return frozenset(font.get_charmap() if font.scalable and "emoji" not in path.casefold() else ())
    except (OSError, RuntimeError):
        return frozenset()


@cache
def _machine_fonts() -> list[str]:
    """Plain faces first. Matplotlib's own list leaves out whatever was installed since it was made."""
    paths = sorted(font_manager.findSystemFonts())
    return sorted(paths, key=lambda path: [(word in path.casefold()) != wanted for word, wanted in _FACES.items()])


@cache
def _family(path: str) -> str:
    font_manager.fontManager.addfont(path)
    return str(FT2Font(path).family_name)


def _not_of_weight(record: logging.LogRecord) -> bool:
    return "font weight" not in str(record.msg)


def find_fonts(figure: Figure) -> None:
    """Give each text the fonts for its letters, and warn of any letter that no font has."""
    own = _letters(font_manager.findfont(_OWN))
    texts = [each for each in figure.findobj(Text) if not each.get_text().isascii()]
    lacking = {ord(letter) for each in texts for letter in each.get_text() if letter.isprintable()} - own
    families = []
    for path in _machine_fonts() if lacking else ():
        if lacking and lacking & (held := _letters(path)):
            lacking -= held
            families.append(_family(path))
    if families:
        # A stand-in often has no bold face, and its plain one does as well.
        logging.getLogger(font_manager.__name__).addFilter(_not_of_weight)
    for text in texts if families else ():
        text.set_fontfamily([*text.get_fontfamily(), *families])
    if lacking:
        letters = "".join(map(chr, sorted(lacking)[:12]))
        warn(f"No font on this machine has {letters!r}, which print as boxes. Install one, such as Noto Sans.")
