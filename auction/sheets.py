"""One bidder's offer in one round as a spreadsheet, in the columns of `run_auction`'s offers."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from typing import Any

import numpy as np
from django.core.files import File

from auction.engine.blocks import NO_FLOOR
from auction.engine.book import Holding
from auction.engine.offers import MOST_BLOCKS, OfferedBlock, OfferError
from auction.engine.terms import Terms
from auction.files import cells
from core.errors import InputError
from core.listings import Cell
from core.names import composed
from core.tables import Table, parse_table
from core.units import dollars, megawatts

MOST_SHEET_BYTES = 2_000_000
_REQUIRED = ("resource", "mw")
_OPTIONAL = ("bidder", "round", "block", "all_or_nothing", "split_from")

Sheet = tuple[list[str], list[list[Cell]]]


def read_sheet(upload: "File[Any]") -> Table:
    name, data = upload.name or "the file", upload.read(MOST_SHEET_BYTES + 1)
    if len(data) > MOST_SHEET_BYTES:
        cause = f"it is over {MOST_SHEET_BYTES // 10**6} MB. Remove all but the offer."
        raise InputError(cause, place=name)
    return parse_table(data, name, expect=_REQUIRED, most_bytes=MOST_SHEET_BYTES)


def parse_sheet(
    table: Table, terms: Terms, bidder_code: str, round_number: int
) -> list[OfferedBlock]:
    """A line for each row, in order. Check or send them within `rows_named(table)`."""
    if len(table) > MOST_BLOCKS:
        cause = f"it has {len(table):,} blocks. Use at most {MOST_BLOCKS:,}."
        raise InputError(cause, place=table.name)
    cells.check_headings(table, terms, _REQUIRED, _OPTIONAL)
    _check_addressee(table, bidder_code, round_number)
    floors = cells.block_floors(table, terms).tolist()
    lines = zip(
        map(composed, cells.names(table, "resource")),
        map(composed, cells.block_names(table)),
        cells.block_tenths(table).tolist(),
        table.flags("all_or_nothing").tolist(),
        ([None if floor == NO_FLOOR else floor for floor in row] for row in floors),
        map(composed, cells.names(table, "split_from", required=False)),
        strict=True,
    )
    return [OfferedBlock(*line) for line in lines]


@contextmanager
def rows_named(table: Table) -> Iterator[None]:
    """Place the refusal of a line from `parse_sheet` at its row of the file."""
    try:
        yield
    except OfferError as error:
        raise table.error(error.index, error.cause) from error


def sheet_rows(terms: Terms, holdings: Iterable[Holding]) -> Sheet:
    """Headings and rows of the blocks still in the auction. Uploaded, they change nothing."""
    live = (holding for holding in holdings if holding.live)
    return offer_rows(terms, map(standing_line, live))


def offer_rows(terms: Terms, lines: Iterable[OfferedBlock]) -> Sheet:
    """Headings and rows of an offer as it was made, splits included."""
    floors = map(cells.floor_heading, terms.strikes)
    return ["resource", "block", "mw", "all_or_nothing", *floors, "split_from"], [
        [
            line.resource,
            line.block,
            megawatts(line.tenths),
            line.all_or_nothing,
            *(None if floor is None else dollars(floor) for floor in line.floors),
            line.split_from or None,
        ]
        for line in lines
    ]


def standing_line(holding: Holding) -> OfferedBlock:
    """The line that leaves a block as it stands."""
    return OfferedBlock(*holding[:5])._replace(tenths=holding.live)


def _check_addressee(table: Table, bidder_code: str, round_number: int) -> None:
    bidders = cells.names(table, "bidder", required=False)
    cells.refuse_first(
        table,
        np.array([code.casefold() not in ("", bidder_code.casefold()) for code in bidders]),
        lambda n: f'bidder "{bidders[n]}" is not "{bidder_code}". Correct it, or remove the row.',
    )
    rounds = cells.round_numbers(table, blank=round_number)
    cells.refuse_first(
        table,
        rounds != round_number,
        lambda n: (
            f"this row is for round {rounds[n]}, but the offer is for round {round_number}. "
            "Correct it, or remove the row."
        ),
    )
