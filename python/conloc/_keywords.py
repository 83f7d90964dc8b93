"""Turns a function's arguments into a request."""

import numbers
import os
from collections.abc import Collection, Iterable, Iterator, Mapping
from typing import Literal

from conloc import _native
from conloc._arrays import as_matrix
from conloc._frames import as_file, as_text
from conloc._native import InputError
from conloc._plan import Plan
from conloc._request import File, FilePath, Request

Method = Literal["auto", "paper", "highs", "microlp"]
Input = FilePath | tuple[object, ...] | None
"""A path, or the arrays of `solve_matrix`. With None, keywords give the tables."""

_RUN_KEYWORDS: dict[str, tuple[type | tuple[type, ...], str]] = {
    "method": (str, "text"),
    "formulation": (str, "text"),
    "gap": (numbers.Real, "a number"),
    "time_limit": (numbers.Real, "a number of seconds"),
    "threads": (numbers.Integral, "a whole number"),
    "strict": (bool, "True or False"),
    "proof": ((str, os.PathLike), "a path"),
    "floor_plan": ((str, os.PathLike), "a path"),
    "floor_plan_corners": ((tuple, list), "four numbers"),
}
_NOT_OF_THE_PLANT = {*_RUN_KEYWORDS, "start", "today", "out", "progress"}


def _texts(name: str, value: object) -> Iterator[str]:
    """A repeatable flag is given as a list, or where it reads SUBJECT=VALUE, also as a dict."""
    if isinstance(value, Mapping):
        for subject, values in value.items():
            yield from (f"{subject}={text}" for text in _texts(name, values))
    elif isinstance(value, Iterable) and not isinstance(value, str):
        if name not in _native.REPEATABLE:
            raise InputError(f"{name} takes one value")
        yield from (as_text(each) for each in value)
    else:
        yield as_text(value)


def _take(request: Request, name: str, value: object) -> None:
    if name in _RUN_KEYWORDS:
        expected_type, expected = _RUN_KEYWORDS[name]
        if not isinstance(value, expected_type):
            raise InputError(f"{name} is {value!r}, expected {expected}")
        setattr(request, name, value)
    elif name == "start":
        request.start = (
            File("start.json", value.to_json().encode()) if isinstance(value, Plan) else as_file(name, value)
        )
    elif name in _native.TABLES:
        request.tables.append((name, as_file(name, value)))
    else:
        request.settings += [(name.replace("_", "-"), text) for text in _texts(name, value)]


def path_or_none(name: str, value: object) -> FilePath | None:
    if not isinstance(value, str | os.PathLike | None):
        raise InputError(f"{name} is {value!r}, expected a path")
    return value


def refuse_others(function: str, keywords: Mapping[str, object], allowed: Collection[str]) -> None:
    """Beside those that describe the plant, the function takes only these of `solve`'s keywords."""
    for name, value in keywords.items():
        if value is not None and name in _NOT_OF_THE_PLANT and name not in (*allowed, "strict"):
            raise InputError(f"{function} does not take {name}")


def as_request(input: Input, keywords: Mapping[str, object]) -> Request:
    if isinstance(input, tuple) and 2 <= len(input) <= 4:
        request = Request(matrix=as_matrix(*input))
    elif isinstance(input, str | os.PathLike | None):
        request = Request(input=input)
    else:
        raise InputError(f"input is a {type(input).__name__}, expected a path; name a table, as in flows=frame")
    for name, value in keywords.items():
        if value is not None:
            _take(request, name, value)
    if request.matrix and request.tables:
        raise InputError(f"solve_matrix takes no tables, such as {request.tables[0][0]}")
    if not (request.matrix or request.tables or request.input is not None):
        raise InputError("give a path, or tables such as departments=, sites= and flows=")
    if request.threads is not None and request.threads < 1:
        raise InputError("threads must be at least 1")
    return request
