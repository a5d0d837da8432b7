"""What a heading, a title or a column says of the times and the unit is never passed over."""

import pytest

from core.errors import InputError
from tests.timeseries.files import interval, only, read
from timeseries.readers import AmbiguityError

NOON = "2023-08-17 12:00", "2023-08-17 12:15"


def two_rows(header, row="{},1"):
    return [header, *map(row.format, NOON)]


@pytest.mark.parametrize(
    ("heading", "first"),
    [
        ("Time (UTC-6)", "12:00-06:00"),
        ('"Date Time, GMT-04:00"', "12:00-04:00"),
        ("Time (GMT+2)", "12:00+02:00"),
        ("Time (Zulu)", "12:00Z"),
        ("Time (America/New_York)", "12:00-04:00"),
        ("Time (PDT)", "12:00-07:00"),
        ("Date/Time (yyyy-mm-dd)", "12:00-05:00"),
        ("Interval End (CDT)", "11:45-05:00"),
        ("Interval End (MM/DD/YYYY HH:MM)", "11:45-05:00"),
        ("Interval Ending Time", "11:45-05:00"),
        ("End of interval", "11:45-05:00"),
        ("Stop Time", "11:45-05:00"),
        ("timestamp_end", "11:45-05:00"),
        ("datetime_ending_ept", "11:45-04:00"),
    ],
)
def test_the_heading_of_the_times(tmp_path, heading, first):
    file = read(tmp_path, *two_rows(f"{heading},kWh"))
    assert only(file) == (interval(f"2023-08-17T{first}"), [1000, 1000])


@pytest.mark.parametrize(
    ("lines", "options", "first"),
    [
        (["All times are in UTC", *two_rows("Time,kWh")], {}, "12:00Z"),
        (["Time zone:,Eastern", *two_rows("Time,kWh")], {}, "12:00-04:00"),
        (["Times in UTC", *two_rows("Time,kWh")], {"zone": "America/Denver"}, "12:00-06:00"),
        (["Pacific Mill exported 9:00 UTC", *two_rows("Time,kWh")], {}, "12:00-05:00"),
        (["Usage by interval ending", *two_rows("Time,kWh")], {}, "11:45-05:00"),
        (["Up to the hour ending 8/31/2023", *two_rows("Time,kWh")], {}, "12:00-05:00"),
        (two_rows("Time,Time Zone,kWh", "{},UTC,1"), {}, "12:00Z"),
        (two_rows("Time,TZ,kWh", "{},America/Denver,1"), {}, "12:00-06:00"),
        (two_rows("Time,UTC Offset,kWh", "{},-6,1"), {}, "12:00-06:00"),
        (two_rows("Time (UTC),UTC Offset,kWh", "{},-6,1"), {}, "12:00Z"),
        (two_rows("Time (CST),kWh"), {"zone": "Etc/GMT+6"}, "12:00-06:00"),
        (two_rows("Time,Bill End,kWh", "{},2023-08-31 23:45,1"), {}, "12:00-05:00"),
        (two_rows("Date,Bill End,kWh", "{},2023-08-31 23:45,1"), {}, "12:00-05:00"),
        (["Date (UTC),Time,kWh", "2023-08-17,12:00,1", "2023-08-17,12:15,1"], {}, "12:00Z"),
        (["Date,Read Until,kWh", "2023-08-17,12:00,1", "2023-08-17,12:15,1"], {}, "11:45-05:00"),
        (["Time,kWh", "2023-08-17 01:00-01:15,1", "2023-08-17 01:15-01:30,1"], {}, "01:00-05:00"),
        (["Date,Time,kWh", "2023-08-17,23:30 - 00:00,2"], {}, "23:30-05:00"),
        (["Time,kWh", "2023-08-17 04:30-05:00,1", "2023-08-17 04:45-05:00,1"], {}, "04:30-05:00"),
    ],
)
def test_what_else_places_the_times(tmp_path, lines, options, first):
    assert only(read(tmp_path, *lines, **options)) == (interval(f"2023-08-17T{first}"), [1000] * 2)


def test_a_column_of_zones_tells_apart_the_hours_that_repeat(tmp_path):
    lines = "Time,Time Zone,kWh", "2023-11-05 01:00,EST,2", "2023-11-05 01:45,EDT,1"
    file = read(tmp_path, *lines, minutes=15)
    assert only(file) == (interval("2023-11-05T01:45-04:00"), [1000, 2000])


@pytest.mark.parametrize("name", ["CST", "Central Standard Time", "Local Standard Time"])
def test_standard_time_is_plain_in_winter_and_a_question_in_summer(tmp_path, name):
    header = f"Time ({name}),kWh"
    winter = read(tmp_path, header, "2023-01-17 12:00,1")
    assert only(winter) == (interval("2023-01-17T12:00-06:00"), [1000])
    with pytest.raises(AmbiguityError, match=r"row 3: .*--zone") as asked:
        read(tmp_path, header, "2023-01-17 12:00,1", "2023-08-17 12:00,1")
    assert asked.value.choices == ("America/Chicago", "Etc/GMT+6")


@pytest.mark.parametrize(
    ("header", "row", "watt_hours"),
    [
        ("Time,Load (GW)", "{},0.004", 1_000_000),
        ("Time,GWh", "{},0.004", 4_000_000),
        ("Time,Power (W)", "{},4000", 1000),
        ("Time,Kilowatt-hours", "{},4", 4000),
        ("Time,Box 1000 (kWh)", "{},4", 4000),
        ("Time,Amps Ltd (kW),Amps", "{},4,90", 1000),
        ("Time,kWh,Price ($/kWh)", "{},4,0.12", 4000),
        ("Meter,Time,Register (kWh),Usage (kWh)", "a,{},9000,4", 4000),
    ],
)
def test_the_column_of_values_and_its_unit(tmp_path, header, row, watt_hours):
    assert only(read(tmp_path, *two_rows(header, row)))[1] == [watt_hours] * 2


def test_a_meter_names_the_series_rather_than_its_owner(tmp_path):
    file = read(tmp_path, *two_rows("QSE,Resource,ESI ID,Time,kWh", "N,Mill,1044372,{},1"))
    assert list(file.series) == ["1044372"]


@pytest.mark.parametrize(
    ("header", "row", "message"),
    [
        ("Time (CET),kWh", "{},1", "--zone"),
        ("Time (UTC+05:30),kWh", "{},1", "--zone"),
        ("Time,Time Zone,kWh", "{},Mars,1", 'row 2: time zone "Mars"'),
        ("Time,Cumulative kWh", "{},1", "running total"),
        ("Time,Energy (kWh x 1000)", "{},1", "multiples"),
        ("Time,Energy (thousand MWh)", "{},1", "multiples"),
        ("Meter,Time,Load,Contract MW", "a,{},1,5", '"Load" and "Contract MW"'),
    ],
)
def test_what_would_be_misread_is_refused(tmp_path, header, row, message):
    with pytest.raises(InputError, match=message):
        read(tmp_path, *two_rows(header, row))


@pytest.mark.parametrize("case", [str.lower, str.upper])
def test_ercots_price_headings_in_one_case(tmp_path, case):
    header = "DeliveryDate,DeliveryHour,DeliveryInterval,SettlementPointName,SettlementPointPrice"
    file = read(tmp_path, case(header), "08/17/2023,13,1,HB_PAN,22.42", "08/17/2023,13,2,HB_PAN,9")
    assert only(file) == (interval("2023-08-17T12:00-05:00"), [2242, 900])
