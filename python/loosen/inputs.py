"""Paths and texts, as the library takes them."""
import os
import re
from dataclasses import dataclass
from typing import IO

from . import _native
from .errors import Error, InputError, located


@dataclass(frozen=True)
class Text:
    """An input that is given as text, whatever it looks like. Messages call it by `name`."""

    content: str | bytes
    name: str | None = None


Source = str | bytes | os.PathLike[str] | IO[str] | IO[bytes] | Text

# A form, a JSON value, or a step with a time.
_ONE_LINE_OF_TEXT = re.compile(r"\s*(?:$|[({\[]|[\d.]+\s*:\s*\()")


def _is_text(value: str) -> bool:
    if "\n" in value or "\r" in value:
        return True
    return bool(_ONE_LINE_OF_TEXT.match(value.removeprefix("\ufeff"))) and not os.path.lexists(value)


class InputReader:
    """Converts the inputs of one call, and keeps their names for its errors."""

    def __init__(self) -> None:
        self.names: list[str] = []
        self._hints: dict[str, str] = {}

    def explain(self, error: Error) -> Error:
        """Fills in the place of an error, and says so if a missing file may have been meant as something else."""
        located(error, self.names)
        if error.file in self._hints and error.cause.startswith("cannot read"):
            error.args = (str(error) + self._hints[error.file],)
        return error

    def convert(self, value: object, role: str) -> _native.Input:
        """`role` is the name of the argument. A file is read later, by the library."""
        if isinstance(value, Text):
            return self._text(value.content, value.name or f"<{role}>")
        if isinstance(value, bytes | bytearray) or isinstance(value, str) and _is_text(value):
            return self._text(value, f"<{role}>")
        if isinstance(value, str) and not re.search(r"/|\.[a-zA-Z]", value):
            words = '"unit", "cost", "written", a dict, a path' if role == "durations" else "a path"
            self._hints[value] = f" ({role} takes {words} or a text; give one line of text as loosen.Text(...))"
        if isinstance(value, str | os.PathLike):
            return self._path(os.fsdecode(value))
        if hasattr(value, "read"):
            name = getattr(value, "name", None)
            return self._text(value.read(), name if isinstance(name, str) else f"<{role}>")
        raise TypeError(f"{role} must be a path, a text or an open file, not {type(value).__name__}")

    def _text(self, content: object, name: str) -> _native.Input:
        if isinstance(content, str):
            content = content.encode(errors="surrogateescape")
        if not isinstance(content, bytes | bytearray):
            raise TypeError(f"the text of {name} must be str or bytes, not {type(content).__name__}")
        self.names.append(name)
        return _native.Input(os.fsencode(name), bytes(content))

    def _path(self, path: str) -> _native.Input:
        if "\0" in path:
            raise located(InputError(f"{path}: cannot read: a path cannot hold a null character"), [path])
        # To the library, a dash is standard input.
        self.names.append("./-" if path == "-" else path)
        return _native.Input(os.fsencode(self.names[-1]), None)
