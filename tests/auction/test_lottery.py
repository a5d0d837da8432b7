"""The lottery's order, against SHA-256 of what `json.dumps` writes."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from auction.engine.blocks import BlockId
from auction.engine.lottery import Lottery
from tests.auction.oracle import lottery_order


def drawn(seed, ids):
    return Lottery(seed, ids).order(np.arange(len(ids))).tolist()


@given(st.text(), st.lists(st.builds(BlockId, st.text(), st.text(), st.text()), max_size=8))
def test_any_names_are_drawn_in_the_order_of_their_hashes(seed, ids):
    assert drawn(seed, ids) == lottery_order(seed, ids)


@pytest.mark.parametrize("odd", ['"', "\\", "\0", "\n", "\x1f", "\x7f", "/", "\u2028", "é", "🔌"])
def test_one_odd_name_among_thousands_keeps_its_place(odd):
    ids = [BlockId(f"Q{n % 7}", f"site {n}", "1") for n in range(5000)]
    ids[3000] = BlockId("Q1", f"site {odd}", "1")
    assert drawn("seed", ids) == lottery_order("seed", ids)


def test_the_lots_of_one_block_keep_their_order():
    ids = [BlockId("Q", "site", str(n)) for n in range(1500)]
    rows = np.tile(np.arange(len(ids))[::-1], 3)
    expected = lottery_order("seed", [ids[row] for row in rows])
    assert Lottery("seed", ids).order(rows).tolist() == expected
