"""The limits on input. They lie well above real use, and what passes one is refused at once."""

from __future__ import annotations

from typing import Any

from gmpy2 import mpq

from intdiffalg.errors import LimitError

MOST_CHARACTERS = 1_000_000
MOST_NESTING = 60
MOST_ORDER = 200
MOST_DEGREE = 2_000
MOST_DIGITS = 20_000
MOST_TERMS = 100_000


def check_power(base: Any, exponent: Any) -> None:
    """Refuse a power with a rational exponent that is too large to compute."""
    if isinstance(base, mpq):
        bits = max(base.numerator.bit_length(), base.denominator.bit_length()) - 1
        if bits * abs(exponent) > MOST_DIGITS * 10 // 3:
            raise LimitError(f"a power exceeds the limit of {MOST_DIGITS} digits for a number")
    elif abs(exponent) > MOST_DEGREE:
        raise LimitError(f"an exponent exceeds the limit of {MOST_DEGREE}")
    if exponent.denominator > MOST_DEGREE:
        raise LimitError(f"the denominator of an exponent exceeds the limit of {MOST_DEGREE}")
