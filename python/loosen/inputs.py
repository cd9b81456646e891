"""Paths and texts, as the library takes them."""
import os
import re
from dataclasses import dataclass
from typing import Protocol

from . import _native
from .errors import Error, InputError, fault, located


@dataclass(frozen=True)
class Text:
    """An input that is given as text, whatever it looks like. Messages call it by `name`."""

    content: str | bytes
    name: str | os.PathLike[str] | None = None


class Readable(Protocol):
    """An open file."""

    def read(self) -> str | bytes: ...


Source = str | bytes | os.PathLike[str] | Readable | Text

# Nothing; or a form, a JSON value or a timed step, up to a bracket, a comment or a number.
_ONE_LINE_OF_TEXT = re.compile(r"\ufeff?\s*(?:(?:[({\[]|[\d.]+\s*:\s*\().*(?:[)}\]]\s*(?:[;#].*)?|[\s,][\d./]+)\s*)?")


def is_text(value: str, role: str) -> bool:
    """Whether a string is the input itself, and not its path."""
    if "\n" not in value and "\r" not in value:
        return bool(_ONE_LINE_OF_TEXT.fullmatch(value)) and not os.path.lexists(value)
    line = value.rstrip("\r\n")
    if "\n" not in line and os.path.isfile(line):
        raise InputError(f"{role} is the name of a file with a line break after it; strip that, or use loosen.Text")
    return True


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
            error.cause += self._hints[error.file]
        return error

    def convert(self, value: object, role: str) -> _native.Input:
        """`role` is the name of the argument. A file is read later, by the library."""
        if isinstance(value, Text):
            return self._text(value.content, os.fsdecode(value.name or f"<{role}>"))
        if isinstance(value, bytes) and (b"\0" in value or is_text(os.fsdecode(value), role)):
            return self._text(value, f"<{role}>")
        if isinstance(value, str) and is_text(value, role):
            return self._text(value, f"<{role}>")
        if isinstance(value, str) and not re.search(r"/|\.[a-zA-Z]", value):
            words = '"unit", "cost", "written", a dict, a path' if role == "durations" else "a path"
            self._hints[value] = f" ({role} takes {words} or a text; give one line of text as loosen.Text(...))"
        if isinstance(value, str | bytes | os.PathLike):
            return self._path(os.fsdecode(value))
        if hasattr(value, "read"):
            name = getattr(value, "name", None)
            name = name if isinstance(name, str) else f"<{role}>"
            try:
                return self._text(value.read(), name)
            except UnicodeDecodeError as error:
                raise fault(name, f"cannot read: {error}; give its path, or open it in binary mode") from None
        more = ", a dict, a function" if role == "durations" else ""
        raise TypeError(f"{role} must be a path, a text{more} or an open file, not {type(value).__name__}")

    def _text(self, content: object, name: str) -> _native.Input:
        if isinstance(content, str):
            try:
                content = content.encode(errors="surrogateescape")
            except UnicodeEncodeError as error:
                raise fault(name, error.reason, error.object.count("\n", 0, error.start) + 1) from None
        if not isinstance(content, bytes | bytearray):
            raise TypeError(f"the text of {name} must be str or bytes, not {type(content).__name__}")
        self.names.append(name)
        return _native.Input(os.fsencode(name), bytes(content))

    def _path(self, path: str) -> _native.Input:
        if "\0" in path:
            raise fault(path, "cannot read: a path cannot hold a null character")
        # To the library, a dash is standard input.
        self.names.append("./-" if path == "-" else path)
        return _native.Input(os.fsencode(self.names[-1]), None)
