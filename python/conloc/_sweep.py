"""Cost against one limit."""

import json
from typing import Literal, TypedDict

from conloc import _native
from conloc._keywords import Input, as_request, path_or_none, refuse_others
from conloc._native import InputError
from conloc._plan import PlanWarning
from conloc._request import FilePath


class _PointDetails(TypedDict, total=False):
    warnings: list[PlanWarning]


class SweepPoint(_PointDetails):
    """The result at one value of the limit. Without a plan, `cost`, `sites` and `building` are None."""

    value: float
    status: Literal["optimal", "feasible", "infeasible", "unknown"]
    cost: float | None
    lower_bound: float | None
    sites: int | None
    building: float | None


def sweep(input: Input = None, *, over: str, out: FilePath | None = None, **keywords: object) -> list[SweepPoint]:
    """Solves the plant at several values of one limit, as `conloc sweep` does, and returns the points by value.

    `over` is "max-sites", "budget", "max-use" or "max-distance", with `-` or `_`. `input` and the keywords are those
    of `solve`; the arrays of `solve_matrix` are given as one tuple. All points share `time_limit`. `out` is a folder
    for the table and the chart.
    """
    refuse_others("sweep", keywords, allowed=("method", "formulation", "gap", "time_limit", "threads", "start"))
    if not isinstance(over, str):
        raise InputError(f"over is {over!r}, expected text")
    text = _native.sweep(as_request(input, keywords), over.replace("_", "-"), path_or_none("out", out))
    points: list[SweepPoint] = json.loads(text)
    return points
