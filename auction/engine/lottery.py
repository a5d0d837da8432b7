"""The lottery that settles ties between blocks."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from hashlib import sha256
from json.encoder import encode_basestring as _quoted

import numpy as np

from auction.engine.blocks import BlockId
from core.units import Ints

_BATCH = 2_048  # numbers that are Python objects at one time
_NEVER_ESCAPED = bytes(byte for byte in range(0x20, 0x100) if byte not in b'"\\')


def lottery_numbers(seed: str, ids: Iterable[BlockId]) -> list[bytes]:
    """SHA-256 of each block's `["seed","bidder","resource","block"]`. The lowest goes first.

    >>> [number] = lottery_numbers("s", [BlockId("É", "r", "1")])
    >>> number == sha256('["s","É","r","1"]'.encode()).digest()
    True
    """
    seeded = sha256(f"[{_quoted(seed)},".encode())
    numbers = []
    for ending in _endings(list(ids)):
        number = seeded.copy()  # quicker than starting a hash
        number.update(ending)
        numbers.append(number.digest())
    return numbers


def _endings(ids: list[BlockId]) -> list[bytes]:
    """What follows the seed in each array. Few names need escapes, so all are checked at once."""
    plain = [f'"{bidder}","{resource}","{block}"]'.encode() for bidder, resource, block in ids]
    special = b"".join(plain).translate(None, _NEVER_ESCAPED)
    if len(special) == 6 * len(ids):  # only the quotes around the names
        return plain
    return [f"{','.join(map(_quoted, names))}]".encode() for names in ids]


@dataclass(frozen=True, eq=False)
class Lottery:
    """Draws numbers only for the blocks that tie, which are usually few."""

    seed: str
    ids: Sequence[BlockId]

    def order(self, rows: Ints) -> Ints:
        """The positions in `rows` by lottery number. Repeats of a row keep their order."""
        numbers = bytearray()
        for first in range(0, len(rows), _BATCH):
            ids = map(self.ids.__getitem__, rows[first : first + _BATCH].data)
            numbers += b"".join(lottery_numbers(self.seed, ids))
        words = np.frombuffer(numbers, ">u8").reshape(-1, 4)
        leading = words[:, 0].astype(np.uint64)
        order = np.argsort(leading)
        if np.diff(leading[order]).all():
            return order
        return np.lexsort(words.T[::-1])
