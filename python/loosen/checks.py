"""Checks of the numbers and names that callers give."""
import math
import operator
from collections.abc import Collection
from typing import SupportsFloat, SupportsIndex

from . import _native
from .errors import Error, InvalidOption


def checked_number(value: object, what: str) -> float:
    """Takes any kind of number, such as a Fraction or one of NumPy's."""
    if isinstance(value, bool | str) or not isinstance(value, SupportsFloat):
        raise TypeError(f"{what} must be a number, not {type(value).__name__}")
    try:
        return float(value)
    except OverflowError:
        return math.nan


def checked_count(value: object, what: str) -> int:
    if isinstance(value, bool) or not isinstance(value, SupportsIndex):
        raise TypeError(f"{what} must be a whole number, not {type(value).__name__}")
    return operator.index(value)


def checked_time(value: object, what: str, error: type[Error] = InvalidOption) -> int:
    """In the library's millionths."""
    number = checked_number(value, what)
    if not 0 <= number <= _native.max_time:
        raise error(f"{what} must be from 0 to {_native.max_time:g}, not {number:g}")
    return round(number * _native.time_unit)


def checked_choice(value: object, what: str, names: Collection[str]) -> str:
    if not isinstance(value, str) or value not in names:
        raise InvalidOption(f"{what} takes {', '.join(names)}; not {value!r}")
    return value


def checked_switch(value: object, what: str) -> bool:
    if value not in (True, False, None):
        raise TypeError(f"{what} must be True or False, not {value!r}")
    return bool(value)
