"""Reading series as they are, or as they were."""

from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping, Sequence
from typing import Any

import numpy as np
from django.db import connection
from django.db.models import Max, QuerySet

from core.calendar import INTERVALS_PER_DAY
from core.units import LARGEST_ID, Ints
from timeseries.engine.series import Series
from timeseries.models import Channel, Kind, SeriesDay, Version
from timeseries.store._days import MISSING, PACKED, Key, as_series, batches, days_of


def channels(kind: Kind) -> QuerySet[Channel]:
    return Channel.objects.filter(kind=kind)


def latest_version(kind: Kind) -> int:
    """Pass this as `as_of` later to see today's data again. It is 0 before the first import."""
    return Version.objects.filter(kind=kind).aggregate(latest=Max("pk"))["latest"] or 0


def load(
    kind: Kind, keys: Collection[Key], span: range, *, as_of: int | None = None
) -> dict[Key, Series]:
    """Each series over exactly `span`. One that was never stored is missing throughout."""
    ids, days = channel_ids(kind, keys), days_of(span)
    stored = stored_days(dict.fromkeys(ids.values(), days), as_of)
    found = {channel: (rows, int(minutes.max(initial=15))) for channel, rows, minutes in stored}
    nothing = np.full((0, INTERVALS_PER_DAY), MISSING), 15
    return {
        key: as_series(key.name, days, *found.pop(ids.get(key, 0), nothing)).over(span)
        for key in dict.fromkeys(keys)
    }


def load_one(kind: Kind, key: Key, span: range, *, as_of: int | None = None) -> Series:
    return load(kind, [key], span, as_of=as_of)[key]


def stream(
    kind: Kind, keys: Sequence[Key], span: range, *, as_of: int | None = None
) -> Iterator[tuple[Key, Series]]:
    """Like `load`, in the order of `keys`, with only a batch in memory at a time."""
    for batch in batches(keys):
        yield from load(kind, batch, span, as_of=as_of).items()


def channel_ids(kind: Kind, keys: Collection[Key]) -> dict[Key, int]:
    wanted = set(keys)
    ids: dict[Key, int] = {}
    for batch in batches(list(wanted)):
        owners, names = map(set, zip(*batch, strict=True))
        rows = _fetch(
            f"SELECT owner, name, id FROM {Channel._meta.db_table} "
            f"WHERE kind = %s AND owner IN ({_marks(owners)}) AND name IN ({_marks(names)})",
            [str(kind), *owners, *names],
        )
        ids |= {Key(owner, name): pk for owner, name, pk in rows}
    return {key: pk for key, pk in ids.items() if key in wanted}


def stored_days(wanted: Mapping[int, range], as_of: int | None) -> Iterator[tuple[int, Ints, Ints]]:
    """For each channel, a row of values for each of its wanted days, and each day's `minutes`."""
    by_days: defaultdict[range, list[int]] = defaultdict(list)
    for channel, days in wanted.items():
        by_days[days].append(channel)
    for days, group in by_days.items():
        for batch in batches(group):
            values = np.full((len(batch), len(days), INTERVALS_PER_DAY), MISSING)
            lengths = np.zeros(values.shape[:2], dtype=np.int64)
            position = {channel: n for n, channel in enumerate(batch)}
            for (channel, day), (minutes, packed) in _latest_days(batch, days, as_of).items():
                at = position[channel], day - days.start
                values[at], lengths[at] = np.frombuffer(packed, PACKED), minutes
            yield from zip(batch, values, lengths, strict=True)


def _latest_days(
    batch: Sequence[int], days: range, as_of: int | None
) -> dict[tuple[int, int], tuple[int, bytes]]:
    rows = _fetch(
        f'SELECT channel_id, day, minutes, "values" FROM {SeriesDay._meta.db_table} '
        f"WHERE channel_id IN ({_marks(batch)}) AND day >= %s AND day < %s AND version_id <= %s "
        "ORDER BY channel_id, day, version_id",  # so that the latest is kept
        [*batch, days.start, days.stop, LARGEST_ID if as_of is None else min(as_of, LARGEST_ID)],
    )
    return {(channel, day): (minutes, packed) for channel, day, minutes, packed in rows}


def _fetch(sql: str, parameters: Sequence[str | int]) -> list[tuple[Any, ...]]:
    """Past the ORM, which takes far longer to build these queries than they take to run.

    Each pushed price and each sweep of dispatch comes this way.
    """
    with connection.cursor() as cursor:
        cursor.execute(sql, parameters)
        return list(cursor.fetchall())


def _marks(values: Collection[object]) -> str:
    return ", ".join(["%s"] * len(values))
