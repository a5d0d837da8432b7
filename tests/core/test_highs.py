"""Every engine solves, whatever pool of workers HiGHS was started with before."""

from concurrent.futures import ThreadPoolExecutor

import highspy
import numpy as np
import pytest

from aggregator.engine.slack.quadratic import Quadratic
from aggregator.questions.buying.thermostat import QUESTION
from auction.engine.rounds import run_auction
from tests.aggregator.asking import answer
from tests.auction.markets import blocks_of, terms_of, won


def starts_with(threads):
    solver = highspy.Highs()
    solver.setOptionValue("output_flag", False)
    solver.setOptionValue("threads", threads)
    return solver.run() == highspy.HighsStatus.kOk


def clearing():
    terms = terms_of((5000, 10))
    offers = blocks_of(terms, {"A": (10, 1000), "B": (10, 2000)})
    assert won(run_auction(terms, offers)) == {("A", 750): 10}


def thermostat():
    assert answer(QUESTION).figures["cost"] == "1.815"


def quadratic():
    row = np.ones((1, 2))  # the point nearest (3, 2) with x + y ≤ 3
    program = Quadratic(np.eye(2)[None], np.array([[-3.0, -2.0]]), row, 0 * row, np.array([3]))
    assert program.by_highs()[0] == pytest.approx([2, 1], abs=1e-5)


@pytest.fixture
def in_a_new_thread():
    """Each thread has a pool of its own."""
    with ThreadPoolExecutor(1) as thread:
        yield lambda *call: thread.submit(*call).result()


@pytest.mark.parametrize("engine", [clearing, thermostat, quadratic])
def test_an_engine_solves_in_a_pool_that_its_caller_started(engine, in_a_new_thread):
    assert in_a_new_thread(starts_with, 3)
    in_a_new_thread(engine)


@pytest.mark.parametrize("engine", [clearing, thermostat, quadratic])
def test_an_engine_starts_no_workers_of_its_own(engine, in_a_new_thread):
    in_a_new_thread(engine)
    assert in_a_new_thread(starts_with, 1)
    assert not in_a_new_thread(starts_with, 3)
