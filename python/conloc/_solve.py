"""The two ways to solve."""

import numbers
import os
from collections.abc import Callable, Iterable, Iterator, Mapping
from typing import Literal

from conloc import _native
from conloc._arrays import as_matrix
from conloc._frames import as_file, as_text
from conloc._native import InputError
from conloc._plan import Plan, Progress
from conloc._request import File, FilePath, Request

Method = Literal["auto", "paper", "highs", "microlp"]
_RUN_KEYWORDS: dict[str, tuple[type | tuple[type, ...], str]] = {
    "method": (str, "text"),
    "formulation": (str, "text"),
    "gap": (numbers.Real, "a number"),
    "time_limit": (numbers.Real, "a number of seconds"),
    "threads": (numbers.Integral, "a whole number"),
    "floor_plan": ((str, os.PathLike), "a path"),
    "floor_plan_corners": ((tuple, list), "four numbers"),
}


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


def _run(request: Request, progress: Callable[[Progress], object] | None, keywords: dict[str, object]) -> Plan:
    out = keywords.pop("out", None)
    if not isinstance(out, str | os.PathLike | None):
        raise InputError(f"out is {out!r}, expected a path")
    for name, value in keywords.items():
        if value is not None:
            _take(request, name, value)
    if request.matrix and request.tables:
        raise InputError(f"solve_matrix takes no tables, such as {request.tables[0][0]}")
    if not (request.matrix or request.tables or request.input is not None):
        raise InputError("give a path, or tables such as departments=, sites= and flows=")
    if request.threads is not None and request.threads < 1:
        raise InputError("threads must be at least 1")
    watch = None if progress is None else lambda *figures: progress(Progress(*figures))
    plan = Plan(_native.solve(request, watch))
    if out is not None:
        plan.save(out)
    return plan


def solve(
    input: FilePath | None = None,
    *,
    method: Method | None = None,
    gap: float | None = None,
    time_limit: float | None = None,
    threads: int | None = None,
    progress: Callable[[Progress], object] | None = None,
    **keywords: object,
) -> Plan:
    """Finds the cheapest plan, and proves that nothing is much cheaper.

    `input` is a workbook, a folder of CSV files, or an instance file. Each flag of `conloc solve` is a keyword, with
    `_` for `-`: `alpha=8`, `max_use=0.85`, `no_split=True`, `open=["Yard gate"]`. A table, such as `flows=`, is a path,
    a pandas or polars frame, or a list of records. `start=` may be an earlier `Plan`.

    `progress` is called on the calling thread as the search improves. Its exceptions, and Ctrl-C, end the solve.
    Bad input raises `InputError`. A plant that has no plan is no error: its status is "infeasible".
    """
    if not isinstance(input, str | os.PathLike | None):
        raise InputError(f"input is a {type(input).__name__}, expected a path; name a table, as in flows=frame")
    run = {"method": method, "gap": gap, "time_limit": time_limit, "threads": threads}
    return _run(Request(input=input), progress, run | keywords)


def solve_matrix(
    amounts: object,
    unit_costs: object,
    capacities: object,
    costs: object,
    *,
    progress: Callable[[Progress], object] | None = None,
    **keywords: object,
) -> Plan:
    """Solves a problem that is given as arrays. Flows and sites are named by their positions, from "0".

    `amounts` has one entry for each flow. `unit_costs` is flows by sites: the cost of sending one unit that way,
    or infinity where that is not allowed. `capacities` and `costs` have one entry for each site, or are both sites by
    sizes. The keywords are those of `solve`.
    """
    return _run(Request(matrix=as_matrix(amounts, unit_costs, capacities, costs)), progress, keywords)
