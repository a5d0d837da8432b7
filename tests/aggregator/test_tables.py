"""Tables as they come out of a spreadsheet."""

import pytest

from aggregator.inputs import Amounts, Names, Rows
from core.errors import InputError

COLUMNS = [Names("customer", ""), Amounts("kw", "", places=0, most=1000)]


def customers(*rows):
    text = "\n".join(["customer,kw", *rows])
    return Rows("list", "List", COLUMNS, "", most=10).parse(text.encode(), "list.csv")


@pytest.mark.parametrize("label", ["Total", "TOTALS", "Grand Total", "Subtotal:", "Sum"])
def test_a_row_of_totals_is_not_taken_for_a_customer(label):
    with pytest.raises(InputError, match=f'list.csv, row 4: customer "{label}" looks like a sum'):
        customers("Mill,30", "Kiln,12", f"{label},42")


def test_a_name_may_contain_the_word_total():
    assert customers("Total Fitness,30").texts("customer") == ["Total Fitness"]


def test_a_hard_space_is_a_space():
    assert customers("Old\xa0Mill,30", "Old Mill,12").texts("customer") == ["Old Mill"] * 2
