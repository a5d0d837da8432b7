"""What each block's MW are bound to as a round is cleared."""

from dataclasses import dataclass

import numpy as np

from auction.engine.blocks import Blocks
from auction.engine.lottery import Lottery
from auction.engine.market import BARRED, OUT, Side
from auction.engine.moves import grant_moves
from auction.engine.results import State
from auction.engine.solver import Method
from core.units import Ints


@dataclass(frozen=True, eq=False)
class Commitments:
    """The lots that take part in a clearing.

    The first `own` lots are blocks on their own floors. The rest are pinned: each takes part on
    the product that it holds, with the start premium as its floor.
    """

    supply: Side
    rows: Ints  # each lot's block
    own: int
    granted: Ints
    denied: Ints
    pinned_on: Ints


def commit(blocks: Blocks, state: State, lottery: Lottery, method: Method) -> Commitments:
    start = np.array(state.posted, dtype=np.int64)
    # `np.nonzero` gives the same, but is many times slower on a table this narrow.
    rows, held_on = np.divmod(np.flatnonzero(state.held > 0), len(start))
    tenths = state.held[rows, held_on]
    gains = start - blocks.floors[rows]  # negative where a floor is above the start, or absent
    best = gains.max(axis=1)
    leaving = best < 0
    moving = np.flatnonzero(~leaving & (gains[np.arange(len(rows)), held_on] < best))

    asking = rows[moving], held_on[moving]
    granted, denied = (np.zeros(state.held.shape, dtype=np.int64) for _ in range(2))
    granted[asking] = grant_moves(
        held_on[moving],
        gains[moving].argmax(axis=1),
        tenths[moving],
        state.excess,
        lambda tied: tied[lottery.order(rows[moving[tied]])],
        method,
    )
    denied[asking] = tenths[moving] - granted[asking]

    pinned = np.where(leaving, tenths, denied[rows, held_on])
    unpinned = state.free.copy()
    np.add.at(unpinned, rows, tenths - pinned)
    own_rows, pins = np.flatnonzero(unpinned), np.flatnonzero(pinned)
    own = len(own_rows)

    costs = np.full((len(start) + 1, own + len(pins)), BARRED, dtype=np.int64)
    costs[OUT] = 0
    costs[1:, :own] = blocks.floors.take(own_rows, axis=0).T
    np.putmask(costs[1:], costs[1:] > start[:, None], BARRED)
    costs[held_on[pins] + 1, own + np.arange(len(pins))] = start[held_on[pins]]
    supply = Side(1, costs, np.concatenate([unpinned[own_rows], pinned[pins]]))
    lot_rows = np.concatenate([own_rows, rows[pins]])
    return Commitments(supply, lot_rows, own, granted, denied, held_on[pins])
