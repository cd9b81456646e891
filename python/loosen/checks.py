"""Checks of the numbers and names that callers give."""
import operator
from collections.abc import Collection
from typing import SupportsFloat, SupportsIndex

from . import _native
from .errors import Error, InvalidOption


def checked_number(value: object, what: str, least: float, most: float, error: type[Error] = InvalidOption) -> float:
    """Takes any kind of number, such as a Fraction or one of NumPy's."""
    if isinstance(value, bool | str) or not isinstance(value, SupportsFloat):
        raise TypeError(f"{what} must be a number, not {type(value).__name__}")
    try:
        number = float(value)
    except OverflowError:
        raise error(f"{what} must be from {least:g} to {most:g}") from None
    if not least <= number <= most:
        raise error(f"{what} must be from {least:g} to {most:g}, not {number:g}")
    return number


def checked_count(value: object, what: str, least: int, most: int) -> int:
    if isinstance(value, bool) or not isinstance(value, SupportsIndex):
        raise TypeError(f"{what} must be a whole number, not {type(value).__name__}")
    count = operator.index(value)
    if not least <= count <= most:
        raise InvalidOption(f"{what} must be from {least} to {most}, not {count}")
    return count


def checked_time(value: object, what: str, error: type[Error] = InvalidOption) -> int:
    """In the library's millionths."""
    return round(checked_number(value, what, 0, _native.max_time, error) * _native.time_unit)


def checked_choice(value: object, what: str, names: Collection[str]) -> str:
    if not isinstance(value, str) or value not in names:
        raise InvalidOption(f"{what} takes {', '.join(names)}; not {value!r}")
    return value


def checked_switch(value: object, what: str) -> bool:
    if value not in (True, False, None):
        raise TypeError(f"{what} must be True or False, not {value!r}")
    return bool(value)
