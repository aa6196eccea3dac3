"""The bundled models: their names, and which of them a ship's file supports."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import lru_cache
from statistics import median

from wheelover.cancelling import cancelled_by
from wheelover.errors import InputError
from wheelover.models.abilities import MEANINGS, Ability
from wheelover.models.family import Family, Options
from wheelover.models.forces.hull_laws import LAWS
from wheelover.models.forces.model import ForceModel
from wheelover.models.forces.particulars import needed_fields
from wheelover.models.nomoto.model import LAGS, LinearModel
from wheelover.models.plant.model import PlantModel
from wheelover.models.polynomial.model import PolynomialModel
from wheelover.models.response.model import ResponseModel
from wheelover.models.surge.model import SurgeModel
from wheelover.ship.fitted import FitRecord
from wheelover.ship.schema import Loading

# Of two models that rest on as much, the earlier is preferred.
FAMILIES: dict[str, type[Family]] = {
    **dict.fromkeys(("mmg", *LAWS), ForceModel),
    "response": ResponseModel,
    **dict.fromkeys(reversed(LAGS), LinearModel),
    "surge": SurgeModel,
}
MODELS = tuple(FAMILIES)
# One of each kind, to lay side by side: the hull laws differ from `mmg` too little to be worth drawing.
MAIN_MODELS = tuple(name for name in reversed(MODELS) if name not in LAWS)


@dataclass(frozen=True)
class Entry:
    """One bundled model of one loading, which may not be supported yet: a fit starts from such a one."""

    name: str
    loading: Loading

    @property
    def family(self) -> type[Family]:
        """Its class. A whole-ship set in the file takes the place of the hull law of the same name."""
        if self.name == PolynomialModel.name and self.loading.condition.abkowitz:
            return PolynomialModel
        return FAMILIES[self.name]

    def can(self, *abilities: str) -> bool:
        """Whether it has all those abilities."""
        family = self.family
        batched = self.name == "mmg" and not self.loading.ship.plant
        return all(
            each in family.abilities or each in family.offers or (each == Ability.BATCH and batched)
            for each in abilities
        )

    def need(self, abilities: Iterable[Ability], field: str = "model") -> None:
        """Refuse a question that takes an ability which it lacks."""
        if missing := [each for each in abilities if not self.can(each)]:
            raise lacking(self.loading, self.name, missing, field)

    @property
    def record(self) -> FitRecord | None:
        """What it was fitted on."""
        return self.family.record_of(self.loading, self.name)

    @property
    def record_path(self) -> tuple[str, ...]:
        """Where the ship file keeps that record."""
        return self.family.record_path(self.loading, self.name)

    @property
    def uses_trial_figures(self) -> bool:
        """Whether a fit holds it to the ship file's trial figures, as well as to logs."""
        return self.family.uses_trial_figures

    @property
    def lags(self) -> int:
        """How many lags its turning rows have, if it is fitted by rows."""
        return LAGS[self.name]

    def unfitted(self, gear_deg_s: float | None) -> Family:
        """The model that a fit of its parameters starts from."""
        if self.family is ForceModel:
            return self._corrected(self._unmatched(), fitting=True)
        return self.family.unfitted(self.loading, self.name, gear_deg_s)

    def _unmatched(self) -> Family:
        return self.build(Options(match_figures=False), keep=False)

    def _corrected(self, model: Family, fitting: bool = False) -> Family:
        """A force model as her file's figures correct it. A fit starts from those corrections alone."""
        loading, ship = self.loading, self.loading.ship
        figured = any(each.has_figures for each in ship.conditions.values())
        if not figured and (fitting or not (_better(loading, "steering") or _better(loading, "stopping"))):
            return model
        from wheelover.models.matching.corrections import corrections_for

        if fitting:
            bare = {name: each.model_copy(update={"calibration": {}}) for name, each in ship.conditions.items()}
            loading = ship.model_copy(update={"calibration": {}, "conditions": bare}).loading(loading.name)
        found = corrections_for(loading, self.name, lambda each: Entry(self.name, each)._unmatched(), _better)
        assert isinstance(model, ForceModel)
        return model.centred_on(found) if fitting else model.corrected(found)

    def _kind(self, options: Options) -> type[Family]:
        driven = self.family is ForceModel and self.loading.ship.plant and not options.simplified
        return PlantModel if driven else self.family

    def build(self, options: Options, keep: bool = True) -> Family:
        """The model. It is kept unless that is of no use, and with it what planners have worked out for it."""
        if options.simplified and self.family is not ForceModel:
            raise InputError(f"{self.name} has no simplified form. Choose mmg or a hull law.", "simplified")
        if options.law is not None and self.family is not SurgeModel:
            raise InputError(f"an astern law is for surge, not {self.name}. Leave out one of the two.", "model")
        if keep and self.family.unchanging:
            return _kept(_Same(self.loading), self.name, options)
        model = self._kind(options).build(self.loading, self.name, options)
        model.set_options(options)
        return self._corrected(model) if self.family is ForceModel and options.match_figures else model


