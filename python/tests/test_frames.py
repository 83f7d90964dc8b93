import itertools
import math

import conloc
import numpy
import pandas
import polars
import pytest

DEPARTMENTS = {"name": ["Säge; alt", "7", "<b>Paint</b>"], "x": [0.0, 10.125, 20.0], "y": [0, 0, 0]}
SITES = {"name": ["West", "East"], "x": [5, 15], "y": [1, 1], "capacity": [100, 100], "cost": [30, 1000]}
FLOWS = {"from": ["Säge; alt", "7"], "to": ["7", "<b>Paint</b>"], "amount": [1.234, 2.0]}
# Through West alone, by rectilinear distance.
COST = 30 + 1.234 * (6 + 6.125) + 2 * (6.125 + 16)


def records(table: dict[str, list[object]]) -> list[dict[str, object]]:
    return [dict(zip(table, row, strict=True)) for row in zip(*table.values(), strict=True)]


def structured(table: dict[str, list[object]]) -> numpy.ndarray:
    return pandas.DataFrame(table).to_records(index=False)


def solve(**tables: object) -> conloc.Plan:
    usual = {"departments": records(DEPARTMENTS), "sites": records(SITES), "flows": records(FLOWS)}
    return conloc.solve(**(usual | tables), metric="rectilinear")


@pytest.mark.parametrize("kind", [pandas.DataFrame, polars.DataFrame, polars.LazyFrame, records, structured])
def test_every_kind_of_table_gives_the_cost_by_hand(kind: type) -> None:
    plan = solve(departments=kind(DEPARTMENTS), sites=kind(SITES), flows=kind(FLOWS))
    assert plan.cost == pytest.approx(COST)
    assert {route["from"] for route in plan.routes} == {"Säge; alt", "7"}


def test_an_index_of_names_is_a_column_and_one_of_row_numbers_is_not() -> None:
    flows = pandas.DataFrame(FLOWS)
    chart = flows.pivot(index="from", columns="to", values="amount")
    for form in (chart, flows.set_index(["from", "to"]), flows.iloc[::-1], flows.set_axis([17, 4])):
        assert solve(flows=form).cost == pytest.approx(COST)
    assert solve(sites=pandas.DataFrame(SITES).set_index("name")).cost == pytest.approx(COST)


def test_whole_floats_name_the_same_department_as_integers() -> None:
    departments = pandas.DataFrame(DEPARTMENTS | {"name": [1, 7, 9]})
    flows = pandas.DataFrame(FLOWS | {"from": [1.0, 7.0], "to": [7.0, 9.0]})
    assert solve(departments=departments, flows=flows).cost == pytest.approx(COST)


@pytest.mark.parametrize("missing", [None, math.nan, pandas.NA, math.inf, "many"])
def test_a_bad_cell_is_named(missing: object) -> None:
    with pytest.raises(conloc.InputError, match=r"sites\.csv.*3"):
        solve(sites=pandas.DataFrame(SITES | {"x": [5, missing]}))


@pytest.mark.parametrize("kind", [pandas.DataFrame, polars.DataFrame, records])
def test_a_cell_may_list_names(kind: type) -> None:
    sites = SITES | {"carries": [["cart", "forklift"], []]}
    assert solve(sites=kind(sites), flows=kind(FLOWS | {"kind": ["forklift", None]})).cost == pytest.approx(COST)


def test_a_notebook_shows_the_map_and_names_stay_text() -> None:
    shown = solve()._repr_html_()
    assert "<svg" in shown
    assert "&lt;b&gt;Paint" in shown
    assert "<b>" not in shown


@pytest.mark.parametrize("seed", range(20))
def test_arrays_give_the_cost_of_brute_force(seed: int) -> None:
    random = numpy.random.default_rng(seed)
    amounts, unit_costs = random.integers(1, 9, 5), random.uniform(0, 9, (5, 3))
    unit_costs[0, seed % 3] = math.inf
    capacities, costs = numpy.tile([12, 40], (3, 1)), numpy.sort(random.uniform(5, 60, (3, 2)))

    def cost_of(sites: tuple[int, ...]) -> float:
        loads = numpy.bincount(sites, amounts, minlength=3)
        building = sum(costs[site, int(load > 12)] for site, load in enumerate(loads) if load > 0)
        return building + (amounts * unit_costs[range(5), sites]).sum()

    plan = conloc.solve_matrix(amounts, unit_costs, capacities, costs, no_split=True, gap=0)
    assert plan.cost == pytest.approx(min(map(cost_of, itertools.product(range(3), repeat=5))))


def test_one_size_for_each_site_may_be_plain_lists() -> None:
    plan = conloc.solve_matrix([10], [[1, 2]], [6, 6], [5, 7])
    assert plan.cost == 5 + 7 + 6 * 1 + 4 * 2
    assert [(route["site"], route["amount"]) for route in plan.routes] == [("0", 6), ("1", 4)]


@pytest.mark.parametrize(
    ("arrays", "message"),
    [
        (([1, 2], [[1, 2]], [5, 5], [1, 1]), "unit_costs has 1 entries"),
        (([1], [[1, 2, 3]], [5, 5], [1, 1]), r"unit_costs\[0\] has 3"),
        (([1], [[1, math.nan]], [5, 5], [1, 1]), r"unit_costs\[0\]\[1\]"),
        (([1], [[1, 2]], [[5, 9], [5, 9]], [1, 1]), r"costs\[0\] has 1"),
        (([1], [1], [5], [1]), "expected an array"),
        ((["1"], [[1]], [5], [1]), r"amounts\[0\]"),
        (([-1], [[1]], [5], [1]), "-1"),
    ],
)
def test_bad_arrays_are_named(arrays: tuple[object, object, object, object], message: str) -> None:
    with pytest.raises(conloc.InputError, match=message):
        conloc.solve_matrix(*arrays)
