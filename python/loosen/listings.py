"""Lists and dicts as the texts that the library reads. An item becomes a line, so errors count the items."""
import json
import os
import re
from collections.abc import Iterable, Mapping, Sequence
from typing import Any, SupportsFloat

from . import _native
from .checks import checked_time
from .errors import InvalidOption, fault
from .inputs import Source, Text
from .model import Step
from .result import Result

Call = str | Sequence[str]
PlanStep = Call | Step | tuple[SupportsFloat, Call, SupportsFloat | None]
Plan = Source | Result | Mapping[str, Any] | Iterable[PlanStep]
Lines = Source | Iterable[str | os.PathLike[str] | Text]

_NAME = re.compile(r"[^\s();#]+")
_BARE_CALL = re.compile(r"[^\s();#:,]+(?:\s+[^\s();#:,]+)*")
_FUNCTION_CALL = re.compile(r"([^\s();#:,]+)\(([^();#]*)\)")
# A step with or without its times, a comment, or nothing.
_LINE_OF_A_PLAN_FILE = re.compile(r"(?:(?:[-+\d.eE]+\s*:\s*)?\([^();]+\)\s*(?:\[[^\]]*\]\s*)?)?(?:;.*)?")


def _is_listing(value: object) -> bool:
    is_source = isinstance(value, str | bytes | bytearray | os.PathLike | Text) or hasattr(value, "read")
    return isinstance(value, Iterable) and not is_source


def _line(item: object, name: str, place: int) -> str:
    if not isinstance(item, str):
        raise TypeError(f"{name}:{place}: expected a string, found {type(item).__name__}")
    line = item.strip()
    if "\n" in line or "\r" in line:
        raise fault(name, f"expected one line, found {line!r}", place)
    return line


def _call(item: object, name: str, place: int) -> str:
    """Brackets keep the reader from taking a misspelt step for a sentence."""
    if isinstance(item, tuple | list):
        if not item or not all(isinstance(word, str) and _NAME.fullmatch(word) for word in item):
            raise fault(name, f"expected the names of an action and its objects, found {item!r}", place)
        return f"({' '.join(item)})"
    line = _line(item, name, place)
    if _BARE_CALL.fullmatch(line):
        return f"({line})"
    if call := _FUNCTION_CALL.fullmatch(line):
        return f"({call[1]} {call[2].replace(',', ' ')})"
    if not _LINE_OF_A_PLAN_FILE.fullmatch(line):
        raise fault(name, f"expected one step, found {line!r}; give a planner's log as one string", place)
    return line


def _time(value: object, name: str, place: int, what: str) -> str:
    try:
        return f"{checked_time(value, what) / _native.time_unit:.6f}"
    except InvalidOption as error:
        raise fault(name, str(error), place) from None
    except TypeError as error:
        raise TypeError(f"{name}:{place}: {error}") from None


def _step(item: object, name: str, place: int) -> str:
    if isinstance(item, os.PathLike):
        raise TypeError(f"{name}:{place}: expected a step, found a path; compare takes several plans as *plans")
    if isinstance(item, Step):
        item = (item.start, item.action, item.duration)
    if not (isinstance(item, tuple | list) and len(item) == 3 and not isinstance(item[0], str)):
        return _call(item, name, place)
    start, action, duration = item
    line = f"{_time(start, name, place, 'the start')}: {_call(action, name, place)}"
    return line if duration is None else f"{line} [{_time(duration, name, place, 'the duration')}]"


def plan_source(plan: Any, role: str) -> object:
    """Any form of a plan as a path or a text."""
    if isinstance(plan, Result):
        return Text(plan.to_json())
    if isinstance(plan, Mapping):
        return Text(json.dumps(dict(plan), indent=1))
    if isinstance(plan, set | frozenset):
        raise TypeError(f"{role} must have an order, which a set has not")
    if not _is_listing(plan):
        return plan
    return Text("".join(_step(item, f"<{role}>", place) + "\n" for place, item in enumerate(plan, 1)))


def side_files(lines: Any, role: str) -> list[object]:
    """Any form of side files as paths and texts. In a list, a `Path` or a `Text` is a file, and a string a line."""
    if isinstance(lines, Mapping):
        raise TypeError(f"{role} must be a path, a text or a list of lines, not a dict")
    if not _is_listing(lines):
        return [] if lines is None else [lines]
    files: list[object] = []
    text = ""
    for place, item in enumerate(lines, 1):
        if isinstance(item, os.PathLike | Text):
            files.append(item)
            text += "\n"
        else:
            text += _line(item, f"<{role}>", place) + "\n"
    return [*files, Text(text)] if len(text) > len(files) else files


def durations_source(durations: Mapping[Any, object]) -> Text:
    """A dict as a table of durations."""
    name = "<durations>"
    rows = []
    for place, (key, duration) in enumerate(durations.items(), 1):
        entry = _call(key, name, place) if isinstance(key, tuple) else _line(key, name, place)
        if not entry or re.search(r'[#;"\t]', entry):
            raise fault(name, f"expected an action, a pattern, an object or a type, found {key!r}", place)
        rows.append(f'"{entry}"\t{_time(duration, name, place, f"the duration of {entry!r}")}\n')
    return Text("".join(rows))
