from fractions import Fraction

import pytest

from linewright.model.units import convert, duration


@pytest.mark.parametrize(
    ("text", "amount", "unit"),
    [
        ("90s", 90, "s"),
        ("7,5 Std.", 7.5, "h"),
        ("1:30", 90, "s"),
        ("1:02:03.5", 3723.5, "s"),
        ("7h30", 450, "min"),
        ("1 min 5 sec", 65, "s"),
        ("９０秒", 90, "s"),
    ],
)
def test_durations(text, amount, unit):
    assert duration(text) == (amount, unit)


@pytest.mark.parametrize("text", ["", "90", "s", "-1s", "1:5", "1:60", "3 apples", "5s 1min", "1,250 s", "1h75"])
def test_what_is_no_duration(text):
    assert duration(text) is None


def test_conversion_is_exact():
    assert convert(Fraction(100), "s", "min") == Fraction(5, 3)
    assert convert(Fraction(100_000), "TMU", "h") == 1
