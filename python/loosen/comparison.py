"""The outcome of `compare`."""
import html
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import overload

from . import _native
from .errors import Error
from .inputs import InputReader
from .result import Result

NOTEBOOK_FRAME_PIXELS = 600


@dataclass(frozen=True, slots=True)
class Attempt:
    """How one method did on one plan. It has either a result or an error.

    Attributes:
        plan: The plan's file, or a name such as "<plan 2>".
        method: None if the plan could not be used at all.
        cut_short: What ended its search early: "time-limit", "interrupt", "earlier-interrupt" or None.
    """

    plan: str
    method: str | None
    result: Result | None
    error: Exception | None
    seconds: float
    cut_short: str | None


class Comparison:
    """An `Attempt` for each plan and method, to index or loop over. It prints as a table, and draws itself."""

    def __init__(self, runs: Sequence[tuple[int, str, _native.Report | Exception, float, str]],
                 texts: Mapping[str, str], plan_names: Sequence[str], reader: InputReader) -> None:
        self._texts = texts
        self._attempts = []
        for plan, method, outcome, seconds, cut_short in runs:
            if isinstance(outcome, Error):
                reader.explain(outcome)
            self._attempts.append(Attempt(
                plan=plan_names[plan], method=None if method == "-" else method,
                result=None if isinstance(outcome, Exception) else Result(outcome),
                error=outcome if isinstance(outcome, Exception) else None,
                seconds=seconds, cut_short=cut_short or None))

    def __len__(self) -> int:
        return len(self._attempts)

    def __iter__(self) -> Iterator[Attempt]:
        return iter(self._attempts)

    @overload
    def __getitem__(self, place: int) -> Attempt: ...

    @overload
    def __getitem__(self, place: slice) -> list[Attempt]: ...

    def __getitem__(self, place: int | slice) -> Attempt | list[Attempt]:
        return self._attempts[place]

    def to_json(self) -> str:
        """Under "runs", the figures of each attempt."""
        return self._texts["json"]

    def to_csv(self) -> str:
        """A row for each attempt."""
        return self._texts["csv"]

    def to_html(self) -> str:
        """One page that works offline, with tables and plots."""
        return self._texts["html"]

    def __str__(self) -> str:
        return self._texts["table"].rstrip("\n")

    def __repr__(self) -> str:
        return str(self)

    def _repr_html_(self) -> str:
        # The frame keeps the page's styles out of the notebook.
        return (f'<iframe sandbox title="Comparison" style="width: 100%; height: {NOTEBOOK_FRAME_PIXELS}px; border: 0" '
                f'srcdoc="{html.escape(self.to_html())}"></iframe>')
