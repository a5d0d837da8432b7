"""What a bidder polls for, in one kept query, since every bidder asks about once a second."""

from typing import Any, NamedTuple

from django.db.models import F, Func, IntegerField, OuterRef, QuerySet, Subquery

from accounts.actors import Actor
from auction.models import Announcement, Auction, Offer, Round
from core.kept import kept
from core.units import LARGEST_ID


class Glance(NamedTuple):
    auction: Auction
    round: Round  # the newest; show it through `queries.round_view`
    latest_version: int
    extensions_left: int
    announcements: int


def glance(actor: Actor, auction_id: int) -> Glance:
    """Of an auction that has started and admits the actor's QSE. No other exists for it."""
    for newest in _newest_round(min(auction_id, LARGEST_ID), actor.own_qse.pk):
        extensions_left = newest.auction.extensions_per_bidder - newest.extensions_used
        return Glance(newest.auction, newest, newest.sent, extensions_left, newest.announced)
    raise Auction.DoesNotExist


@kept
def _newest_round(auction_id: int, qse_id: int) -> QuerySet[Any]:
    """An auction has rounds from its start."""
    rounds = Round.objects.filter(auction=auction_id, auction__bidders__qse=qse_id)
    rounds = rounds.annotate(
        own_bidder=F("auction__bidders"),
        extensions_used=F("auction__bidders__extensions_used"),
        sent=_count(Offer.objects.filter(round=OuterRef("pk"), bidder=OuterRef("own_bidder"))),
        announced=_count(Announcement.objects.filter(auction=auction_id)),
    )
    return rounds.select_related("auction").order_by("-number")[:1]


def _count(rows: QuerySet[Any]) -> Subquery:
    count = Func("pk", function="COUNT", output_field=IntegerField())
    return Subquery(rows.order_by().values(count=count))
