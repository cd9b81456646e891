"""Keywords as the options of the command line, in text. The library checks their values, and Python their types."""
import math
from collections.abc import Mapping
from typing import Any

from . import _native
from .checks import checked_count, checked_number, checked_switch
from .inputs import InputReader
from .listings import durations_source, side_files


def given_options(options: Mapping[str, Any], call: _native.Call, reader: InputReader) -> dict[str, str]:
    """Hands the side files to `call`. An option that is None, or a switch that is off, keeps the default."""
    given = {}
    for keyword, value in options.items():
        name = keyword.replace("_", "-")
        text = None if value is None else _text(keyword, _native.option_kinds[name], value, call, reader)
        if text is not None:
            given[name] = text.encode(errors="replace").decode()
    return given


def _text(keyword: str, kind: str, value: Any, call: _native.Call, reader: InputReader) -> str | None:
    match keyword, kind:
        case "durations", _:
            return _durations(value, call, reader)
        case "methods", _ if not isinstance(value, str):
            return ",".join(map(_word, value))
        case "without", _ if not isinstance(value, str):
            return ",".join(map(_word, value)) or None
        case "delay", _:
            if not isinstance(value, Mapping):
                raise TypeError(f"delay must be a dict from ids to times, not {type(value).__name__}")
            return ",".join(f"{checked_count(id, 'an id')}={checked_number(time, 'a delay')!r}"
                            for id, time in value.items()) or None
        case "fail", _:
            return ",".join(str(checked_count(id, "an id")) for id in value) or None
        case _, "none":
            return "" if checked_switch(value, keyword) else None
        case _, "count":
            return str(checked_count(value, keyword))
        case _, "number":
            # Unlike a command line, a program may well ask for infinite time.
            most = _native.most_seconds if keyword == "time_limit" else math.inf
            return repr(min(checked_number(value, keyword), most)).removesuffix(".0")
        case _, "files":
            files = [reader.convert(file, keyword) for file in side_files(value, keyword)]
            setattr(call, keyword, files)
            return ", ".join(reader.names[-len(files):]) if files else None
    return _word(value)


def _word(value: object) -> str:
    return value if isinstance(value, str) else repr(value)


def _durations(durations: Any, call: _native.Call, reader: InputReader) -> str:
    if isinstance(durations, str) and durations in _native.duration_words:
        return durations
    if isinstance(durations, Mapping):
        durations = durations_source(durations)
    elif callable(durations):
        call.asks_durations = True
        return "a function"
    call.durations = reader.convert(durations, "durations")
    return reader.names[-1]
