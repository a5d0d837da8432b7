"""Choosing among equal optima, in integers and from the prices alone.

At clearing prices each column has a set of equally good nodes, and the optima are exactly the
balanced allocations within those sets. By Hall's theorem one exists as long as no set of nodes has
more MW confined to it than it can absorb. `room` is that table of what each set has to spare, so
giving a column its preference is a subtraction, and it may have whatever leaves no entry negative.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from auction.engine.dual import dual_change
from auction.engine.market import (
    ClearingError,
    Market,
    Masks,
    Side,
    has_choice,
    inside,
    members,
    tally,
    to_masks,
)
from core.units import Ints

Order = Callable[[Ints], Ints]  # sorts columns into the order in which they choose


@dataclass(frozen=True, eq=False)
class Claims:
    """MW that may still go to any node of their mask, in the order in which they choose."""

    columns: Ints
    masks: Masks
    tenths: Ints

    def __getitem__(self, part: slice) -> "Claims":
        return Claims(self.columns[part], self.masks[part], self.tenths[part])


# Given `_dependence`, the part of its mask that each claim would take next.
Preference = Callable[[Claims, Masks], Masks]


def prefer(wanted: Callable[[Claims], Masks]) -> Preference:
    """Each claim takes the wanted part of its mask if it can, and else the rest."""

    def choose(claims: Claims, dependence: Masks) -> Masks:
        first = wanted(claims) & claims.masks
        return np.where(claims.masks & ~dependence[first], claims.masks & ~first, first)

    return choose


def lowest_node(claims: Claims, dependence: Masks) -> Masks:
    masks = np.arange(len(dependence), dtype=np.int16)
    choices = masks.copy()
    for node in reversed(range(len(dependence).bit_length() - 1)):
        bit = 1 << node
        choices[(masks & bit != 0) & (masks & ~dependence[bit] == 0)] = bit
    return choices[claims.masks]


def room_for_supply(market: Market, prices: Ints) -> Ints:
    """What each set of nodes can absorb beyond the lots confined to it. Demand's is its reverse."""
    room = dual_change(market, prices, 1)[::-1]
    if room.min() < 0:
        raise ClearingError("The solver's answer does not clear the market.")
    return room


def allot(
    side: Side, prices: Ints, room: Ints, order: Order, preferences: tuple[Preference, ...]
) -> tuple[Ints, Ints]:
    """Place a side's MW by one preference after another: MW by node, and the room left."""
    best = side.gaps(prices) == 0
    masks = to_masks(best)
    undecided = has_choice(masks)
    tied = order(np.flatnonzero(undecided))
    claims = Claims(tied, masks[tied], side.tenths[tied])
    for preference in preferences:
        claims, room = _choose_in_turn(claims, room, preference)
    placed = (best & ~undecided) * side.tenths
    nodes = np.bitwise_count(claims.masks - 1)
    np.add.at(placed.ravel(), nodes * np.int64(len(masks)) + claims.columns, claims.tenths)
    return placed, room


def _choose_in_turn(claims: Claims, room: Ints, preference: Preference) -> tuple[Claims, Ints]:
    """Narrow each claim in turn. Choices change only when a set fills, so they go in batches."""
    done = [claims[:0]]
    while len(claims.columns):
        chosen = Claims(claims.columns, preference(claims, _dependence(room)), claims.tenths)
        count, room = _longest_fit(claims, chosen, room)
        done.append(chosen[:count])
        claims = claims[count:]
        if len(claims.columns):  # the next claim fills a set, and chooses again with its remainder
            per_tenth = _room_taken(claims[:1], chosen[count : count + 1], room) // claims.tenths[0]
            part = room[per_tenth > 0].min(keepdims=True)
            room = room - per_tenth * part
            done.append(Claims(claims.columns[:1], chosen.masks[count : count + 1], part))
            rest = np.concatenate([claims.tenths[:1] - part, claims.tenths[1:]])
            claims = Claims(claims.columns, claims.masks, rest)
    tenths = np.concatenate([batch.tenths for batch in done])
    columns = np.concatenate([batch.columns for batch in done])
    masks = np.concatenate([batch.masks for batch in done])
    some = tenths > 0
    return Claims(columns[some], masks[some], tenths[some]), room


def _longest_fit(claims: Claims, chosen: Claims, room: Ints) -> tuple[int, Ints]:
    """How many leading claims can have their choice, by bisection, and the room then left."""
    fits, overflows = 0, len(claims.columns) + 1
    trial = len(claims.columns)
    while trial > fits:
        left = room - _room_taken(claims[fits:trial], chosen[fits:trial], room)
        if left.min() >= 0:
            fits, room = trial, left
        else:
            overflows = trial
        trial = (fits + overflows) // 2
    return fits, room


def _room_taken(claims: Claims, chosen: Claims, room: Ints) -> Ints:
    nodes = len(room).bit_length() - 1
    return inside(
        tally(chosen.masks, claims.tenths, nodes) - tally(claims.masks, claims.tenths, nodes)
    )


def _dependence(room: Ints) -> Masks:
    """For each set of nodes, the smallest set around it that has no room.

    A claim can be confined to a set only if its whole mask lies inside that one already.
    """
    nodes = len(room).bit_length() - 1
    full = np.flatnonzero(room == 0)
    around = np.array([np.bitwise_and.reduce(full[full >> node & 1 == 1]) for node in range(nodes)])
    dependence: Masks = np.bitwise_or.reduce(members(nodes) * around, axis=1).astype(np.int16)
    return dependence
