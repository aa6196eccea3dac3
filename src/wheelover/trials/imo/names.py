"""The trials by name, and the criteria of IMO MSC.137(76): each one's key, its words, and the trial that gives it."""

from collections.abc import Iterable

from wheelover.errors import check_choice, fold_name

_TABLE = (
    ("advance", "Advance", "turning"),
    ("tactical_diameter", "Tactical diameter", "turning"),
    ("initial_turning", "Initial turning", "initial_turning"),
    ("zigzag_10_first_overshoot", "10/10 first overshoot", "zigzag_10"),
    ("zigzag_10_second_overshoot", "10/10 second overshoot", "zigzag_10"),
    ("zigzag_20_first_overshoot", "20/20 first overshoot", "zigzag_20"),
    ("stopping_track_reach", "Stopping track reach", "stopping"),
)
CRITERIA = {key: words for key, words, _ in _TABLE}
TRIAL_OF = {key: trial for key, _, trial in _TABLE}
IMO_TRIALS = tuple(dict.fromkeys(TRIAL_OF.values()))
TRIALS = (*IMO_TRIALS, "pull_out", "spiral", "coasting", "accelerating_turn", "williamson", "thruster_turn")
# A lengthening is judged by these as well.
_FURTHER = {"plant": "The plant's limits", "top_speed": "Top speed", "beam_wind": "Beam wind"}


def listed(keys: Iterable[str]) -> str:
    """Criteria in words, for the middle of a sentence."""
    return ", ".join((CRITERIA | _FURTHER)[key].lower() for key in keys)


def criterion_key(name: str, field: str) -> str:
    """The key of a criterion that is given by its key, or in words as the tables print it."""
    by_words = {fold_name(words): key for key, words in CRITERIA.items()}
    return by_words.get(fold_name(str(name))) or check_choice(field, name, CRITERIA)


def criteria_from(trial: str) -> list[str]:
    """The keys of the criteria that one trial gives."""
    return [key for key, own in TRIAL_OF.items() if own == trial]
