"""A sealed clearing beside OR-Tools' min-cost flow, SciPy's HiGHS and plain PuLP with CBC.

python -m benchmarks.clearing [--blocks 1000 ...] [--strikes 3 ...] [--floors tied] [--limit 8]

Each solver gets a fresh process and the same seeded market as arrays, and is timed from there to
the surplus, which must be equal. Strikeclock's time also covers premiums, tie-breaks and the proof.
A time is the best of five runs, or of as many as start within five seconds. Strikeclock and
OR-Tools take turns, so that both meet the machine's slow spells. HiGHS and CBC are stopped when a
run reaches the limit, and then skipped on larger markets of that kind. Memory is the peak of
Strikeclock's whole process, the market included.
"""

import argparse
import itertools
import multiprocessing
import os
import resource
import signal
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack, contextmanager, suppress
from functools import partial
from importlib import import_module
from multiprocessing.connection import Connection
from tempfile import TemporaryDirectory
from typing import Any, NamedTuple

from auction.engine.blocks import NO_FLOOR
from auction.engine.rounds import open_auction, run_round
from benchmarks.markets import made_up_market

_SLOW_PEERS = ("highs", "cbc")
_MOST_RUNS = 5
_ENOUGH_SECONDS = 5
_LARGE = 100_000  # blocks, from which the targets apply
_MOST_MB = 1_000
_HEADINGS = (
    "Blocks | Strikes | Floors | Strikeclock, s | OR-Tools, s | HiGHS, s | PuLP and CBC, s | "
    "Ratio to OR-Tools | Target | Peak MB | Target"
)


class Case(NamedTuple):
    blocks: int
    strikes: int
    floors: str


class Run(NamedTuple):
    seconds: float
    surplus: int
    peak_mb: float


def prepare(solver: str, case: Case) -> Callable[[], int]:
    terms, blocks = made_up_market(case.blocks, case.strikes, tied=case.floors == "tied")
    if solver == "strikeclock":
        return lambda: (
            run_round(terms, blocks, open_auction(terms, blocks), sealed=True).totals.surplus
        )
    demand = [(step.tenths, step.limits) for step in terms.demand]
    surplus = import_module(f"benchmarks.peers.{solver}").surplus
    return partial(surplus, blocks.tenths, blocks.floors, blocks.floors != NO_FLOOR, demand)


def _work(solver: str, case: Case, scratch: str, parent: Connection) -> None:
    os.setsid()  # so that CBC, a process of its own, is stopped with this one
    os.environ.update(TMPDIR=scratch, TMP=scratch)
    solve = prepare(solver, case)
    parent.send("ready")
    while parent.recv():
        began = time.perf_counter()
        surplus = solve()
        seconds = time.perf_counter() - began
        peak_mb = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * 1024 / 1e6
        parent.send(Run(seconds, surplus, peak_mb))


@contextmanager
def _started(solver: str, case: Case, limit: float | None) -> Iterator[Callable[[], Run]]:
    """A solver in a process of its own, which runs once for each call."""
    context = multiprocessing.get_context("spawn")
    ours, theirs = context.Pipe()

    def answer(within: float | None) -> Any:
        if not ours.poll(within):
            raise TimeoutError
        try:
            return ours.recv()
        except EOFError:
            raise SystemExit(f"{solver} failed on {case}.") from None

    def run() -> Run:
        ours.send("run")
        return Run(*answer(limit))

    with TemporaryDirectory() as scratch, ours:
        worker = context.Process(target=_work, args=(solver, case, scratch, theirs))
        worker.start()
        theirs.close()
        try:
            answer(None)
            yield run
        finally:
            with suppress(ProcessLookupError):
                if worker.pid:
                    os.killpg(worker.pid, signal.SIGKILL)
            worker.join()


def measure(solvers: Sequence[str], case: Case, limit: float | None = None) -> dict[str, Run]:
    """Time solvers in turn. Raises `TimeoutError` if a run takes `limit` seconds."""
    with ExitStack() as stack:
        runners = [stack.enter_context(_started(solver, case, limit)) for solver in solvers]
        turns: list[list[Run]] = []
        enough = time.perf_counter() + _ENOUGH_SECONDS
        while len(turns) < _MOST_RUNS and time.perf_counter() < enough:
            turns.append([run() for run in runners])
    return {
        solver: min(runs)._replace(peak_mb=runs[-1].peak_mb)
        for solver, *runs in zip(solvers, *turns, strict=True)
    }


def compare(case: Case, limit: float, stopped: set[str]) -> list[str]:
    """A row of the table. A peer that reaches the limit joins `stopped`."""
    runs = measure(["strikeclock", "or_tools"], case)
    untimed = dict.fromkeys(stopped, "skipped")
    for peer in (peer for peer in _SLOW_PEERS if peer not in stopped):
        try:
            runs |= measure([peer], case, limit)
        except TimeoutError:
            untimed[peer] = f"over {limit:g}"
            stopped.add(peer)
    surpluses = {solver: run.surplus for solver, run in runs.items()}
    if len(set(surpluses.values())) > 1:
        raise SystemExit(f"The surpluses differ on {case}: {surpluses}.")

    ours = runs["strikeclock"]
    ratio = ours.seconds / runs["or_tools"].seconds
    share, target = (1 / 3, "1/3") if case.strikes == 3 else (1, "1")
    large = case.blocks >= _LARGE
    return [
        f"{case.blocks:,}",
        str(case.strikes),
        case.floors,
        *(
            untimed.get(solver) or f"{runs[solver].seconds:.3f}"
            for solver in ("strikeclock", "or_tools", *_SLOW_PEERS)
        ),
        f"{ratio:.2f}",
        f"{target}: {'met' if ratio <= share else 'missed'}" if large else "",
        f"{ours.peak_mb:,.0f}",
        f"1 GB: {'met' if ours.peak_mb <= _MOST_MB else 'missed'}" if large else "",
    ]


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    kinds = ["ordinary", "tied"]
    parser.add_argument("--blocks", type=int, nargs="+", default=[10**n for n in range(3, 7)])
    parser.add_argument("--strikes", type=int, nargs="+", default=[3, 10])
    parser.add_argument("--floors", nargs="+", choices=kinds, default=kinds)
    parser.add_argument("--limit", type=float, default=8, help="seconds for HiGHS and for CBC")
    options = parser.parse_args()
    print(f"| {_HEADINGS} |\n|{'---|' * (_HEADINGS.count('|') + 1)}")
    for strikes, floors in itertools.product(options.strikes, options.floors):
        stopped: set[str] = set()
        for blocks in sorted(options.blocks):
            row = compare(Case(blocks, strikes, floors), options.limit, stopped)
            print(f"| {' | '.join(row)} |", flush=True)


if __name__ == "__main__":
    main()
