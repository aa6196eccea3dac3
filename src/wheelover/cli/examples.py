"""The command `examples`."""

from pathlib import Path

from wheelover.cli.commands import JSON, command
from wheelover.errors import InputError
from wheelover.example_files import FOLDER, example_files
from wheelover.files import write_atomic
from wheelover.questions.declaration import file
from wheelover.report.records import to_json
from wheelover.report.text.words import counted


@command(file("folder", "", "[FOLDER]", f"Where to put them. Default: {FOLDER}, as the manual has it."), JSON)
def examples(as_json: bool, folder: Path = Path(FOLDER)) -> None:
    """Copy the manual's example files into a folder. No file is overwritten."""
    written, same, different = [], [], []
    for name, source in example_files().items():
        target, content = folder / name, source.read_bytes()
        try:
            if target.is_file() and target.stat().st_size == len(content) and target.read_bytes() == content:
                same.append(str(target))
            elif target.exists() or target.is_symlink():
                different.append(str(target))
            else:
                target.parent.mkdir(parents=True, exist_ok=True)
                write_atomic(target, content)
                written.append(str(target))
        except OSError as error:
            reason = (error.strerror or str(error)).lower()
            raise InputError(f"Cannot write {target}: {reason}. Name a folder that you can write to.") from None
    warnings = [f"{each} is not as the manual has it, and was left alone." for each in different]
    if as_json:
        print(to_json({"folder": str(folder), "written": written, "kept": same + different, "warnings": warnings}))
    else:
        already = f" {len(same)} {'was' if len(same) == 1 else 'were'} there already." * bool(same)
        print(f"Copied {counted(len(written), 'file')} to {folder}.{already}")
        print(*(f"Warning: {each}\n" for each in warnings), sep="", end="")
