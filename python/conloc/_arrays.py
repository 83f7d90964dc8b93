"""The arguments of `solve_matrix`. Anything that nests like a list will do, so NumPy is not required."""

import math
from collections.abc import Iterable

from conloc._native import InputError
from conloc._request import Matrix

_UNLIMITED = 1e30


def _items(name: str, array: object) -> list[object]:
    # A frame would iterate over its column names.
    for conversion in ("to_numpy", "tolist"):
        if hasattr(array, conversion):
            array = getattr(array, conversion)()
    if isinstance(array, str | bytes | dict | set) or not isinstance(array, Iterable):
        raise InputError(f"{name} is {array!r}, expected an array")
    return list(array)


def _numbers(name: str, array: object) -> list[float]:
    values = []
    for position, value in enumerate(_items(name, array)):
        if not hasattr(value, "__float__") or isinstance(value, Iterable) or math.isnan(value):
            raise InputError(f"{name}[{position}] is {value!r}, expected a number")
        values.append(float(value))
    return values


def _by_site(name: str, array: object) -> list[list[float]]:
    sites = _items(name, array)
    if not any(isinstance(site, Iterable) for site in sites):
        return [[size] for size in _numbers(name, sites)]
    return [_numbers(f"{name}[{site}]", sizes) for site, sizes in enumerate(sites)]


def _expect(name: str, found: int, other: str, expected: int) -> None:
    if found != expected:
        raise InputError(f"{name} has {found} entries, but {other} has {expected}")


def as_matrix(amounts: object, unit_costs: object, capacities: object = None, costs: object = None) -> Matrix:
    flows, rows = _numbers("amounts", amounts), _items("unit_costs", unit_costs)
    if capacities is None and costs is None:
        costs = [0.0] * (len(_items("unit_costs[0]", rows[0])) if rows else 0)
    if capacities is None:
        capacities = [[_UNLIMITED] * len(sizes) for sizes in _by_site("costs", costs)]
    if costs is None:
        costs = [[0.0] * len(sizes) for sizes in _by_site("capacities", capacities)]
    capacities_by_site, costs_by_site = _by_site("capacities", capacities), _by_site("costs", costs)
    _expect("unit_costs", len(rows), "amounts", len(flows))
    _expect("costs", len(costs_by_site), "capacities", len(capacities_by_site))
    flattened = []
    for flow, row in enumerate(rows):
        by_site = _numbers(f"unit_costs[{flow}]", row)
        _expect(f"unit_costs[{flow}]", len(by_site), "capacities", len(capacities_by_site))
        flattened += by_site
    sizes = []
    for site, (its_capacities, its_costs) in enumerate(zip(capacities_by_site, costs_by_site, strict=True)):
        _expect(f"costs[{site}]", len(its_costs), f"capacities[{site}]", len(its_capacities))
        sizes.append(list(zip(its_capacities, its_costs, strict=True)))
    return Matrix(flows, flattened, sizes)
