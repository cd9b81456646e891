"""Durations, rules and constraints in a problem's own terms, as loosen's options."""

from __future__ import annotations

import json
import math
import os
from collections import Counter
from collections.abc import Mapping, Sequence
from fractions import Fraction
from pathlib import Path
from typing import Any

from unified_planning.model import Action, DurativeAction, Object, Problem, Type
from unified_planning.plans import ActionInstance

import loosen

from .. import _native
from ..inputs import is_text
from .broken import BrokenPlan
from .names import decimal
from .steps import InputPlan
from .translation import Translation

MILLION = 1_000_000


def translate_options(translation: Translation, options: Mapping[str, Any]) -> dict[str, Any]:
    """The options, with the problem's actions, objects, types and names replaced by PDDL's."""
    translated = dict(options)
    if options.get("durations") is not None:
        translated["durations"] = _durations(translation, options["durations"])
    for name in ("non_concurrent", "constraints"):
        if options.get(name) is not None:
            translated[name] = _side_files(translation, options[name], name)
    return translated


def add_time_model(problem: Problem, plan: InputPlan, translation: Translation, options: dict[str, Any], *,
                   adds_steps: bool) -> None:
    """Adds to translated options what instantaneous actions, `epsilon` and `self_overlapping` mean in the problem."""
    is_temporal = problem.timed_effects or any(step.durative for step in plan.steps)
    if isinstance(plan, BrokenPlan):
        is_temporal = is_temporal or any(isinstance(action, DurativeAction) for action in problem.actions)
    if plan.timed and plan.steps and not is_temporal and options.get("durations") is None:
        # The core would take this for a classical plan, and let each step last 1.
        options["durations"] = {"*": 0}
    if problem.epsilon:
        least = math.ceil(problem.epsilon * MILLION) / MILLION
        if options.get("epsilon") is not None and options["epsilon"] < float(problem.epsilon):
            raise loosen.InvalidOption(f"epsilon is less than the problem's {float(problem.epsilon)}")
        options["epsilon"] = max(least, options.get("epsilon") or _native.least_epsilon)
    if problem.self_overlapping:
        return
    vocabulary = translation.vocabulary
    if adds_steps:
        # A line with variables keeps apart the steps of each binding.
        rules = [f"({' '.join([vocabulary.names[action.name], *(f'?x{n}' for n in range(len(action.parameters)))])})"
                 for action in translation.actions if isinstance(action, DurativeAction)]
    else:
        counts = Counter(vocabulary.step_text(step.instance) for step in plan.steps if step.durative)
        rules = [text for text, count in counts.items() if count > 1]
    if rules:
        own = loosen.Text("\n".join(rules), "self_overlapping")
        options["non_concurrent"] = [*(options.get("non_concurrent") or ()), own]


def _durations(translation: Translation, durations: Any) -> Any:
    if isinstance(durations, str) and durations in _native.duration_words:
        return durations
    if isinstance(durations, Mapping):
        return _table(translation, durations)
    if callable(durations):
        return lambda action: durations(translation.instance(action))
    return _side_file(translation, durations, "durations")


def _table(translation: Translation, durations: Mapping[Any, Any]) -> dict[str, Any]:
    table: dict[str, Any] = {}
    for key, value in durations.items():
        if isinstance(key, ActionInstance) and all(step in durations for step in translation.equal_steps(key)):
            # All equal steps are named, so one entry may stand for them.
            key = ActionInstance(key.action, key.actual_parameters)
        entry = _key(translation, key)
        if entry in table and table[entry] != value:
            raise loosen.InvalidOption(f"durations gives {getattr(key, 'name', key)} both {table[entry]} and {value}")
        table[entry] = value
    return table


def _key(translation: Translation, key: Any) -> str:
    if not isinstance(key, tuple):
        return _entry(translation, key)
    # An action and its arguments, of which some may be types or "*".
    return translation.vocabulary.names.to_pddl(f"({' '.join(str(getattr(word, 'name', word)) for word in key)})")


def _side_files(translation: Translation, sources: Any, name: str) -> list[loosen.Text]:
    if not isinstance(sources, list):
        return [_side_file(translation, sources, name)]
    files = [item for item in sources if isinstance(item, os.PathLike | loosen.Text)]
    lines = [item for item in sources if not isinstance(item, os.PathLike | loosen.Text)]
    return [_side_file(translation, source, name) for source in [*files, lines] if source]


def _side_file(translation: Translation, source: Any, name: str) -> loosen.Text:
    if isinstance(source, Mapping):
        raise TypeError(f"{name} must be a path, a text or a list of lines, not a dict")
    if isinstance(source, loosen.Text):
        source, name = source.content, source.name or name
    elif isinstance(source, os.PathLike) or isinstance(source, str) and not is_text(source, name):
        source, name = _read(Path(source)), os.fspath(source)
    elif hasattr(source, "read"):
        source = source.read()
    if isinstance(source, bytes):
        source = _decode(source)
    lines = source.splitlines() if isinstance(source, str) else source
    return loosen.Text("\n".join(_line(translation, line) for line in lines), name)


def _read(path: Path) -> bytes:
    try:
        return path.read_bytes()
    except OSError as error:
        raise loosen.InputError(f"{path}: cannot read: {error.strerror}") from error


def _decode(data: bytes) -> str:
    return data.decode(json.detect_encoding(data), errors="replace")


def _line(translation: Translation, line: Any) -> str:
    if isinstance(line, Sequence) and not isinstance(line, str):
        return " ".join(_entry(translation, word) for word in line)
    return _entry(translation, line)


def _entry(translation: Translation, item: Any) -> str:
    names = translation.vocabulary.names
    if isinstance(item, str):
        return names.to_pddl(item)
    if isinstance(item, (int, float, Fraction)) and not isinstance(item, bool):
        # The core says what is wrong with "inf" in its place.
        return decimal(Fraction(str(item))) if math.isfinite(item) else str(item)
    if isinstance(item, ActionInstance) and len(translation.equal_steps(item)) > 1:
        raise loosen.InvalidOption(f"the plan has {item} {len(translation.equal_steps(item))} times, and an entry "
                                   "cannot bind just one of them; a new ActionInstance stands for all")
    try:
        if isinstance(item, ActionInstance):
            return translation.vocabulary.step_text(item)
        if isinstance(item, Action):
            return names[item.name]
        if isinstance(item, Object):
            return f"object={names[item.name]}"
        if isinstance(item, Type) and item.is_user_type():
            return f"type={names[item.name]}"
    except KeyError as error:
        raise loosen.InvalidOption(f"the problem has no {error}") from None
    raise TypeError(f"expected text, a number, an action, an action instance, an object or a type, not {item!r}")
