import json
import re
from pathlib import Path

import conloc
import pytest
from conftest import EXAMPLES, run_command

FACTORY = EXAMPLES / "factory"


@pytest.mark.parametrize(
    ("example", "keywords", "flags"),
    [
        ("factory", {"alpha": 8}, ["--alpha", "8"]),
        ("factory", {"close": ["Yard gate"], "max_use": 0.9}, ["--close", "Yard gate", "--max-use", "0.9"]),
        ("factory", {"no_split": True, "open": "South door"}, ["--no-split", "--open", "South door"]),
        ("factory", {"scale": {"flows.amount": 1.5}}, ["--scale", "flows.amount=1.5"]),
        ("factory", {"method": "highs"}, ["--method", "highs"]),
        ("two-halls", {}, []),
        ("depots", {}, []),
        ("seasons", {}, []),
        ("hospital.xlsx", {}, []),
    ],
)
def test_keywords_give_the_commands_plan(example: str, keywords: dict[str, object], flags: list[str]) -> None:
    plan = conloc.solve(EXAMPLES / example, **keywords)
    expected = json.loads(run_command("solve", EXAMPLES / example, "--json", *flags).stdout)
    for field in ("status", "cost", "lower_bound", "gap", "verified", "sites", "routes"):
        assert getattr(plan, field) == expected[field]
    assert plan.status == "optimal"


def test_a_quick_solve_is_verified_unless_no_proof_covers_it() -> None:
    assert conloc.solve(FACTORY).verified
    assert not conloc.solve(FACTORY, no_split=True).verified


def test_a_saved_plan_passes_the_commands_check(tmp_path: Path) -> None:
    paths = conloc.solve(FACTORY, alpha=8).save(tmp_path / "out")
    assert {"plan.json", "plan.html", "plan.xlsx"} <= {path.name for path in paths}
    assert all(path.is_file() for path in paths)
    assert run_command("check", FACTORY, tmp_path / "out" / "plan.json").returncode == 0


def test_a_plant_without_a_plan_says_why() -> None:
    plan = conloc.solve(FACTORY, budget=1)
    assert (plan.status, plan.cost, plan.sites) == ("infeasible", None, [])
    assert "budget" in str(plan)
    assert list(plan.to_pandas().columns) == ["name", "capacity", "load", "cost"]


def test_an_earlier_plan_is_a_start() -> None:
    first = conloc.solve(FACTORY)
    assert conloc.solve(FACTORY, start=first).cost == pytest.approx(first.cost)


def test_tables_come_back_as_frames() -> None:
    plan = conloc.solve(FACTORY)
    through = plan.to_pandas("routes").groupby("site")["amount"].sum()
    assert through.to_dict() == pytest.approx(plan.to_pandas().set_index("name")["load"].to_dict())


@pytest.mark.parametrize(
    ("keywords", "message"),
    [
        ({"alhpa": 8}, "alpha"),
        ({"alpha": "much"}, "alpha"),
        ({"alpha": [1, 2]}, "alpha takes one value"),
        ({"open": ["No such door"]}, "No such door"),
        ({"method": "magic"}, "magic"),
        ({"gap": -1}, "gap"),
        ({"gap": "small"}, "gap"),
        ({"time_limit": float("nan")}, "time_limit"),
        ({"threads": -1}, "threads"),
        ({"flows": 7}, "flows: expected a path"),
        ({"flows": "missing.csv"}, "missing.csv"),
    ],
)
def test_bad_input_is_named(keywords: dict[str, object], message: str) -> None:
    with pytest.raises(ValueError, match=message) as raised:
        conloc.solve(FACTORY, **keywords)
    assert raised.type is conloc.InputError


def test_the_readmes_lines_run(tmp_path: Path, monkeypatch: pytest.MonkeyPatch) -> None:
    (tmp_path / "examples").symlink_to(EXAMPLES)
    monkeypatch.chdir(tmp_path)
    for page in ("README.md", "docs/python.md"):
        blocks = re.findall(r"```python\n(.*?)```", (EXAMPLES.parent / page).read_text(), re.DOTALL)
        names: dict[str, object] = {}
        exec("\n".join(blocks), names)
        assert isinstance(names["plan"], conloc.Plan)
        assert names["plan"].status == "optimal"


def test_towns_are_chosen_from_one_frame() -> None:
    towns = [{"name": name, "x": x, "y": 0} for name, x in [("Alby", 0), ("Borg", 3), ("Cale", 20), ("Dorn", 24)]]
    plan = conloc.solve(departments=towns, candidates="departments", max_sites=2, strict=True)
    assert (plan.cost, plan.warnings) == (7, [])


def test_arrays_need_no_capacities_or_costs_and_free_sites_get_a_warning() -> None:
    amounts, unit_costs = [30, 50], [[1, 4], [3, 2]]
    assert conloc.solve_matrix(amounts, unit_costs, costs=[10, 100]).cost == 190
    assert conloc.solve_matrix(amounts, unit_costs, [80, 20], max_sites=1, strict=True).cost == 180
    plan = conloc.solve_matrix(amounts, unit_costs)
    assert (plan.cost, plan.warnings[0]["flags"]) == (130, ["--max-sites", "2"])
    assert all("cost nothing" in shown for shown in (str(plan), repr(plan), plan._repr_html_()))
    assert conloc.check((amounts, unit_costs), plan).warnings == plan.warnings
    assert conloc.sweep((amounts, unit_costs), over="budget")[0]["warnings"] == plan.warnings
    with pytest.raises(conloc.InputError, match="cost nothing"):
        conloc.solve_matrix(amounts, unit_costs, strict=True)
