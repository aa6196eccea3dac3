"""The wheelhouse poster, the pilot card and the manoeuvring booklet as PDF."""

from collections.abc import Iterable
from pathlib import Path

from wheelover.errors import InputError, check_choice
from wheelover.files import PathLike, write_atomic
from wheelover.trials.poster.figures import Poster

PARTS = ("poster", "card", "booklet")


def check_parts(parts: Iterable[str]) -> list[str]:
    """The parts named, each once. They may be given as one text with commas."""
    names = parts.split(",") if isinstance(parts, str) else parts
    chosen = list(dict.fromkeys(check_choice("parts", each, PARTS) for each in names if str(each).strip()))
    if not chosen:
        raise InputError(f"names nothing to print. Choose from: {', '.join(PARTS)}.", "parts")
    return chosen


def check_pdf_name(path: PathLike) -> None:
    """Refuse a name that would hide that the file is a PDF, or write over a file of another kind."""
    if Path(path).suffix.lower() != ".pdf":
        raise InputError(f"cannot write a PDF to {path}. End the name with .pdf.", "out")


def poster_pdf(poster: Poster, parts: Iterable[str] = PARTS) -> bytes:
    """Those parts, in that order, as one PDF: the poster on A3, and the others on A4."""
    from wheelover.report.plots.drawing import house_style, pdf_bytes
    from wheelover.report.poster.pages import sheets

    about = {"Title": f"{poster.ship}: manoeuvring information", "Creator": "Wheelover", "CreationDate": None}
    with house_style():
        return pdf_bytes((sheet.figure for sheet in sheets(poster, check_parts(parts))), about)


def write_poster(poster: Poster, path: PathLike, parts: Iterable[str] = PARTS) -> None:
    """Write the wheelhouse poster, the pilot card and the manoeuvring booklet as one PDF.

    Args:
        poster: The figures, from `make_poster`.
        path: The file to write. Its name must end in .pdf.
        parts: Which to print, in order, from "poster" (A3), "card" and "booklet" (both A4).

    Method:
        The contents follow IMO Resolution A.601(15). Each figure is marked as from a trial or as estimated.
    """
    check_pdf_name(path)
    write_atomic(path, poster_pdf(poster, parts))
