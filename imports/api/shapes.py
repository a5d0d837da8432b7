"""What the routes for data take and give."""

from typing import Any

from drf_spectacular.utils import extend_schema_field
from rest_framework import serializers as s

from accounts.rest.fields import BoundedList, DollarsField, InstantField, MonthField, Shape
from core.market import market_calendar
from core.units import LARGEST_ID
from imports.coverage import NEEDED_KINDS
from imports.kinds import measure_of
from imports.models import Import
from imports.operations.direct import MOST_PUSHED
from imports.options import OPTIONS
from timeseries.models import Kind

_MOST_CENTS = 1_000_000_00


@extend_schema_field({"type": "string", "format": "date-time"})
class IntervalField(s.Field[int, Any, str, Any]):
    def to_representation(self, value: int) -> str:
        return market_calendar().stamp(value)


@extend_schema_field({"type": "string", "format": "decimal"})
class MeasuredField(s.Field[int, Any, str, Any]):
    """In the unit of the `kind` in the serializer's context."""

    def to_representation(self, value: int) -> str:
        return f"{measure_of(self.context['kind']).show(value):f}"


@extend_schema_field({"type": "string", "example": "kWh"})
class UnitField(s.Field[str, Any, str, Any]):
    def to_representation(self, value: str) -> str:
        return measure_of(value).unit


class ImportOptions(Shape):
    def get_fields(self) -> dict[str, s.Field[Any, Any, Any, Any]]:
        fields = super().get_fields()
        for key, option in OPTIONS.items():
            about = f"{option.label}: {option.help}"
            fields[key] = (
                s.ChoiceField(option.choices, required=False, help_text=about)
                if option.choices
                else s.CharField(max_length=100, required=False, help_text=about)
            )
        return fields


class ImportUpload(ImportOptions):
    kind = s.ChoiceField(Kind.choices)
    file = s.FileField()


class ImportConfirmation(Shape):
    revision = s.IntegerField(required=False, help_text="Of the preview that you looked at.")


class ImportQuestion(Shape):
    option = s.CharField()
    choices = s.ListField(child=s.CharField(), help_text="Empty where the answer is free text.")


class ImportedSeries(Shape):
    name = s.CharField()
    qse = s.CharField(source="owner", allow_blank=True)
    start = IntervalField()
    end = IntervalField(source="stop")
    intervals = s.IntegerField()
    missing = s.IntegerField()
    implausible = s.IntegerField()
    least = MeasuredField()
    most = MeasuredField()
    total = MeasuredField()


class ImportFinding(Shape):
    name = s.CharField()
    kind = s.CharField(help_text="gap, negative, spike, rising, stuck or range")
    reason = s.CharField()
    start = IntervalField()
    end = IntervalField(source="stop")


class ImportPreview(Shape):
    notes = s.ListField(child=s.CharField())
    repeated = s.IntegerField(help_text="Rows that only repeat another.")
    settled = s.IntegerField(help_text="Readings for which `duplicates` chose a value.")
    left_out = s.ListField(child=s.CharField())
    series = ImportedSeries(many=True)
    findings = ImportFinding(many=True, help_text="The first 1,000.")
    finding_count = s.IntegerField()


class ImportReply(Shape):
    id = s.IntegerField()
    kind = s.ChoiceField(Kind.choices)
    unit = UnitField(source="kind")
    qse = s.CharField(allow_null=True)
    file_name = s.CharField()
    size = s.IntegerField()
    sha256 = s.CharField()
    uploaded_by = s.CharField()
    uploaded_at = s.DateTimeField()
    confirmed_by = s.CharField(allow_blank=True)
    status = s.ChoiceField(Import.Status.choices)
    percent = s.IntegerField(help_text="Progress, while reading or saving.")
    message = s.CharField(allow_blank=True)
    question = ImportQuestion(allow_null=True)
    options = s.DictField(child=s.CharField())
    revision = s.IntegerField()
    added = s.IntegerField(allow_null=True)
    corrected = s.IntegerField(allow_null=True)
    unchanged = s.IntegerField(allow_null=True)
    version = s.IntegerField(source="version_id", allow_null=True)


class ImportDetail(ImportReply):
    preview = ImportPreview(allow_null=True)


class SeriesFilters(Shape):
    kind = s.ChoiceField(Kind.choices, required=False)
    name = s.CharField(max_length=100, required=False, help_text="Any part of it.")


class SeriesReply(Shape):
    id = s.IntegerField()
    kind = s.ChoiceField(Kind.choices)
    name = s.CharField()
    qse = s.CharField(source="owner", allow_blank=True)
    unit = UnitField(source="kind")


class SeriesMonth(Shape):
    month = MonthField(required=False, help_text="By default, that of the last value.")
    as_of = s.IntegerField(min_value=0, max_value=LARGEST_ID, required=False)


class SeriesValues(SeriesReply):
    month = MonthField()
    start = IntervalField()
    values = s.ListField(
        child=MeasuredField(allow_null=True), help_text="One for each 15 minutes. Null is missing."
    )


class SeriesVersion(Shape):
    version = s.IntegerField(source="pk")
    source = s.CharField(source="shown_source")  # type: ignore[assignment]
    by = s.CharField(source="shown_by")
    known_at = s.DateTimeField()


class CoverageFilters(Shape):
    month = MonthField()
    kind = s.ChoiceField([kind.value for kind in NEEDED_KINDS], required=False)
    incomplete = s.BooleanField(default=False, help_text="Only series that lack something.")


class CoverageGap(Shape):
    start = IntervalField()
    end = IntervalField(source="stop")


class CoverageReply(Shape):
    kind = s.ChoiceField(Kind.choices)
    name = s.CharField(source="key.name")
    qse = s.CharField(source="key.owner", allow_blank=True)
    due = s.IntegerField()
    missing = s.IntegerField()
    first_gap = CoverageGap(allow_null=True)


class PushedPrice(Shape):
    point = s.CharField(max_length=100)
    start = InstantField(help_text="Of the 15-minute interval.")
    price = DollarsField(source="cents", least=-_MOST_CENTS, most=_MOST_CENTS, help_text="$/MWh")


class PricePush(Shape):
    prices = BoundedList(child=PushedPrice(), min_length=1, max_length=MOST_PUSHED)
    source = s.CharField(max_length=100, default="Price feed")  # type: ignore[assignment]


class PricePushReply(Shape):
    added = s.IntegerField()
    corrected = s.IntegerField()
    unchanged = s.IntegerField()
    version = s.IntegerField(source="version.pk", allow_null=True)
