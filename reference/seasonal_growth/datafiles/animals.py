"""This module deals with animals that have several rows: it uses each once at each age, or pairs its captures."""

import numpy as np
from numpy.typing import ArrayLike

from seasonal_growth.arrays import Array, Indices
from seasonal_growth.coded_columns import CodedColumn
from seasonal_growth.datafiles.cells import MISSING, quoted
from seasonal_growth.datafiles.table import ChosenRows
from seasonal_growth.errors import caution, counted, named_rows


def animal_numbers(names: CodedColumn, groups: ArrayLike | None = None) -> Indices:
    """Number the animals. A row with no name is an animal of its own, and names may start again in each group."""
    numbers = names.codes.astype(np.intp)
    if groups is not None:
        numbers += len(names.texts) * np.unique(np.asarray(groups), return_inverse=True)[1]
    return np.where(names.rows_where(MISSING.__contains__), -1 - np.arange(len(numbers)), numbers)


def once_at_each_age(chosen: ChosenRows, ages: Array, lengths: Array) -> tuple[ChosenRows, Array, Array]:
    """Keep each animal's first row at each age, with the mean of its lengths there."""
    assert chosen.fish is not None
    animals, rows = animal_numbers(chosen.fish, chosen.groups), np.asarray(chosen.rows)
    _, first, which = np.unique(np.column_stack([animals, ages]), axis=0, return_index=True, return_inverse=True)
    which = which.ravel()
    if (unnamed := animals < 0).any():
        caution(
            f"{chosen.source}, {named_rows(rows[unnamed])}: {quoted(chosen.fish.heading)} is empty, so each row was "
            "taken as another animal. If a name holds for the rows below it, fill it in."
        )
    excess = lengths - lengths[first][which]
    if excess.any():
        caution(
            f"{chosen.source}, {named_rows(rows[excess != 0])}: an animal has several lengths at one "
            f"age, and the mean was used. If {quoted(chosen.fish.heading)} does not name one animal, leave out --fish."
        )
    if again := int((np.unique(animals[first], return_counts=True)[1] > 1).sum()):
        caution(
            f"{chosen.source}: {counted(again, 'animal')} had several ages, and each age was used. The lengths of one "
            "animal are not independent, so the standard errors are too small."
        )
    means = lengths + (np.bincount(which, excess) / np.bincount(which))[which]
    repeated = first[which] != np.arange(len(ages))
    return chosen.without(repeated, "repeated"), ages[~repeated], means[~repeated]


def successive_captures(animals: Indices, times: ArrayLike) -> tuple[Indices, Indices, Indices]:
    """Return the places of each pair's earlier and later capture, and those that repeat an animal and a time."""
    times = np.asarray(times)
    order = np.lexsort((times, animals))
    repeats = np.append(False, (np.diff(animals[order]) == 0) & (times[order][1:] == times[order][:-1]))
    kept = order[~repeats]
    paired = np.diff(animals[kept]) == 0
    earlier, later = kept[:-1][paired], kept[1:][paired]
    in_file_order = np.argsort(later, kind="stable")
    return earlier[in_file_order], later[in_file_order], order[repeats]
