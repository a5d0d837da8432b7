"""The units that files use, and how a heading or a cell names one."""

import re
from dataclasses import dataclass

import numpy as np

from core.errors import InputError
from core.units import Ints
from timeseries.engine.series import Quantity


class ForeignPriceError(InputError):
    """A price that is not in $/MWh."""


@dataclass(frozen=True)
class Unit:
    """Values are read to `places` decimals. `power` is an average over the reading's length."""

    key: str
    symbol: str
    quantity: Quantity
    places: int
    power: bool = False

    @property
    def adds_up(self) -> bool:
        return self.quantity is Quantity.ENERGY and not self.power


UNITS = {
    unit.key: unit
    for unit in (
        Unit("price", "$/MWh", Quantity.PRICE, 2),
        Unit("wh", "Wh", Quantity.ENERGY, 0),
        Unit("kwh", "kWh", Quantity.ENERGY, 3),
        Unit("mwh", "MWh", Quantity.ENERGY, 6),
        Unit("gwh", "GWh", Quantity.ENERGY, 9),
        Unit("w", "W", Quantity.ENERGY, 0, power=True),
        Unit("kw", "kW", Quantity.ENERGY, 3, power=True),
        Unit("mw", "MW", Quantity.ENERGY, 6, power=True),
        Unit("gw", "GW", Quantity.ENERGY, 9, power=True),
        Unit("f", "°F", Quantity.TEMPERATURE, 1),
        Unit("c", "°C", Quantity.TEMPERATURE, 3),
    )
}

_PRICE_WORDS = {"price", "prices", "spp", "lmp"}
_ENERGY_WORDS = ("wh", "kwh", "mwh", "kw", "mw")
_TEMPERATURE_WORDS = {"temp", "temperature", "deg", "degrees"}
_SCALES = {"degf": "f", "fahrenheit": "f", "degc": "c", "celsius": "c"}
_MONEY_PER_ENERGY = re.compile(r"(?:[$¢]|usd|cents?)[ _]*(?:/|per|_)[ _]*[km]wh", re.IGNORECASE)
_BARE_WATT_HOURS = re.compile(r"(?:^|[(\[]|[a-z]{2}[ _])wh[)\]]?$", re.IGNORECASE)
_GIGA_OR_BARE = re.compile(r"(?:^|[(\[]|[a-z]{2}[ _](?=g))(gwh?|w(?=[)\]]))[)\]]?$", re.IGNORECASE)
_SCALED = re.compile(
    r"(?<![a-z])[x×*] ?1,?0+\b|\b(?:thousand|million)s? (?:of )?[km]w|\bin thousands\b"
    r"|(?<![\d,])(?:1,?)?000'?s\b|'000|\(1,?000 ?[km]w",
    re.IGNORECASE,
)
_SPELT_OUT = re.compile(r"(?<![a-z])(?:(k)ilo|(m)ega)[- ]?watts?", re.IGNORECASE)
_PER_HOUR = re.compile(r"(?<![a-z])([km])[ _]?w[-_ ·*]?h(?:rs?|ours?|s)?(?![a-z])", re.IGNORECASE)
_ERCOT_PRICE = re.compile("settlementpointprice", re.IGNORECASE)  # a database folds its capitals
_WORD = re.compile(r"[kKmMG][wW][hH]?(?![a-z])|[A-Z]+(?![a-z])|[A-Z]?[a-z]+|[^\W_A-Za-z]+")


def words(label: str) -> list[str]:
    """
    >>> words("settlementPointPrice"), words("UsagekWh"), words("USAGE_KWH")
    (['settlement', 'point', 'price'], ['usage', 'kwh'], ['usage', 'kwh'])
    """
    label = _ERCOT_PRICE.sub("settlement point price", label)
    spaced = re.sub(r"(?<=[a-z])(?=kW|MW)", " ", _SPELT_OUT.sub(r"\1\2W", label))
    return [word.lower() for word in _WORD.findall(_PER_HOUR.sub(r"\1Wh", spaced))]


def unit_named(label: str) -> Unit | None:
    """
    >>> [unit_named(label).key for label in ("Mill (kW)", "HB_PAN $/MWh", "Temp °C")]
    ['kw', 'price', 'c']
    """
    found = words(label)
    energy = [word for word in found if word in _ENERGY_WORDS]
    if _MONEY_PER_ENERGY.search(label) or (_PRICE_WORDS & set(found) and not _is_load(label)):
        if re.search(r"kwh|¢|\bcents?\b|[€£]|\beur\b", f"{label.lower()} {' '.join(found)}"):
            raise ForeignPriceError(f'"{label}" is not in $/MWh. Convert the prices.')
        return UNITS["price"]
    if energy and (energy[-1] != "wh" or _BARE_WATT_HOURS.search(label)):
        if _SCALED.search(label):
            raise InputError(f'"{label}" is in multiples of its unit. Multiply the values out.')
        return UNITS[energy[-1]]
    if rare := _GIGA_OR_BARE.search(label):
        return UNITS[rare[1].lower()]
    if scale := next((_SCALES[word] for word in found if word in _SCALES), None):
        return UNITS[scale]
    if found[-1:] in (["f"], ["c"]) and ("°" in label or _TEMPERATURE_WORDS & set(found)):
        return UNITS[found[-1]]
    return None


def _is_load(label: str) -> bool:
    """Whether the unit is all that is in brackets after a name, as in "Price Mill (kWh)"."""
    return bool(re.search(r"\w\W+(?!price)\w+ *\( *(kwh?|mw) *\)$", label, re.IGNORECASE))


def divided(values: Ints, divisor: int | Ints) -> Ints:
    """Quotients with halves rounded to even, so that a long total does not drift.

    >>> divided(np.array([2, 6, -6, 7]), 4).tolist()
    [0, 2, -2, 2]
    """
    whole, rest = np.divmod(values, divisor)
    quotients: Ints = whole + (2 * rest + (whole & 1) > divisor)
    return quotients
