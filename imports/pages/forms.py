from typing import Any

from django import forms
from django.forms.boundfield import BoundField
from django.http import QueryDict

from accounts.actors import Actor
from core.forms import MonthField
from core.units import LARGEST_ID
from imports import uploads
from imports.kinds import kinds_for, measure_of
from imports.models import Import
from imports.options import OPTIONS
from timeseries.models import Kind

_MOST_BUTTONS = 8
_WORDS = {
    "kw": "kW",
    "kwh": "kWh",
    "mw": "MW",
    "mwh": "MWh",
    "price": "$/MWh",
    "f": "°F",
    "c": "°C",
    "skip": "Leave them out",
}


class UploadForm(forms.Form):
    kind = forms.ChoiceField(label="What it holds", widget=forms.RadioSelect)
    file = forms.FileField()

    def __init__(self, actor: Actor, *args: Any) -> None:
        super().__init__(*args)
        kinds = kinds_for(actor)
        self.fields["kind"].choices = [(kind.value, kind.label) for kind in kinds]  # type: ignore[attr-defined]
        self.fields["kind"].initial = kinds[0].value if len(kinds) == 1 else None
        file, most = self.fields["file"], uploads.most_bytes()
        file.help_text = (
            f"CSV, Excel, Parquet, JSON or XML, perhaps zipped. Up to {most // 10**6} MB."
        )
        file.widget.attrs |= {"data-most-bytes": most, "data-too-large": uploads.too_large()}


class OptionsForm(forms.Form):
    """Every option. The one that the file left open is `asked`, and shown apart from the rest."""

    def __init__(self, row: Import, data: QueryDict | None) -> None:
        super().__init__(data, initial=row.options)
        self._asked = row.question["option"] if row.question else ""
        for key, option in OPTIONS.items():
            if key == "qse" and (row.qse or row.kind != Kind.METER):
                continue
            choices = measure_of(row.kind).file_units if key == "unit" else option.choices
            labelled = [(one, _WORDS.get(one, one.capitalize())) for one in choices]
            offered = row.question["choices"] if row.question and key == self._asked else []
            about: dict[str, Any] = {"label": option.label, "help_text": option.help}
            about["required"] = False
            if offered:
                labelled = [(one, dict(labelled).get(one, one)) for one in offered]
            if 0 < len(offered) <= _MOST_BUTTONS:
                self.fields[key] = forms.ChoiceField(
                    choices=labelled, widget=forms.RadioSelect, **about
                )
            elif labelled:
                self.fields[key] = forms.ChoiceField(choices=[("", "Not set"), *labelled], **about)
            else:
                self.fields[key] = forms.CharField(max_length=100, **about)

    def asked(self) -> list[BoundField]:
        """Picking one series mostly goes with naming it."""
        keys = ["series", "name"] if self._asked == "series" else [self._asked]
        return [field for field in self if field.name in keys]

    def others(self) -> list[BoundField]:
        return [field for field in self if field not in self.asked()]


class ConfirmForm(forms.Form):
    revision = forms.IntegerField()


class SeriesFilter(forms.Form):
    kind = forms.ChoiceField(choices=[("", "All"), *Kind.choices], required=False)
    name = forms.CharField(label="Name contains", max_length=100, required=False)


class MonthForm(forms.Form):
    month = MonthField(required=False)


class VersionForm(MonthForm):
    as_of = forms.IntegerField(
        label="As of version", min_value=0, max_value=LARGEST_ID, required=False
    )


def valid_data(form: forms.Form) -> dict[str, Any]:
    """What is sound in a filter. The form shows what is not."""
    form.is_valid()
    return form.cleaned_data
