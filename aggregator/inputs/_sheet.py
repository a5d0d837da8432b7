"""A checked table, and the kinds of column that it can have."""

from abc import ABC, abstractmethod
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import KW_ONLY, dataclass
from decimal import Decimal
from typing import Any

import numpy as np
from numpy.typing import NDArray

from core.errors import InputError
from core.names import LONGEST_NAME, clean_name, composed, folded_name
from core.tables import Table
from core.units import Ints, from_units

_TOTALS = {"total", "totals", "grand total", "subtotal", "sub-total", "sum"}


@dataclass(frozen=True)
class Sheet:
    """Its fields are its stored form. A column in `places` holds whole numbers of 10**-places."""

    source: str
    row_numbers: list[int]
    columns: Mapping[str, list[Any]]
    places: Mapping[str, int]

    def __len__(self) -> int:
        return len(self.row_numbers)

    def __contains__(self, key: str) -> bool:
        """Whether the table has an optional column."""
        return key in self.columns

    def texts(self, key: str) -> list[str]:
        return self.columns[key]

    def units(self, key: str, places: int) -> Ints:
        """A column with no blanks, in 10**-places: `units("kw", 3)` is watts."""
        scale: int = 10 ** (places - self.places[key])
        return np.array(self.columns[key], dtype=np.int64) * scale

    def floats(self, key: str) -> NDArray[np.float64]:
        """A blank is NaN."""
        scale: float = 10.0 ** self.places[key]
        return np.array(self.columns[key], dtype=np.float64) / scale

    def decimals(self, key: str) -> list[Decimal | None]:
        places = self.places[key]
        return [None if each is None else from_units(each, places) for each in self.columns[key]]

    def error(self, index: int, cause: str) -> InputError:
        return InputError(cause, place=f"{self.source}, row {self.row_numbers[index]}")

    @contextmanager
    def placing(self) -> Iterator[None]:
        """Name this table in an engine's refusal."""
        try:
            yield
        except InputError as error:
            raise error.at(self.source) from None


@dataclass(frozen=True)
class Column(ABC):
    """`help` says what it holds, with its unit. An optional one may be absent or have blanks."""

    key: str
    help: str
    _: KW_ONLY
    required: bool = True

    @abstractmethod
    def read(self, table: Table) -> list[Any]: ...

    def cells(self, sheet: Sheet) -> list[Any]:
        """As they would be typed."""
        return sheet.columns[self.key]


@dataclass(frozen=True, kw_only=True)
class Names(Column):
    unique: bool = False

    def read(self, table: Table) -> list[str]:
        names = list(map(composed, table.texts(self.key, required=self.required)))
        table.check_identifiers(self.key)
        seen: dict[str, int] = {}
        for index in range(len(names)) if self.unique else _first_rows(names):
            name = names[index]
            folded = folded_name(name)
            first = seen.setdefault(folded, index)
            if folded.rstrip(":") in _TOTALS:
                cause = "looks like a sum of other rows. Remove the row, or rename it if it is not."
                raise table.error(index, f'{self.key} "{name}" {cause}')
            if len(name) > LONGEST_NAME or not name.isprintable():
                try:
                    clean_name(name, self.key)
                except InputError as error:
                    raise error.at(table.place(index)) from None
            if name and first != index and (self.unique or names[first] != name):
                remedy = "Keep one" if self.unique else "Spell it one way"
                cause = f'is also in row {table.row_number(first)}, as "{names[first]}". {remedy}.'
                raise table.error(index, f'{self.key} "{name}" {cause}')
        return names


@dataclass(frozen=True, kw_only=True)
class Amounts(Column):
    """A value with more than `places` decimals is refused, or rounded if it is `measured`."""

    places: int
    least: Decimal | int = 0
    most: Decimal | int
    measured: bool = False

    def read(self, table: Table) -> list[int | None]:
        present = np.array(list(map(bool, table.texts(self.key, required=self.required))))
        if self.measured:
            values, present = table.readings(self.key, self.places)
        else:
            values = table.integers(self.key, self.places, blank=0)
        least, most = (int(bound * 10**self.places) for bound in (self.least, self.most))
        faulty = np.where(present, (values < least) | (values > most), self.required)
        for index in faulty.nonzero()[0][:1].tolist():
            text = table.texts(self.key, required=False)[index]
            bounds = f"Use a number from {self.least:,} to {self.most:,}."
            raise table.error(index, f'{self.key} "{text}" is out of range. {bounds}')
        cells: list[int | None] = values.tolist()
        for index in np.flatnonzero(~present).tolist():
            cells[index] = None
        return cells

    def cells(self, sheet: Sheet) -> list[Any]:
        return [None if each is None else each.normalize() for each in sheet.decimals(self.key)]


def _first_rows(names: Sequence[str]) -> list[int]:
    """Where each name first comes, so that a long list checks it only once.

    >>> _first_rows(["a", "b", "a", "c"])
    [0, 1, 3]
    """
    return sorted(dict(zip(reversed(names), reversed(range(len(names))), strict=True)).values())
