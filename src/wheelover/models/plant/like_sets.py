"""Solving generating sets that must behave alike as one.

Every set has the same per-unit data and starts with the same per-unit load. So, whatever their ratings, they stay
alike until one is ordered off, and all the others are one set of their whole rating. The stiff step costs far less.
"""

from itertools import groupby

import numpy as np

from wheelover.models.plant import layout as at
from wheelover.models.solver.layout import WHICH, Record
from wheelover.units import Array


class LikeSets:
    """The sets of one flight, in groups. `apart` numbers, from 0, those that are each solved alone."""

    def __init__(self, count: int, apart: list[int]) -> None:
        self._group = np.array([apart.index(each) if each in apart else len(apart) for each in range(count)])
        self._groups = int(self._group.max()) + 1
        self.size = at.SETS + self._groups * at.SET_STATES
        own = at.SETS + at.SET_STATES * self._group[:, None] + np.arange(at.SET_STATES)
        self._rows = np.concatenate([np.arange(at.SETS), own.ravel()])

    @classmethod
    def under(cls, count: int, commands: Array) -> "LikeSets":
        """For a plant that starts steady: only the sets that a command names are apart."""
        named = commands[commands[:, WHICH] >= at.SETS, WHICH]
        return cls(count, sorted({int(each - at.SETS) // at.SET_STATES for each in named}))

    def gather(self, record: Record, commands: Array) -> Array:
        """Make the record that of the groups. Returns the commands for them."""
        ratings = np.bincount(self._group, record["ratings"][: len(self._group)], at.MOST_SETS)
        record["ratings"], record["sets"] = ratings, self._groups
        grouped = commands.copy()
        grouped[:, WHICH] = self._rows[commands[:, WHICH].astype(int)]
        return grouped

    def states(self, grouped: Array) -> Array:
        """A row for each state of every set."""
        return grouped[self._rows]

    def spread(self, record: Record, readings: Array) -> None:
        """Give each set its group's readings, and its own line in the record's log of trips."""
        count, pairs = len(self._group), readings[at.SET_READINGS : at.THRUSTER_READINGS]
        pairs[: 2 * count] = pairs[(2 * self._group[:, None] + np.arange(2)).ravel()]
        log, events = record["log"].reshape(-1, 3), []
        for (t_s, cause), rows in groupby(log[: int(record["events"])].tolist(), key=lambda row: row[:2]):
            opened = np.isin(self._group, [group for *_, group in rows])
            events += [(t_s, cause, number) for number in np.flatnonzero(opened)]
        log[: len(events)] = np.reshape(events, (-1, 3))
        record["events"], record["sets"] = len(events), count
