"""Reads. Programs are open to all; a QSE sees only its own resources and contracts."""

from collections.abc import Collection, Mapping
from datetime import date, datetime
from typing import Any, NamedTuple

from django.db.models import CASCADE, Count, Max, OuterRef, QuerySet, Subquery
from django.db.models.functions import Coalesce, Upper
from django.utils import timezone

from accounts.actors import EVERYONE, Actor
from contracts.capacity import committed_by_program
from contracts.models import Contract, Product, Program, Resource, Site
from core.calendar import Month
from core.units import LARGEST_ID


class Room(NamedTuple):
    """How much of a resource is spoken for in a program's term, and how much can be offered."""

    program: Program
    committed_tenths: int
    free_tenths: int


def programs(actor: Actor) -> QuerySet[Program]:
    actor.require(EVERYONE)
    return Program.objects.prefetch_related("products")


def is_in_use(program: Program) -> bool:
    """Whether any row, of whichever app, depends on the program or on one of its products.

    Its own settings, which would be deleted with it, do not count.
    """
    links = [(link, "") for link in Program._meta.related_objects]
    links += [(link, "__program") for link in Product._meta.related_objects]
    return any(
        link.field.model._base_manager.filter(**{link.field.name + path: program}).exists()
        for link, path in links
        if link.field.model is not Product and link.on_delete is not CASCADE
    )


def resources(
    actor: Actor, *, status: str = "", qse: str = "", name: str = "", site: str = ""
) -> QuerySet[Resource]:
    """Each has a `site_count`. `name` matches any part; `site` is an ESI ID, even released."""
    counts = Site.objects.filter(resource=OuterRef("pk")).values("resource").annotate(n=Count("pk"))
    rows = (
        actor.visible(Resource.objects.select_related("qse"))
        .annotate(site_count=Coalesce(Subquery(counts.values("n")), 0))
        .filter(**_given({"status": status, "qse__code__iexact": qse, "name__icontains": name}))
        .order_by("qse__code", "name")
    )
    if site:
        listed = Site.objects.annotate(key=Upper("esi_id")).filter(key=site.upper())
        rows = rows.filter(pk__in=listed.values("resource"))
    return rows


def resources_by_id(actor: Actor, ids: Collection[int]) -> list[Resource]:
    """In the order given. One that is missing or hidden raises `Resource.DoesNotExist`."""
    found = resources(actor).in_bulk([pk for pk in ids if abs(pk) <= LARGEST_ID])
    if len(found) < len(set(ids)):
        raise Resource.DoesNotExist
    return [found[pk] for pk in ids]


def resources_as_seen(actor: Actor, versions: Mapping[int, int | None]) -> list[Resource]:
    """Resources by id, marked with the version that someone saw. `None` is the present one."""
    found = resources_by_id(actor, versions)
    for resource in found:
        resource.version = versions[resource.pk] or resource.version
    return found


def sites(actor: Actor, resource: Resource) -> QuerySet[Site]:
    actor.require_own(resource.qse_id)
    return resource.sites.all()


def room(actor: Actor, resource: Resource, now: datetime) -> list[Room]:
    """For each program that has not ended. Only an approved resource has anything free."""
    actor.require_own(resource.qse_id)
    current = Program.objects.filter(last_month__gte=_this_month(now)).order_by("first_month", "pk")
    rating = resource.rating_tenths if resource.status == Resource.Status.APPROVED else 0
    return [
        Room(program, committed, max(rating - committed, 0))
        for program, committed in committed_by_program(resource, current).items()
    ]


def why_committed(resource: Resource, now: datetime) -> str:
    """What keeps a resource from being withdrawn, if anything does."""
    last = resource.contracts.aggregate(last=Max("last_month"))["last"]
    if last and last >= _this_month(now):
        return f"it is under contract until the end of {Month.of(last)}"
    if resource.holds.filter(tenths__gt=0).exists():
        return "it is on offer in an auction that has not finished"
    return ""


def contracts(
    actor: Actor,
    *,
    program: int | None = None,
    resource: int | None = None,
    qse: str = "",
    strike: int | None = None,
    month: Month | None = None,
) -> QuerySet[Contract]:
    """The latest term first. `month` keeps those in force in it."""
    day = month.first_day if month else None
    filters = {
        "product__program": program,
        "resource": resource,
        "resource__qse__code__iexact": qse,
        "product__strike": strike,
        "first_month__lte": day,
        "last_month__gte": day,
    }
    rows = Contract.objects.select_related("product__program", "resource__qse")
    visible = actor.visible(rows, "resource__qse")
    return visible.filter(**_given(filters)).order_by("-first_month", "pk")


def _given(filters: Mapping[str, Any]) -> dict[str, Any]:
    return {lookup: value for lookup, value in filters.items() if value not in (None, "")}


def _this_month(now: datetime) -> date:
    return timezone.localdate(now).replace(day=1)
