"""The one way to a ship's model, for every command and page."""

from collections.abc import Iterable
from typing import Any

from wheelover.errors import InputError, check_choice, check_range
from wheelover.models.abilities import Ability
from wheelover.models.contract import Model
from wheelover.models.family import Family, Options
from wheelover.models.own.adapter import OwnModel, adopt
from wheelover.models.registry import MODELS, Entry, lacking, supported
from wheelover.ship.reading import AnyShip, as_ship
from wheelover.ship.schema import Loading

# A bundled model's name, or any object that meets the contract. None is her best for the question.
AnyModel = str | Any | None
_USUAL = Options()


def make_model(
    ship: AnyShip | Loading,
    name: AnyModel = None,
    condition: str | None = None,
    *,
    needs: Iterable[str] = (),
    prefers: Iterable[str] = (),
    speed_loss: bool = True,
    rudder_rate_deg_s: float | None = None,
    simplified: bool = False,
    law: str | None = None,
    match_figures: bool = True,
) -> Model:
    """A ship's model: her best, or the named one.

    Args:
        ship: A `Ship`, a bundled name or the path of her file.
        name: A model's name, or an object of your own that flies orders, which is checked and completed.
        condition: The loading. By default her first, or that of the model given.
        needs: Abilities that it must have, such as "engine". It is refused if it lacks one.
        prefers: Abilities that the best model should have, if any of hers does.
        speed_loss: False to turn without losing speed.
        rudder_rate_deg_s: How fast the rudder moves, in degrees a second, in place of her gear's rate.
        simplified: Use a force model's old equations, with no coupling to surge.
        law: The surge model's astern law: "constant", "tapered" or "delayed".
        match_figures: False for a force model as it is estimated, before it is made to agree with her trial figures.

    Returns:
        The model, which any function's `model=` takes.

    Method:
        Her best is the best founded of those with the abilities needed. From least to most, a model rests on estimates,
        constants in the file, tank tests, trial figures, or logs. Of those fitted to the same logs, it is the one that
        misses left-out runs by least. With no ability needed, it is one that steers.
        A force model is corrected by least squares, as little as makes it give the trial figures in her file.
    """
    if rudder_rate_deg_s is not None:
        check_range("rudder_rate_deg_s", rudder_rate_deg_s, 0.1, 1000, "°/s")
    needed, options = _abilities("needs", needs), Options(speed_loss, rudder_rate_deg_s, simplified, law, match_figures)
    loading = loading_for(ship, name, condition)
    if name is None or isinstance(name, str):
        wanted = _abilities("prefers", prefers)
        if name is None:
            entry = _best(loading, needed, wanted + [Ability.FORCES] * simplified + [Ability.CLOSED_FORM] * bool(law))
        else:
            entry = Entry(name if name in MODELS else check_choice("model", name, MODELS), loading)
        entry.need(needed)
        return entry.build(options)
    model: Model = name if isinstance(name, (Family, OwnModel)) else adopt(name, loading)
    if changed := {key: value for key, value in options._asdict().items() if value != getattr(_USUAL, key)}:
        model.need([Ability.PARTICULARS], next(iter(changed)))
        model = model.remade(**changed)
    model.need(needed)
    return model


def loading_for(ship: AnyShip | Loading, model: AnyModel, condition: str | None) -> Loading:
    """The loading that a question is about. A model that was made for one must be of that ship and that condition."""
    own = getattr(model, "loading", None)
    if not isinstance(own, Loading):
        return ship if isinstance(ship, Loading) else as_ship(ship).loading(condition)
    vessel, condition = (ship.ship, ship.name) if isinstance(ship, Loading) else (as_ship(ship), condition)
    if own.ship is not vessel and own.ship != vessel:
        other = "an earlier or later file of hers" if own.ship.name == vessel.name else own.ship.name
        raise InputError(f"it was made for {other}, not for this {vessel.name}. Make one with make_model.", "model")
    if condition is not None and vessel.loading(condition).name != own.name:
        raise InputError(f"it was made for the loading '{own.name}', not '{condition}'. Make one for that.", "model")
    return own


def subject_for(loading: Loading, model: AnyModel) -> Entry | OwnModel:
    """What is to be fitted or compared: a bundled model, which her file need not support yet, or one of the user's."""
    if isinstance(model, str):
        return Entry(check_choice("model", model, MODELS), loading)
    made = make_model(loading, model)
    return made if isinstance(made, OwnModel) and not made.bundled else Entry(made.name, loading)


def _abilities(field: str, names: Iterable[str]) -> list[Ability]:
    if not names:
        return []
    given = [names] if isinstance(names, str) else names
    return [each if isinstance(each, Ability) else Ability(check_choice(field, each, Ability)) for each in given]


def _best(loading: Loading, needed: list[Ability], wanted: list[Ability]) -> Entry:
    able = supported(loading, *needed)
    if not needed:
        able.sort(key=lambda entry: not entry.can(Ability.HELM))
    best = next((entry for entry in able if entry.can(*wanted)), None)
    braking = Entry("surge", loading)
    if best is None and Ability.ENGINE in needed and braking.can(*needed, *wanted):
        # It needs the least of any model, and says itself which fields those are.
        return braking
    if not able:
        missing = [each for each in needed if not supported(loading, each)]
        raise lacking(loading, None, missing or needed or [Ability.HELM])
    return best or able[0]
