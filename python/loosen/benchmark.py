"""Experiments. They go through the command, since each run needs a process of its own with limits."""
import json
import os
from collections.abc import Iterable
from typing import Any, SupportsFloat, SupportsIndex

from .errors import Error, InputError, InvalidOption, StrictWarning, Unsupported, located, warn

Path = str | os.PathLike[str]

BAD_INPUT = 2
UNSUPPORTED = 3
_REPEATABLE = ("non_concurrent", "constraints")


def program_path() -> str:
    """The command that was installed with this package, whether or not it is on the PATH."""
    # These imports would take longer than all the rest of the package.
    from importlib import metadata

    packages = os.path.dirname(os.path.dirname(os.path.abspath(__file__)))
    # That is where `pip install --target` and CMake put it.
    places = [os.path.join(packages, "bin", "loosen")]
    for distribution in metadata.distributions(name="loosen", path=[packages]):
        places += [str(file.locate()) for file in distribution.files or () if file.name == "loosen"]
    for place in places:
        if os.path.isfile(place):
            return os.path.normpath(place)
    raise Error(f"the command loosen is missing from the installation in {packages}")


def _option(name: str, value: object) -> str:
    flag = "--" + name.replace("_", "-")
    if value is True:
        return flag
    if isinstance(value, str | os.PathLike):
        if not os.fsdecode(value):
            raise InvalidOption(f"{name} is empty")
        return f"{flag}={os.fsdecode(value)}"
    if isinstance(value, SupportsIndex):
        return f"{flag}={int(value)}"
    if isinstance(value, SupportsFloat):
        return f"{flag}={float(value)}"
    raise TypeError(f"bench stores {name} with the experiment, so it must be a path, a word or a number")


def _run(command: list[str]) -> tuple[int, str]:
    import subprocess

    with subprocess.Popen(command, stdin=subprocess.DEVNULL, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE,
                          encoding="utf-8", errors="replace") as process:
        try:
            messages = process.communicate()[1]
        except BaseException:
            process.terminate()
            process.wait()
            raise
    return process.returncode, messages


def _error(code: int, message: str, files: list[str]) -> Exception:
    if code == UNSUPPORTED:
        return located(Unsupported(message), files)
    if code != BAD_INPUT:
        return RuntimeError(f"loosen bench ended with the code {code}: {message}")
    if message.startswith("--strict"):
        return located(StrictWarning(message), files)
    error = located(InputError(message), files)
    # What does not name an option is about a file, perhaps one that the manifest names.
    return InvalidOption(message) if error.file is None and "--" in message else error


def bench(*inputs: Path, output: Path, methods: str | Iterable[str] | None = None,
          **options: Path | list[Path] | float | bool | None) -> list[dict[str, Any]]:
    """Runs many plans and methods, and writes their scores and reports to a folder. The same call resumes.

    Args:
        inputs: A manifest or a Downward Lab experiment; with `merge=True`, the folders of shards. Without any, the
            experiment in `output` is used.
        output: The folder.
        methods: Such as ["prf", "reorder"]; the default is "prf", and "none" takes the plans as they are written.
        options: Those of `loosen bench`, such as `jobs=4`, `time_limit=5` or `prune=True`. Side files are paths here,
            or lists of paths.

    Returns:
        A dict for each plan and method, as in the folder's `properties`. "input_valid", "input_cost",
        "input_makespan" and "input_metric" are of the planner's plan, whatever the method did. With `shard`, the
        list is empty.
    """
    if methods is not None:
        options["methods"] = methods if isinstance(methods, str) else ",".join(methods)
    files = [os.fsdecode(path) for path in inputs]
    given: list[tuple[str, object]] = []
    for name, value in options.items():
        if isinstance(value, list) and name in _REPEATABLE:
            given.extend((name, one) for one in value)
        else:
            given.append((name, value))
    flags = [_option(name, one) for name, one in given if one is not None and one is not False]
    code, messages = _run([program_path(), "bench", _option("output", output), *flags, "--", *files])

    said, _, failure = ("\n" + messages).rpartition("\nloosen: ") if code else (messages, "", "")
    for line in said.splitlines():
        if line.startswith("warning: "):
            warn(line.removeprefix("warning: "))
    if code:
        paths = [os.fsdecode(one) for _, one in given if isinstance(one, str | os.PathLike)]
        raise _error(code, failure.strip(), files + paths)
    if options.get("shard"):
        return []
    with open(os.path.join(output, "properties"), encoding="utf-8") as file:
        return list(json.load(file).values())
