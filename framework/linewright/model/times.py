"""Times as exact decimals."""

from decimal import Decimal, InvalidOperation
from numbers import Integral, Real

from linewright.model.errors import InputError

Number = int | float | str | Decimal

DECIMALS = 9
LARGEST = Decimal(10) ** 12
_FINEST = Decimal(10) ** -DECIMALS


def exact(value: Number, what: str = "a time") -> Decimal:
    """`value` as a decimal of at most nine places.

    A float keeps twelve significant digits, which drops binary noise: 0.40109999999999996 is 0.4011.
    """
    shown = repr(value if isinstance(value, str) else str(value))[:40]
    try:
        if isinstance(value, bool):
            raise InvalidOperation
        if isinstance(value, Integral):
            number = Decimal(int(value))
        else:
            number = Decimal(f"{float(value):.12g}" if isinstance(value, Real) else value)
    except (InvalidOperation, TypeError, ValueError):
        raise InputError(f"{what} must be a number, not {shown}") from None
    if not number.is_finite() or not 0 <= number <= LARGEST:
        raise InputError(f"{what} must lie between 0 and {LARGEST:,f}, not {shown}")
    rounded = number.quantize(_FINEST)
    if number and not rounded:
        raise InputError(f"{what} is {shown}, finer than the {DECIMALS} decimals that are kept; use a smaller unit")
    return tidy(abs(rounded))


def tidy(number: Decimal) -> Decimal:
    """The same number without trailing zeros or a positive exponent."""
    return Decimal(int(number)) if number == number.to_integral_value() else number.normalize()


def plain(number: Decimal) -> int | float:
    """The form that JSON and spreadsheets take."""
    return int(number) if number == number.to_integral_value() else float(number)


def show(number: Decimal) -> str:
    return f"{tidy(number):f}"
