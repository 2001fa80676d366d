import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from isobridge import InputError
from isobridge.inputs.numbers import parse_number, read_numbers


@pytest.mark.parametrize(
    "text",
    [
        "0.5 -0.025\n1.5 2\n",
        " .5D+00 -.25d-01\n1.5 2.",
        ".5E+00-.25E-01\n.15E+01+.2E+01",
        "0.5, −0.025,\n# a remark\n1.5, 2,",
        "0,5;-0,025\n1,5;2",
        "0,5\t-0,025\n1,5\t2\n",
        "0,5 -0,025\n\n1,5 2",
        '"0,5","-0,025"\n"1,5",2',
        '"0.5","-0.025"\n"1.5","2"',
    ],
)
def test_every_spelling_gives_the_same_rows(text):
    numbers = read_numbers(text, "f")
    assert numbers.values.tolist() == [0.5, -0.025, 1.5, 2]
    assert numbers.row_starts().tolist() == [0, 2]


def test_a_fortran_exponent_without_its_letter_is_not_a_second_value():
    assert read_numbers("0.25-100 1.0", "f").values.tolist() == [0.25e-100, 1.0]


def test_values_that_fill_their_fields_are_cut_by_width():
    values = read_numbers(" 1234.5612345.67-1234.56", "f", width=8).values
    assert values.tolist() == [1234.56, 12345.67, -1234.56]


@pytest.mark.parametrize(
    "bad",
    ["nan", "inf", "1e999", "0.0O1", "1_000", "#N/A", "****", "1.2.3", "５", "1-2"],
)
def test_a_bad_token_is_named_with_its_line(bad):
    with pytest.raises(InputError) as refusal:
        read_numbers(f"1.0 2.0\n\n{bad} 3.0\n", "f", first_line=5)
    assert f"f, line 7: '{bad}'" in str(refusal.value)


@pytest.mark.parametrize("text", ["0.5;1,234.5", '0.5,"1,234"', "0.5;1 234.5"])
def test_thousands_separators_are_refused(text):
    with pytest.raises(InputError):
        read_numbers(text, "f")


def test_lines_are_counted_across_chunks():
    with pytest.raises(InputError, match="line 150001"):
        read_numbers("0.1234567\n" * 150_000 + "x", "f")


@pytest.mark.parametrize("separator", " ,")
def test_one_long_line_is_read_in_parts_up_to_a_limit(separator):
    text = f"0.12345678{separator}" * 300_000
    assert read_numbers(text, "f").values.tolist() == [0.12345678] * 300_000
    with pytest.raises(InputError, match="too many values"):
        read_numbers(text, "f", most=1000)


@given(st.lists(st.floats(-1e90, 1e90), min_size=1), st.sampled_from(" \t\n,;"))
def test_written_numbers_come_back_exactly(values, separator):
    text = separator.join(f"{each:.17E}" for each in values)
    np.testing.assert_array_equal(read_numbers(text, "f").values, values)


def test_one_number_takes_a_decimal_comma_only_when_told():
    assert parse_number("1,5D2", decimal_comma=True) == 150
    with pytest.raises(InputError):
        parse_number("1,5")


@pytest.mark.parametrize("text", ["0,0;2,5\n0,1;1.174,6", "0,0;2,5\n0,1;1\u00a0174,6"])
def test_a_refusal_names_thousands_separators_beside_decimal_commas(text):
    with pytest.raises(InputError, match="thousands"):
        read_numbers(text, "f")
