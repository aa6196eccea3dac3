"""The archive: a folder of saved plans, one file each."""

import hashlib
import os
import re
import secrets
from pathlib import Path
from typing import Any

from wheelover.errors import InputError
from wheelover.files import PathLike, read_bytes
from wheelover.formats.plans.files import without_files
from wheelover.formats.plans.saved_plan import MAX_PLAN_BYTES, SavedPlan, parse_plan, saved_plan
from wheelover.home import MAX_COPIED_BYTES, contents, fault_of, home_folder, printable, write_in
from wheelover.questions.declaration import Inputs
from wheelover.questions.tasks import task_named
from wheelover.ship.reading import parse_ship

MAX_PLANS = 10_000


def _id_of(file: Path) -> str:
    """The archive's own files are named for their ids. One that was copied in may be called anything."""
    if re.fullmatch("[0-9a-f]{12}", file.stem):
        return file.stem
    return hashlib.sha256(os.fsencode(file.name)).hexdigest()[:12]


def _read(file: Path) -> SavedPlan:
    return parse_plan(read_bytes(file, MAX_PLAN_BYTES), file.name)


def summary(plan_id: str, plan: SavedPlan) -> dict[str, Any]:
    """A sound plan's row in the list."""
    shown = plan.model_dump(include={"name", "saved_at", "task", "ship_name"})
    return {"id": plan_id, "state": "ok", **shown, "feasible": plan.result.feasible, "reason": None}


def _entry(plan_id: str, file: Path) -> dict[str, Any]:
    try:
        return summary(plan_id, _read(file))
    except InputError as error:
        unknown = dict.fromkeys(("saved_at", "task", "ship_name", "feasible"))
        return {"id": plan_id, "name": printable(file.name), **unknown, **fault_of(error)}


class Archive:
    """The plans in `folder`: by default `plans` in WHEELOVER_HOME, or else in the user's data folder.

    An id is only ever looked up among the files that are there. It never becomes a path.
    """

    def __init__(self, folder: PathLike | None = None) -> None:
        self.folder = home_folder() / "plans" if folder is None else Path(folder)

    def _files(self) -> dict[str, Path]:
        return {_id_of(file): file for file in contents(self.folder) if file.suffix == ".json"}

    def _file(self, plan_id: str) -> Path:
        if (file := self._files().get(plan_id)) is None:
            raise InputError(f"There is no saved plan {plan_id[:60]!r}. Choose one from the list of plans.")
        return file

    def _add(self, plan: SavedPlan) -> str:
        if len(self._files()) >= MAX_PLANS:
            raise InputError(f"The archive is at its limit of {MAX_PLANS} plans. Export and delete some.")
        text, plan_id = plan.text(), secrets.token_hex(6)
        if len(text) > MAX_PLAN_BYTES:
            raise InputError(f"The plan is larger than the limit of {MAX_PLAN_BYTES / 1e6:g} MB. Keep fewer targets.")
        write_in(self.folder, f"{plan_id}.json", text)
        return plan_id

    def save(self, name: str, ship: str, task: str, inputs: Inputs, plan: Any = None) -> str:
        """Keep a task, and return its new id.

        Args:
            name: What to call the plan.
            ship: The text of her file, not its name or path.
            task: "turn", "avoid" or "stop".
            inputs: The task's inputs, as they were typed.
            plan: The result, if it is already worked out. By default the task is planned now.
        """
        return self._add(saved_plan(name, ship, task, inputs, plan))

    def entries(self) -> list[dict[str, Any]]:
        """Every file, newest first. Its `state` is "ok", or else "damaged" or "newer" with the `reason`."""
        found = [_entry(*each) for each in self._files().items()]
        return sorted(found, key=lambda entry: (entry["saved_at"] or "", entry["name"]), reverse=True)

    def find(self, wanted: str) -> str:
        """The id of the one plan whose id or name is `wanted`. A name's case does not matter."""
        if wanted in self._files():
            return wanted
        ids = [each["id"] for each in self.entries() if each["name"].casefold() == " ".join(wanted.casefold().split())]
        if len(ids) > 1:
            raise InputError(f"{len(ids)} plans are named {wanted!r}. Give an id: {', '.join(ids[:10])}.")
        return ids[0] if ids else _id_of(self._file(wanted))

    def open(self, plan_id: str) -> SavedPlan:
        """The plan with this id, as it was saved."""
        return _read(self._file(plan_id))

    def rename(self, plan_id: str, name: str) -> None:
        """Change a plan's name, and nothing else."""
        write_in(self.folder, self._file(plan_id).name, self.open(plan_id).renamed(name).text())

    def export(self, plan_id: str) -> bytes:
        """Its file as it stands, even a damaged or newer one, so that it can be mended or taken elsewhere."""
        return read_bytes(self._file(plan_id), MAX_COPIED_BYTES)

    def take_in(self, data: bytes, origin: str = "The file") -> str:
        """Import an exported file's bytes, replacing nothing, and return the new id. `origin` names it in errors."""
        plan = parse_plan(data, origin)
        try:
            parse_ship(plan.ship, "its ship")
            task_named(plan.task).arguments(without_files(plan.inputs))
        except InputError as error:
            raise InputError(f"{origin} is damaged: {error}") from None
        return self._add(plan)

    def delete(self, plan_id: str) -> None:
        """Remove a plan for good."""
        file = self._file(plan_id)
        try:
            file.unlink(missing_ok=True)
        except OSError as error:
            raise InputError(f"Cannot delete {file}: {str(error.strerror).lower()}. Check its permissions.") from None
