"""Keywords as the options of the library. Their limits are those of the command line, but time may be infinite."""
import math
import os
from collections.abc import Iterable, Mapping
from typing import Any

from . import _native
from .checks import checked_choice, checked_count, checked_number, checked_switch, checked_time
from .errors import InvalidOption
from .inputs import InputReader
from .listings import durations_source, side_files

MOST_USEFUL_THREADS = 8
MOST_THREADS = 256
EPSILON_RANGE = (0.00001, 1e6)
DURATION_WORDS = _native.Durations.__members__


def _default_threads() -> int:
    # A cluster job may use only some of the machine's cores.
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    return min(cores, MOST_USEFUL_THREADS)


def _member(value: object, what: str, enumeration: Any) -> Any:
    members = enumeration.__members__
    return members[checked_choice(value, what, members)]


def _method_names(methods: str | Iterable[str]) -> list[str]:
    if isinstance(methods, str):
        methods = _native.methods if methods == "all" else [name.strip() for name in methods.split(",")]
    names = [checked_choice(name, "methods", _native.methods + _native.improving_methods) for name in methods]
    if not names:
        raise InvalidOption("methods is empty; leave it out for all that suit the plan")
    return list(dict.fromkeys(names))


class OptionSetter:
    """Sets the options of one call. `given` has them in words, for the page of `compare`."""

    def __init__(self, call: _native.Call, reader: InputReader) -> None:
        self._call = call
        self._reader = reader
        self._methods: list[str] = []
        self.given: dict[str, str] = {}

    def set_all(self, options: Mapping[str, Any]) -> None:
        """An option that is None, or a switch that is off, keeps the default."""
        self._set("threads", _default_threads())
        for name, value in options.items():
            if name in ("non_concurrent", "constraints"):
                value = side_files(value, name) or None
            if name in ("prune", "strict", "keep_metric") and not checked_switch(value, name):
                continue
            if value is not None:
                self._set(name, value)
        is_improving = any(name in _native.improving_methods for name in self._methods)
        for name in ("change", "max_cost"):
            if "methods" in options and options[name] is not None and not is_improving:
                raise InvalidOption(f"{name} is for the methods of improve; name one in methods")

    def _set(self, name: str, value: Any) -> None:
        call = self._call
        stated = value
        match name:
            case "method":
                call.method = checked_choice(value, name, _native.deordering_methods)
            case "methods":
                self._methods = _method_names(value)
                for method in self._methods:
                    call.add_method(method)
            case "minimize":
                call.minimize = _member(value, name, _native.Objective)
            case "reading":
                call.reading = _member(value, name, _native.Reading)
            case "change":
                call.change = _member(value, name, _native.Change)
            case "prune" | "strict" | "keep_metric":
                setattr(call, name, True)
            case "durations":
                stated = self._set_durations(value)
            case "non_concurrent" | "constraints":
                setattr(call, name, [self._reader.convert(file, name) for file in value])
                stated = ", ".join(self._reader.names[-len(value):])
            case "epsilon":
                call.epsilon = checked_time(checked_number(value, name, *EPSILON_RANGE), name)
            case "max_cost":
                call.max_cost = checked_number(value, name, 1, 1e9)
            case "time_limit":
                call.set_time_limit(checked_number(value, name, 0, math.inf))
            case "threads":
                call.threads = checked_count(value, name, 1, MOST_THREADS)
            case "seed":
                call.seed = checked_count(value, name, 0, 2**64 - 1)
            case _:
                raise AssertionError(f"no option is called {name}")
        self.given[name.replace("_", "-")] = str(stated).encode(errors="replace").decode()

    def _set_durations(self, durations: Any) -> str:
        if isinstance(durations, str) and durations in DURATION_WORDS:
            self._call.set_durations(DURATION_WORDS[durations])
            return durations
        if isinstance(durations, Mapping):
            durations = durations_source(durations)
        elif callable(durations):
            self._call.asks_durations = True
            return "a function"
        self._call.durations = self._reader.convert(durations, "durations")
        return self._reader.names[-1]
