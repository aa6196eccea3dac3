"""Which legacy code page some bytes are in, by how likely their words are in each.

Detectors that look for running prose fail on what our files hold: a few place names among figures. So each reading is
scored as a log-probability, letter by letter, and one that does not stand well clear of the rest is not trusted.
"""

import math
import re
import unicodedata
from collections.abc import Callable, Iterator
from functools import partial
from itertools import islice
from typing import NamedTuple

# In natural logarithms: by how much the likeliest reading must lead, and what no real text falls below for each byte.
_LEAD, _LEAST_FOR_A_BYTE = 3.0, -6.3
_ASCII, _UNLIKELY, _IMPOSSIBLE = math.log(1 / 20), math.log(1e-3), math.log(1e-7)
_MOST_WORDS = 300
_WORD = re.compile(rb"(?:[A-Za-z]{1,12}+|\d)?+[\x80-\xff][\x40-\x7e\x80-\xff]*+")
# Signs that are usual in our files, and then those that are not.
_SIGNS, _RARE_SIGNS = "°º’‘“”–—´\xa0×±²³µ№", "·…½¼¾«»•€£©®§¿¡‰™÷¹ª"
# Each alphabet's letters, the commonest first.
_CYRILLIC = "оаеинрствлкмдпуіяыьгзбчйхжшюцщэфєїъёґ"
_GREEK = "αοιτενσςρκπμυάίλόηέήωγδύχθφώβξζψϊϋΐ"
_WESTERN = "éöäåøüáíóæãçñèúêàßâôõîëïùûòìðþýœšžÿ"
_TURKISH = "ıüşçğöİâ"
_HEBREW = "יוהמלארתבשנעדקחפסכםגטצןזךףץ"
_ARABIC = "اليمونرتبةدعسهفقكحجأصطشخىإزضغثذظئءآؤ"
_CENTRAL = "áéíłóěčšęąžřýśżăńćöüşţőůúźâîäňďťľűđôĺŕ"


def _ranked(letter: str, alphabet: str) -> float | None:
    rank = max(alphabet.find(letter.lower()), alphabet.find(letter))
    return None if rank < 0 else math.log(0.1) - rank / 10


def _alphabetic(alphabet: str, among_latin: bool, word: str, _: str) -> float:
    """Accents stand alone among ASCII letters, and other alphabets stand apart from them."""
    total = 0.0
    for before, letter in zip(f" {word}", word, strict=False):
        chance = _ASCII if letter.isascii() else _ranked(letter, alphabet)
        if chance is None:
            chance = math.log(0.03) if letter in _SIGNS else _UNLIKELY if letter in _RARE_SIGNS else _IMPOSSIBLE
            chance += math.log(0.02) * (before.isalpha() and letter not in "°º’\xa0²³")
        total += math.log(0.9) if before.isdigit() and letter in "°º" else chance
        if before.isalpha() and letter.isalpha() and not {before, letter} & set(_SIGNS):
            accents = (not before.isascii()) + (not letter.isascii())
            total += math.log(0.1) * (accents == 2) if among_latin else _UNLIKELY * (accents == 1)
            total += _UNLIKELY * (accents > 0 and before.islower() and letter.isupper())
        elif not (before.isascii() or letter.isascii()):
            total += math.log(0.05)
    letters = "".join(letter for letter in word if letter.isalpha() and not letter.isascii())
    if not among_latin and len(letters) > 2 and letters.lower() != letters.upper():
        total += math.log(0.3 if letters.isupper() else 1 if letters[1:].islower() else 0.01)
    return total


def _hangul(letter: str) -> float:
    """A syllable, from how common its first consonant, its vowel and its last consonant are."""
    first, rest = divmod(ord(letter) - 0xAC00, 588)
    vowel, last = divmod(rest, 28)
    chance = 0.008 if first in (1, 4, 8, 10, 13) else 0.025 if first in (14, 15, 16, 17) else 0.086
    chance *= 0.125 if vowel in (0, 4, 8, 13, 18, 20) else 0.04 if vowel in (1, 5, 6, 9) else 0.008
    return math.log(chance * (0.5 if not last else 0.068 if last in (1, 4, 8, 16, 17, 19, 21) else 0.001))


