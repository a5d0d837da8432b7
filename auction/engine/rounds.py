"""An auction, one round at a time or from opening to close."""

from collections.abc import Callable, Mapping, Sequence

import numpy as np

from auction.engine.blocks import Blocks, Revision
from auction.engine.clearing import Clearing, clear
from auction.engine.commitments import Commitments, commit
from auction.engine.lottery import Lottery
from auction.engine.results import Award, Outcome, Round, RoundTotals, State
from auction.engine.solver import DEFAULT_METHOD, Method
from auction.engine.terms import Terms, clock_premium
from core.errors import InputError
from core.units import Cents, Ints, Tenths

QUIET_ROUNDS_TO_CLOSE = 3
MOST_ROUNDS = 2_000


def open_auction(terms: Terms, blocks: Blocks) -> State:
    return State(
        rounds_run=0,
        posted=tuple(product.opening_premium for product in terms.products),
        excess=tuple(Tenths(0) for _ in terms.products),
        held=np.zeros((len(blocks), len(terms.products)), dtype=np.int64),
        free=blocks.tenths,
    )


def run_round(
    terms: Terms,
    blocks: Blocks,
    state: State,
    *,
    sealed: bool = False,
    method: Method = DEFAULT_METHOD,
) -> Round:
    """Clear the round after `state`, on the floors that `blocks` has now.

    Raises `ClearingError` rather than return a result that it has not proved optimal.
    """
    start = state.posted
    clock = tuple(Cents(0) if sealed else clock_premium(p, terms.decrement) for p in start)
    lottery = Lottery(terms.lottery_seed, blocks.ids)
    lots = commit(blocks, state, lottery, method)
    clearing = clear(
        lots.supply,
        terms.demand,
        start,
        clock,
        lambda tied: tied[lottery.order(lots.rows[tied])],
        method,
    )
    held, free, left = _who_is_left(lots, clearing)

    posted, excess = tuple(clearing.premiums.tolist()), tuple(clearing.excess.tolist())
    quiet_rounds = state.quiet_rounds + 1 if posted == start and not any(excess) else 0
    if quiet_rounds >= QUIET_ROUNDS_TO_CLOSE:
        left, free = left + free, np.zeros_like(free)
    totals = RoundTotals(
        number=state.rounds_run + 1,
        start=start,
        clock=clock,
        posted=posted,
        bought=tuple(clearing.filled.sum(axis=1).tolist()),
        excess=excess,
        free=Tenths(int(free.sum())),
        filled=tuple(clearing.filled.sum(axis=0).tolist()),
        surplus=clearing.surplus,
    )
    closed = not any(excess) and not totals.free
    after = State(totals.number, posted, excess, held, free, quiet_rounds, closed)
    return Round(totals, after, lots.granted, lots.denied, left)


def _who_is_left(lots: Commitments, clearing: Clearing) -> tuple[Ints, Ints, Ints]:
    """By block: the MW that hold each product, those that are free, and those that leave."""
    own, blocks = lots.own, len(lots.denied)
    kept = clearing.kept.sum(axis=0)
    unneeded = lots.supply.tenths - kept
    pins = lots.rows[own:], lots.pinned_on

    held = np.zeros(lots.denied.shape, dtype=np.int64)
    for product, tenths in enumerate(clearing.kept):  # quicker than placing short rows
        held[lots.rows[:own], product] = tenths[:own]
    held[pins] += kept[own:]
    free, left = np.zeros(blocks, dtype=np.int64), np.zeros(blocks, dtype=np.int64)
    np.add.at(free, lots.rows[own:], np.where(lots.denied[pins], unneeded[own:], 0))
    np.add.at(left, lots.rows, unneeded)
    return held, free, left - free


def outcome(
    terms: Terms,
    blocks: Blocks,
    state: State,
    rounds: Sequence[RoundTotals],
    *,
    as_offered: bool = False,
) -> Outcome:
    """The awards at the close. An all-or-nothing block that holds anything is taken whole.

    Awards are sorted by their blocks' names, or with `as_offered` are in the order of `blocks`.
    """
    awarded = state.held.copy()
    whole = np.flatnonzero(blocks.all_or_nothing & state.held.any(axis=1))
    awarded[whole] = 0
    awarded[whole, state.held[whole].argmax(axis=1)] = blocks.tenths[whole]

    rows, products = np.nonzero(awarded)
    winners = zip(
        map(blocks.ids.__getitem__, rows.tolist()),
        np.array(terms.strikes)[products].tolist(),
        awarded[rows, products].tolist(),
        strict=True,
    )
    bought = tuple(awarded.sum(axis=0).tolist())
    return Outcome(
        premiums=state.posted,
        bought=bought,
        shortfall=tuple(
            Tenths(max(product.target_tenths - tenths, 0))
            for product, tenths in zip(terms.products, bought, strict=True)
        ),
        awards=tuple(Award(*winner) for winner in (winners if as_offered else sorted(winners))),
        rounds=tuple(rounds),
    )


def run_auction(
    terms: Terms,
    blocks: Blocks,
    revisions: Mapping[int, Revision] | None = None,
    *,
    sealed: bool = False,
    method: Method = DEFAULT_METHOD,
    on_round: Callable[[RoundTotals], None] | None = None,
    as_offered: bool = False,
) -> Outcome:
    """Run the rounds to the close. A revision applies from the round by which it is keyed."""
    state = open_auction(terms, blocks)
    rounds: list[RoundTotals] = []
    while not state.closed:
        if state.rounds_run == MOST_ROUNDS:
            raise InputError(
                f"The auction has not closed after {MOST_ROUNDS:,} rounds. Raise the decrement."
            )
        if revisions and state.rounds_run + 1 in revisions:
            blocks = blocks.revised(revisions[state.rounds_run + 1])
        result = run_round(terms, blocks, state, sealed=sealed, method=method)
        state = result.state
        rounds.append(result.totals)
        if on_round:
            on_round(result.totals)
    return outcome(terms, blocks, state, rounds, as_offered=as_offered)
