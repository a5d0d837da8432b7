"""Shrinking a market to the few columns near the margin, without changing its optima."""

from dataclasses import dataclass, replace

import numpy as np

from auction.engine.dual import LARGEST_STEP, descend
from auction.engine.market import (
    BARRED,
    WIDEST_GAP,
    Market,
    Masks,
    Side,
    has_choice,
    members,
    tally,
    to_masks,
)
from core.units import Ints

_SAMPLE = 2_000  # lots on which the first prices are estimated
_SHRINK = 4  # from one step to the next
_HASH = np.array([pow(0x9E3779B97F4A7C15, n + 1, 2**63) for n in range(16)], dtype=np.int64)


@dataclass(frozen=True, eq=False)
class _Fold:
    """How a side was shrunk: a plain column went to its one node, a near one joined a group."""

    within: Masks
    near: Ints
    groups: Ints

    def undo(self, chosen: Masks) -> Masks:
        masks = self.within.copy()
        masks[self.near] = chosen[self.groups]
        return masks


@dataclass(frozen=True, eq=False)
class Narrowed:
    market: Market
    _folds: tuple[tuple[_Fold, _Fold], ...] = ()

    def widen(self, supply: Masks, demand: Masks) -> tuple[Masks, Masks]:
        """From the nodes that the narrow market's columns use to those that the original's do."""
        for supply_fold, demand_fold in reversed(self._folds):
            supply, demand = supply_fold.undo(supply), demand_fold.undo(demand)
        return supply, demand

    def folded(self, prices: Ints, reach: int) -> "Narrowed":
        """Bar nodes more than `reach` from a column's best, and restate costs from `prices`."""
        supply, supply_fold, supplied = _fold(self.market.supply, prices, reach)
        demand, demand_fold, demanded = _fold(self.market.demand, prices, reach)
        market = Market(supply, demand, self.market.balance - supplied + demanded)
        return Narrowed(market, (*self._folds, (supply_fold, demand_fold)))


def narrow(market: Market, enough: int) -> Narrowed:
    """Narrow until `enough` columns are left, or only exact ties are."""
    origin = np.zeros(market.nodes, dtype=np.int64)
    if market.size <= enough:
        return Narrowed(market).folded(origin, WIDEST_GAP)
    narrowed = Narrowed(market)
    prices, step = _estimate(market)
    while True:
        narrowed = narrowed.folded(descend(narrowed.market, prices, step), _reach(market, step))
        if step == 1 or narrowed.market.size <= enough:
            return narrowed
        prices, step = origin, max(step // _SHRINK, 1)


def _reach(market: Market, step: int) -> int:
    """After a descent by `step`, no optimum uses a node further than this from a column's best."""
    return (market.nodes - 1) * (step - 1)


def _estimate(market: Market) -> tuple[Ints, int]:
    """Prices to start from and the step that they are good to. A poor guess costs only time."""
    lots, groups = _group(_sample(market.supply))
    sample = replace(market, supply=lots)
    prices, step = np.zeros(market.nodes, dtype=np.int64), LARGEST_STEP
    while True:
        prices = descend(sample, prices, step)
        near = has_choice(to_masks(lots.gaps(prices) < step))[groups]
        crossed = np.ptp(prices) >= step  # until prices move, few near lots means nothing
        if step == 1 or (crossed and np.count_nonzero(near) <= _SAMPLE // 20):
            return prices, step
        step = max(step // _SHRINK, 1)


def _sample(supply: Side) -> Side:
    if len(supply.tenths) <= 2 * _SAMPLE:
        return supply
    # Multiples of the golden ratio fall evenly whatever the pattern of the rows.
    picks = (np.arange(_SAMPLE) * 0.6180339887 % 1 * len(supply.tenths)).astype(np.int64)
    running = np.cumsum(supply.tenths[picks])
    tenths = np.diff(running * supply.tenths.sum() // running[-1], prepend=0)
    return Side(supply.sign, supply.costs.take(picks, axis=1), tenths)


def _fold(side: Side, prices: Ints, reach: int) -> tuple[Side, _Fold, Ints]:
    """The near columns in groups, the way back, and the plain columns' MW at each node."""
    gaps = side.gaps(prices)
    nodes = len(gaps)
    within = to_masks(gaps <= reach)
    near = np.flatnonzero(has_choice(within))
    by_set = tally(within, side.tenths, nodes)
    plain = by_set[1 << np.arange(nodes)]

    if reach == 0:
        grouped, groups = _group_ties(side, within[near], by_set)
    else:
        gaps = gaps.take(near, axis=1)
        np.putmask(gaps, gaps > reach, BARRED)
        grouped, groups = _group(Side(side.sign, gaps, side.tenths[near]))
    return grouped, _Fold(within, near, groups), plain


def _group(side: Side) -> tuple[Side, Ints]:
    """Equal columns as one, and the group of each."""
    # Sorting by a hash brings equal columns together. A collision only leaves a group in two.
    order = np.argsort(np.einsum("n,nc->c", _HASH[: len(side.costs)], side.costs))
    costs = side.costs.take(order, axis=1)
    opens = np.ones(len(order), dtype=np.bool_)
    opens[1:] = (costs[:, 1:] != costs[:, :-1]).any(axis=0)
    firsts = np.flatnonzero(opens)
    groups = np.empty_like(order)
    groups[order] = np.cumsum(opens) - 1
    tenths = np.add.reduceat(side.tenths[order], firsts)
    return Side(side.sign, costs.take(firsts, axis=1), tenths), groups


def _group_ties(side: Side, masks: Masks, by_set: Ints) -> tuple[Side, Ints]:
    """The same for exact ties, which differ only in their sets of nodes and so need no sorting."""
    present = np.bincount(masks, minlength=len(by_set)) > 0
    costs = np.where(members(len(side.costs))[present].T, 0, BARRED)
    return Side(side.sign, costs, by_set[present]), (np.cumsum(present) - 1)[masks]
