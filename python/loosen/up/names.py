"""PDDL's names and numerals for those of a problem."""

from __future__ import annotations

import re
from collections.abc import Iterable, Mapping
from fractions import Fraction

# Words that PDDL would not read as a name in every place. `at` is missing: many problems have a fluent of that name,
# and it is ambiguous only before `start` or `end`.
_KEYWORDS = frozenset("""
    all always always-within and assign at-most-once decrease define domain either end exists forall hold-after
    hold-during imply increase is-violated maximize minimize not number object oneof or over preference probabilistic
    problem scale-down scale-up sometime sometime-after sometime-before start total-cost total-time undefined unknown
    when within
""".split())
_PDDL_NAME = re.compile(r"[a-z][a-z0-9_-]*")
_BRACKETED = re.compile(r"(\([^()\n]*)")
_NUMERAL = re.compile(r"[-+.,/\d]+")


def non_decimal_factor(value: Fraction) -> int:
    """The least factor that makes `value` a finite decimal: 3 for 1/6."""
    factor = value.denominator
    for prime in (2, 5):
        while factor % prime == 0:
            factor //= prime
    return factor


def decimal(value: Fraction) -> str:
    """`value` without an exponent; exact if it is a finite decimal, and otherwise to nine places."""
    if non_decimal_factor(value) != 1:
        value = round(value, 9)
    places = 0
    while value.denominator != 1:
        value *= 10
        places += 1
    digits = str(abs(value.numerator)).rjust(places + 1, "0")
    return "-" * (value < 0) + (f"{digits[:-places]}.{digits[-places:]}" if places else digits)


def _must_change(name: str) -> bool:
    return name in _KEYWORDS or not _PDDL_NAME.fullmatch(name)


def _replace_words(text: str, replacements: Mapping[str, str]) -> str:
    found = sorted((word for word in replacements if word in text), key=len, reverse=True)
    if not found:
        return text
    words = "|".join(map(re.escape, found))
    return re.sub(rf"(?<![\w?*.-])(?:{words})(?![\w*.=-])", lambda match: replacements[match[0]], text)


class Names:
    """A one-to-one map from a problem's names to PDDL's, which changes as little as it can."""

    def __init__(self, own_names: Iterable[str]) -> None:
        self._pddl: dict[str, str] = {}
        self._taken = set(_KEYWORDS)
        # Names that can stay come first, so that none of them loses its place to a renamed one.
        for own in sorted(dict.fromkeys(own_names), key=_must_change):
            self._pddl[own] = self.fresh(own)
        self._renamed = {own: pddl for own, pddl in self._pddl.items() if own and own != pddl}
        self._restored = {pddl: own for own, pddl in self._renamed.items()}

    def __getitem__(self, own: str) -> str:
        return self._pddl[own]

    def fresh(self, hint: str) -> str:
        """A PDDL name like `hint` that nothing else has."""
        stem = re.sub(r"[^a-z0-9_-]", "_", hint.lower())
        if not _PDDL_NAME.fullmatch(stem):
            stem = "n" + stem
        name, count = stem, 0
        while name in self._taken:
            count += 1
            name = f"{stem}_{count}"
        self._taken.add(name)
        return name

    def to_pddl(self, line: str) -> str:
        """Renames the words of a side file's line. Outside brackets, a numeral is a number and never a name."""
        if line in self._renamed and not _NUMERAL.fullmatch(line):
            return self._renamed[line]
        outside = {own: pddl for own, pddl in self._renamed.items() if not _NUMERAL.fullmatch(own)}
        parts = _BRACKETED.split(line)
        return "".join(_replace_words(part, self._renamed if index % 2 else outside)
                       for index, part in enumerate(parts))

    def to_own(self, message: str) -> str:
        """Restores the names in a message. Only those in brackets are told from English with certainty."""
        return _BRACKETED.sub(lambda match: _replace_words(match[0], self._restored), message)