def _better(loading: Loading, group: str) -> Family | None:
    """Her best model for steering or for stopping, if it rests on her own measurements and is no force model."""
    best = supported(loading, Ability.HELM if group == "steering" else Ability.ENGINE)[:1]
    return best[0].build(Options()) if best and not best[0].uses_trial_figures else None


class _Same:
    """A loading as a cache key. A ship cannot change, so being the same object is enough."""

    def __init__(self, loading: Loading) -> None:
        self.loading, self._key = loading, (id(loading.ship), loading.name, id(loading.condition))

    def __hash__(self) -> int:
        return hash(self._key)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, _Same) and other._key == self._key


@lru_cache(maxsize=32)
def _kept(same: _Same, name: str, options: Options) -> Family:
    # The request that takes the place of a cancelled one will want her too.
    with cancelled_by(None):
        return Entry(name, same.loading).build(options, keep=False)


def supported(loading: Loading, *abilities: str) -> list[Entry]:
    """The models that the ship file supports and that have those abilities, the best founded first."""
    return list(_ranked(_Same(loading), abilities))


@lru_cache(maxsize=128)
def _ranked(same: _Same, abilities: tuple[str, ...]) -> Sequence[Entry]:
    loading = same.loading
    entries = [entry for name in MODELS if (entry := Entry(name, loading)).can(*abilities)]
    rested = [(entry, entry.family.evidence(loading, entry.name)) for entry in entries]
    ranked = [entry for entry, evidence in sorted(rested, key=lambda pair: -(pair[1] or 0)) if evidence]
    return _by_left_out_error(ranked)


def _by_left_out_error(ranked: list[Entry]) -> list[Entry]:
    """Models that were tested on the same logs as the first such one change places, so that the least miss leads."""
    tested = {place: record for place, each in enumerate(ranked) if (record := each.record) and record.left_out_error_m}
    places = [place for place, record in tested.items() if set(record.logs) == set(tested[min(tested)].logs)]
    moved = dict(zip(places, sorted(places, key=lambda place: median(tested[place].left_out_error_m)), strict=True))
    return [ranked[moved.get(place, place)] for place in range(len(ranked))]


def supported_models(loading: Loading, ability: str = Ability.HELM) -> list[str]:
    """The names of those with one ability, by default those that steer. The best is last."""
    return [entry.name for entry in reversed(supported(loading, ability))]


def usual_to_fit(*, forces: bool, turns: bool, speed_logged: bool) -> str:
    """The model to fit when none is named: the fullest that the data can determine."""
    return "mmg" if forces else "surge" if not turns else "response" if speed_logged else "nomoto2"


def lacking(loading: Loading, name: str | None, missing: Sequence[Ability], field: str = "model") -> InputError:
    """The refusal of a question for want of abilities, in the model of that name or in every model that she has."""
    ship, able = loading.ship.name, [entry.name for entry in supported(loading, *missing) if entry.name != name]
    words = " and ".join(f"the ability '{each}' ({MEANINGS[each]})" for each in missing)
    fault = f"{name} lacks {words}" if name else f"{ship} has no model with {words}"
    if not name and list(missing) == [Ability.HELM]:
        fault = f"The file of {ship} says too little to work out how she turns"
    if able:
        return InputError(f"{fault}. Choose one of {ship}'s models that has it: {', '.join(able)}.", field)
    cures = []
    if Entry("mmg", loading).can(*missing):
        cures.append(
            f"add {', '.join(key for key, value in needed_fields(loading).items() if value is None)} to her file"
        )
    if Entry("nomoto2", loading).can(*missing):
        cures.append(f"add rows of [[{loading.key('turning')}]]")
    if Entry("response", loading).can(*missing):
        cures.append("learn her from logs with 'wheelover fit'")
    cure = ", or ".join(cures) or "ask for less"
    none = f" No other model of {ship} has it." if name else ""
    return InputError(f"{fault}.{none} {cure[0].upper()}{cure[1:]}.", field if name else None)
