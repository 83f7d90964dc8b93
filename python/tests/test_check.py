import json
from pathlib import Path

import conloc
import pytest
from conftest import EXAMPLES, run_command

FACTORY = EXAMPLES / "factory"
CASES = EXAMPLES.parent / "crates/conloc/tests/field-cases"
ARRAYS = ([30, 50], [[1, 4], [3, 2]], [90, 90], [10, 12])


def test_a_proof_passes_here_and_in_the_command(tmp_path: Path) -> None:
    proof, stored = tmp_path / "bound.proof", tmp_path / "plan.json"
    plan = conloc.solve(FACTORY, alpha=8, proof=proof, out=tmp_path)
    command = run_command("check", FACTORY, stored, "--proof", proof)
    assert command.returncode == 0
    for given in (plan, stored, str(stored)):
        found = conloc.check(FACTORY, given, proof=proof)
        assert (found.verified, found.cost, found.changes) == (True, plan.cost, [("alpha", "8")])
        assert plan.lower_bound <= found.lower_bound <= plan.cost
        assert f"{found}\n" == command.stdout


def test_without_a_proof_no_bound_is_certified() -> None:
    found = conloc.check(FACTORY, conloc.solve(FACTORY))
    assert (found.verified, found.lower_bound, found.gap, found.changes) == (False, None, None, [])


def test_arrays_and_records_are_checked(tmp_path: Path) -> None:
    proof = tmp_path / "bound.proof"
    plan = conloc.solve_matrix(*ARRAYS, max_sites=1, proof=proof)
    found = conloc.check(ARRAYS, plan, proof=proof)
    assert (found.lower_bound, found.changes) == (pytest.approx(190), [("max_sites", "1")])
    tables = {
        "departments": [{"name": "A", "x": 0, "y": 0, "demand": 5}],
        "sites": [{"name": "S", "x": 2, "y": 0, "capacity": 9, "cost": 7}],
    }
    plan = conloc.solve(proof=proof, **tables)
    assert conloc.check(plan=plan, proof=proof, strict=True, **tables).lower_bound == pytest.approx(17)


def test_a_false_claim_raises_a_check_error(tmp_path: Path) -> None:
    plan = conloc.solve(FACTORY)
    (tmp_path / "cheat.json").write_text(json.dumps(plan.to_dict() | {"routes": plan.routes[1:]}))
    with pytest.raises(conloc.CheckError, match=r"cheat\.json is not a valid plan"):
        conloc.check(FACTORY, tmp_path / "cheat.json")
    with pytest.raises(conloc.CheckError, match="at most 1"):
        conloc.check(FACTORY, plan, max_sites=1)
    case = CASES / "null-bound"
    with pytest.raises(conloc.CheckError, match="states no lower bound"):
        conloc.check(case / "i.json", case / "null-bound.json", proof=case / "empty.proof")


def test_a_strict_check_wants_the_plans_settings_repeated() -> None:
    files = (CASES / "plan-settings/i.json", CASES / "plan-settings/plan.json")
    with pytest.raises(conloc.CheckError, match="--close Near --max-use 1"):
        conloc.check(*files, strict=True)
    assert conloc.check(*files, strict=True, close="Near", max_use=1).cost == 1005


@pytest.mark.parametrize(
    ("keywords", "message"),
    [
        ({"plan": None}, "expected a Plan or a path"),
        ({"plan": "missing.json"}, "missing.json"),
        ({"proof": "missing.proof"}, "missing.proof"),
        ({"proof": FACTORY / "sites.csv"}, "not a conloc proof"),
        ({"proof": True}, "proof is True"),
        ({"gap": 0.5}, "check does not take gap"),
    ],
)
def test_what_cannot_be_read_is_bad_input(keywords: dict[str, object], message: str) -> None:
    with pytest.raises(conloc.InputError, match=message):
        conloc.check(FACTORY, **{"plan": conloc.solve(FACTORY)} | keywords)


def test_a_proof_replaces_nothing_else_and_needs_a_plan(tmp_path: Path) -> None:
    own, proof = tmp_path / "own.csv", tmp_path / "bound.proof"
    own.write_text("mine")
    with pytest.raises(conloc.InputError, match="not a proof"):
        conloc.solve(FACTORY, proof=own)
    with pytest.raises(conloc.InputError, match="cannot cover"):
        conloc.solve(FACTORY, proof=proof, method="paper")
    assert conloc.solve(FACTORY, proof=proof, budget=1).status == "infeasible"
    assert [(path, path.read_text()) for path in tmp_path.iterdir()] == [(own, "mine")]