def _ideographic(common: range, count: int, word: str, page: str) -> float:
    """Each standard keeps its `count` common characters together, at the codes `common`."""
    total, japanese = 0.0, page in ("cp932", "euc_jp")
    for before, letter in zip(f" {word}", word, strict=False):
        coded = letter.encode(page, "replace")
        if letter.isascii():
            total += _ASCII
        elif "가" <= letter <= "힣":
            total += _hangul(letter) + _UNLIKELY * (min(coded) < 0xA1)
        elif "ぁ" <= letter <= "ー" and japanese:
            total += math.log(1 / 300)
        elif "一" <= letter <= "鿿":
            usual = int.from_bytes(coded) in common and (page in ("cp932", "cp950") or min(coded) > 0xA0)
            total += math.log(1 / count if usual else 1e-6)
        elif letter in "°′″，。、（）：　・" or unicodedata.normalize("NFKC", letter).isascii():
            total += math.log(1e-3)
        else:
            total += math.log(1e-3) if "ｦ" <= letter <= "ﾟ" else _IMPOSSIBLE * len(coded)
        total += math.log(0.02) * (before.isalpha() and letter.isalpha() and before.isascii() != letter.isascii())
    return total


class _Page(NamedTuple):
    words: str
    prior: float
    score: Callable[[str, str], float]


_cyrillic = partial(_alphabetic, _CYRILLIC, False)
PAGES = {
    "cp1252": _Page("Western", 0.0, partial(_alphabetic, _WESTERN, True)),
    "cp1250": _Page("Central European", -3.0, partial(_alphabetic, _CENTRAL, True)),
    "cp1254": _Page("Turkish", -3.0, partial(_alphabetic, _TURKISH, True)),
    "cp850": _Page("DOS Western", -3.0, partial(_alphabetic, _WESTERN, True)),
    "mac_roman": _Page("Macintosh Western", -3.5, partial(_alphabetic, _WESTERN, True)),
    "cp1251": _Page("Windows Cyrillic", -0.5, _cyrillic),
    "koi8_u": _Page("KOI8 Cyrillic", -4.0, _cyrillic),
    "cp866": _Page("DOS Cyrillic", -3.0, _cyrillic),
    "cp1253": _Page("Greek", -2.5, partial(_alphabetic, _GREEK, False)),
    "cp1255": _Page("Hebrew", -4.0, partial(_alphabetic, _HEBREW, False)),
    "cp1256": _Page("Arabic", -4.0, partial(_alphabetic, _ARABIC, False)),
    "cp932": _Page("Shift JIS", -1.0, partial(_ideographic, range(0x889F, 0x9873), 3000)),
    "euc_jp": _Page("EUC-JP", -2.5, partial(_ideographic, range(0xB0A1, 0xCFD4), 3000)),
    "gbk": _Page("GBK Chinese", -1.0, partial(_ideographic, range(0xB0A1, 0xD7FA), 3000)),
    "cp950": _Page("Big5 Chinese", -1.0, partial(_ideographic, range(0xA440, 0xC67F), 3000)),
    "cp949": _Page("Korean", -1.0, partial(_ideographic, range(0), 1)),
}
_LATIN = ("cp1252", "cp1250", "cp1254", "cp850", "mac_roman")
# A doubtful accent is no reason to refuse a file, and nor is a Cyrillic word that a rarer alphabet could also spell.
_OUTRANKS: dict[str, tuple[str, ...]] = dict.fromkeys(_LATIN, _LATIN)
_OUTRANKS["cp1251"] = ("koi8_u", "cp866", "cp1253", "cp1255", "cp1256")


class Guess(NamedTuple):
    """A code page, and the first word as it has it."""

    page: str
    word: str


def _words(data: bytes) -> Iterator[bytes]:
    seen = set()
    for line in data.splitlines():
        for word in () if line.isascii() else _WORD.findall(line):
            if word[:60] not in seen:
                seen.add(word[:60])
                yield word


def likely_pages(data: bytes) -> list[Guess]:
    """The one code page that those bytes are in; or the several that they could be in; or none."""
    high = re.search(rb"[\x80-\xff]", data)
    start = max(high.start() - 12, 0) if high else 0
    sample = data[start : start + 1_000_000]
    words = list(islice(_words(sample.rpartition(b"\n")[0] if len(sample) == 1_000_000 else sample), _MOST_WORDS))
    scores: dict[tuple[str, ...], tuple[float, str]] = {}
    for name, page in PAGES.items():
        try:
            read = tuple(word.decode(name)[:200] for word in words)
        except UnicodeDecodeError:
            continue
        found = page.prior + sum(page.score(word, name) for word in read), name
        scores[read] = max(found, scores.get(read, found))
    ranked = sorted(scores, key=scores.__getitem__, reverse=True)
    if not ranked or scores[ranked[0]][0] < _LEAST_FOR_A_BYTE * sum(len(each[:200]) for each in words) + _IMPOSSIBLE:
        return []
    best, name = scores[ranked[0]]
    rivals = [read for read in ranked if scores[read][0] > best - _LEAD]
    rivals = [rivals[0], *(read for read in rivals[1:] if scores[read][1] not in _OUTRANKS.get(name, ()))]
    at = next((at for at, each in enumerate(zip(*rivals, strict=True)) if len(set(each)) > 1), 0)
    return [Guess(scores[read][1], read[at] if read else "") for read in rivals]
