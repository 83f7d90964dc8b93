"""The two ways to solve."""

from collections.abc import Callable

from conloc import _native
from conloc._keywords import Input, Method, as_request, path_or_none
from conloc._plan import Plan, Progress
from conloc._request import FilePath


def _run(input: Input, progress: Callable[[Progress], object] | None, keywords: dict[str, object]) -> Plan:
    out = path_or_none("out", keywords.pop("out", None))
    watch = None if progress is None else lambda *figures: progress(Progress(*figures))
    plan = Plan(_native.solve(as_request(input, keywords), watch))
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
    proof: FilePath | None = None,
    progress: Callable[[Progress], object] | None = None,
    **keywords: object,
) -> Plan:
    """Finds the cheapest plan, and proves that nothing is much cheaper.

    `input` is a workbook, a folder of CSV files, or an instance file. Each flag of `conloc solve` is a keyword, with
    `_` for `-`: `alpha=8`, `max_use=0.85`, `no_split=True`, `open=["Yard gate"]`. A table, such as `flows=`, is a path,
    a pandas or polars frame, or a list of records. `start=` may be an earlier `Plan`. If there is a plan, the evidence
    for its lower bound is written to `proof`, for `check`.

    `progress` is called on the calling thread as the search improves. Its exceptions, and Ctrl-C, end the solve.
    Bad input raises `InputError`, and so does a warning with `strict=True`; otherwise see `Plan.warnings`. A plant that
    has no plan is no error: its status is "infeasible".
    """
    run = {"method": method, "gap": gap, "time_limit": time_limit, "threads": threads, "proof": proof}
    return _run(input, progress, run | keywords)


def solve_matrix(
    amounts: object,
    unit_costs: object,
    capacities: object = None,
    costs: object = None,
    *,
    progress: Callable[[Progress], object] | None = None,
    **keywords: object,
) -> Plan:
    """Solves a problem that is given as arrays. Flows and sites are named by their positions, from "0".

    `amounts` has one entry for each flow. `unit_costs` is flows by sites: the cost of sending one unit that way,
    or infinity where that is not allowed. `capacities` and `costs` have one entry for each site, or are both sites by
    sizes. Without capacities the sites are unlimited, and without costs free. The keywords are those of `solve`.
    """
    return _run((amounts, unit_costs, capacities, costs), progress, keywords)
