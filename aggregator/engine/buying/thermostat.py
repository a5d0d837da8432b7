"""The cheapest hours in which to cool or heat a home that must stay within a comfort band."""

from collections.abc import Sequence
from dataclasses import dataclass
from decimal import ROUND_CEILING, ROUND_FLOOR, Decimal

import pulp

from core.errors import InputError
from core.highs import linear_solver

_NOISE = 1e-9  # °F, well inside the solver's tolerance


@dataclass(frozen=True)
class Hour:
    """`price` is in $/MWh. The band, in °F, holds at the hour's end."""

    name: str
    price: float
    outdoor: float
    lowest: float
    highest: float


@dataclass(frozen=True)
class Home:
    """T' = inertia × T + (1 − inertia) × (outdoor ∓ efficiency × kWh ÷ conductance).

    `conductance` is in kW per °F, and the unit draws at most `most_kw`.

    >>> round(Home(0.96, 2.5, 0.14, 3.5).after(70, outdoor=88, kwh=3.5), 2)
    68.22
    """

    inertia: float
    efficiency: float
    conductance: float
    most_kw: float
    heats: bool = False

    @property
    def degrees_per_kwh(self) -> float:
        degrees = (1 - self.inertia) * self.efficiency / self.conductance
        return degrees if self.heats else -degrees

    def after(self, indoor: float, outdoor: float, kwh: float) -> float:
        return self.inertia * indoor + (1 - self.inertia) * outdoor + self.degrees_per_kwh * kwh

    def kwh_to_reach(self, wanted: float, indoor: float, outdoor: float) -> float:
        """As near as the unit can come."""
        kwh = (wanted - self.after(indoor, outdoor, 0)) / self.degrees_per_kwh
        return min(max(kwh, 0), self.most_kw)


@dataclass(frozen=True)
class Schedule:
    """Each hour's use, cost in dollars, and closing temperature."""

    kwh: list[float]
    costs: list[float]
    indoor: list[float]


class ComfortError(InputError):
    """No schedule holds the band. `index` is the first hour in which it must fail."""

    def __init__(self, cause: str, index: int) -> None:
        super().__init__(cause)
        self.index = index


def holding(home: Home, hours: Sequence[Hour], start: float) -> Schedule:
    """What an ordinary thermostat does: stay at `start`, or as near it as each band allows."""
    wanted = [min(max(start, hour.lowest), hour.highest) for hour in hours]
    return _following(home, hours, start, wanted)


def cheapest(home: Home, hours: Sequence[Hour], start: float) -> Schedule:
    """Minimise Σ price × kWh, within the unit's power and each hour's band."""
    _check_reach(home, hours, start)
    problem = pulp.LpProblem("thermostat", pulp.LpMinimize)
    indoor = [
        problem.add_variable(f"indoor_{n}", hour.lowest, hour.highest)
        for n, hour in enumerate(hours)
    ]
    # The unit's work is in degrees, not kWh, so that the rows are well scaled for any home.
    most = abs(home.degrees_per_kwh) * home.most_kw
    work = [problem.add_variable(f"work_{n}", 0, most) for n in range(len(hours))]
    problem += pulp.lpDot([hour.price for hour in hours], work)
    for hour, before, after, degrees in zip(hours, [start, *indoor], indoor, work, strict=False):
        drift = home.inertia * before + (1 - home.inertia) * hour.outdoor
        problem += after == drift + (degrees if home.heats else -degrees)
    problem.solve(linear_solver())
    if problem.sol_status != pulp.LpSolutionOptimal:
        raise ArithmeticError("The solver found no schedule, though one exists.")
    return _following(home, hours, start, [each.value() for each in indoor])


def _following(home: Home, hours: Sequence[Hour], start: float, wanted: list[float]) -> Schedule:
    kwh, indoor = [], [start]
    for hour, temperature in zip(hours, wanted, strict=True):
        kwh.append(home.kwh_to_reach(temperature, indoor[-1], hour.outdoor))
        indoor.append(home.after(indoor[-1], hour.outdoor, kwh[-1]))
    costs = [hour.price * used / 1000 for hour, used in zip(hours, kwh, strict=True)]
    return Schedule(kwh, costs, indoor[1:])


def _check_reach(home: Home, hours: Sequence[Hour], start: float) -> None:
    """The temperatures that some schedule can reach form a range, so follow its two ends."""
    coldest = warmest = start
    chilling, warming = (0, home.most_kw) if home.heats else (home.most_kw, 0)
    for index, hour in enumerate(hours):
        if hour.lowest > hour.highest:
            raise ComfortError("the band's lowest is above its highest. Lower it.", index)
        coldest = home.after(coldest, hour.outdoor, chilling)
        warmest = home.after(warmest, hour.outdoor, warming)
        if coldest > hour.highest + _NOISE:
            raise ComfortError(_why(home, hour, coldest, too_warm=True), index)
        if warmest < hour.lowest - _NOISE:
            raise ComfortError(_why(home, hour, warmest, too_warm=False), index)
        coldest, warmest = max(coldest, hour.lowest), min(warmest, hour.highest)


def _why(home: Home, hour: Hour, best: float, *, too_warm: bool) -> str:
    # Rounded away from the band, so that a band widened to it can be held.
    rounding = ROUND_CEILING if too_warm else ROUND_FLOOR
    reached = Decimal(f"{best:.9f}").quantize(Decimal("0.1"), rounding)
    if too_warm:
        miss = f"at {reached} °F or more, above its highest of {hour.highest:g} °F"
    else:
        miss = f"at {reached} °F or less, below its lowest of {hour.lowest:g} °F"
    verb = "heat" if home.heats else "cool"
    if too_warm == home.heats:
        cause = f"The unit can only {verb}, and is already off as much as the earlier bands allow."
        remedy = "Widen the band."
    else:
        cause = f"The unit's {home.most_kw:g} kW is too little, even if it {verb}s ahead."
        remedy = "Widen the band, or use a larger unit."
    return (
        f'the band cannot be held in hour "{hour.name}". With {hour.outdoor:g} °F outdoors, the '
        f"home ends that hour {miss}. {cause} {remedy}"
    )
