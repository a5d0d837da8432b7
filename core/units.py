"""Integer units, exact rounding, and the decimal strings that people see."""

import math
from decimal import Decimal
from fractions import Fraction
from typing import NewType

import numpy as np
from numpy.typing import NDArray

from core.errors import InputError

Cents = NewType("Cents", int)
Tenths = NewType("Tenths", int)  # of a MW
WattHours = NewType("WattHours", int)

Ints = NDArray[np.int64]
Flags = NDArray[np.bool_]

WH_PER_KWH = 1_000
WH_PER_MWH = 1_000_000
WH_PER_TENTH_INTERVAL = 25_000  # 0.1 MW for 15 minutes

LARGEST_ID = 2**63 - 1  # of a stored row. SQLite overflows on a query that names a larger one

_MOST_DIGITS = 15


def round_half_away(value: Fraction | int) -> int:
    """The nearest integer, halves away from zero.

    >>> [round_half_away(Fraction(n, 2)) for n in (-5, -1, 1, 4)]
    [-3, -1, 1, 2]
    """
    size = (2 * abs(value.numerator) + value.denominator) // (2 * value.denominator)
    return -size if value < 0 else size


def round_up_to_dollar(cents: Fraction | int) -> Cents:
    """
    >>> round_up_to_dollar(3924_40)
    392500
    """
    return Cents(math.ceil(Fraction(cents, 100)) * 100)


def to_units(value: Decimal, places: int, unit: str = "") -> int:
    """A decimal as a whole number of 10**-places, refusing what would need rounding.

    >>> to_units(Decimal("12.50"), 1)
    125
    >>> to_units(Decimal("12.55"), 1, "MW")
    Traceback (most recent call last):
    core.errors.InputError: 12.55 is too finely divided. Use steps of 0.1 MW.
    """
    if not value.is_finite():
        raise InputError(f"{value} is not a number.")
    if not value:
        return 0
    # Sizes are checked first because 1e999999 is cheap to type and slow to expand.
    if value.adjusted() >= _MOST_DIGITS:
        raise InputError(f"{value} is too large.")
    if value.adjusted() >= -places:
        numerator, denominator = value.as_integer_ratio()
        units, rest = divmod(numerator * int(10**places), denominator)
        if not rest:
            return units
    step = f"{from_units(1, places)} {unit}".strip()
    raise InputError(f"{value} is too finely divided. Use steps of {step}.")


def to_cents(dollars: Decimal) -> Cents:
    return Cents(to_units(dollars, 2))


def to_tenths(mw: Decimal) -> Tenths:
    return Tenths(to_units(mw, 1, "MW"))


def from_units(units: int, places: int) -> Decimal:
    """A whole number of 10**-places as an exact decimal.

    >>> from_units(-5, 2)
    Decimal('-0.05')
    """
    return Decimal(f"{int(units)}e-{places}")


def rounded(value: Fraction, places: int) -> Decimal:
    """
    >>> rounded(Fraction(2, 3), 2)
    Decimal('0.67')
    """
    return from_units(round_half_away(value * 10**places), places)


def dollars(cents: int) -> Decimal:
    """`str()` of it is the JSON form, and `f"{...:,}"` the readable one.

    >>> str(dollars(3924400)), f"{dollars(3924400):,}"
    ('39244.00', '39,244.00')
    """
    return from_units(cents, 2)


def megawatts(tenths: int) -> Decimal:
    return from_units(tenths, 1)


def megawatt_hours(watt_hours: int) -> Decimal:
    return from_units(watt_hours, 6)


def hours(intervals: int) -> Decimal:
    return from_units(int(intervals) * 25, 2)
