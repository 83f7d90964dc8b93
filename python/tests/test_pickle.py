import copy
import multiprocessing
import pickle
import shutil
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

import conloc
import pytest
from conftest import EXAMPLES

FACTORY = EXAMPLES / "factory"


def pickled(plan: conloc.Plan) -> conloc.Plan:
    return pickle.loads(pickle.dumps(plan))


def all_that_it_gives(plan: conloc.Plan, folder: Path) -> list[object]:
    # A workbook holds the time at which it was made.
    files = {path.name: path.suffix == ".xlsx" or path.read_bytes() for path in plan.save(folder)}
    return [files, str(plan), plan.to_json(), plan._repr_html_(), plan.cost, plan.verified, plan.routes, plan.notes]


@pytest.mark.parametrize("duplicate", [copy.copy, copy.deepcopy, pickled, lambda plan: pickled(pickled(plan))])
@pytest.mark.parametrize(("example", "budget"), [("seasons", None), ("factory", None), ("factory", 1)])
def test_a_duplicate_does_all_that_the_plan_does_without_its_input(
    duplicate: Callable[[conloc.Plan], conloc.Plan], example: str, budget: float | None, tmp_path: Path
) -> None:
    plant = shutil.copytree(EXAMPLES / example, tmp_path / "plant")
    plan = conloc.solve(plant, budget=budget)
    shutil.rmtree(plant)
    assert all_that_it_gives(duplicate(plan), tmp_path / "copy") == all_that_it_gives(plan, tmp_path / "original")


def test_an_unpickled_plan_leaves_the_users_own_workbook_alone(tmp_path: Path) -> None:
    plan, own = pickled(conloc.solve(FACTORY)), tmp_path / "plan.xlsx"
    plan.save(tmp_path)
    assert own in plan.save(tmp_path)
    shutil.copy(EXAMPLES / "hospital.xlsx", own)
    assert own not in plan.save(tmp_path)
    assert own.read_bytes() == (EXAMPLES / "hospital.xlsx").read_bytes()


def test_plans_checks_and_errors_pass_between_processes() -> None:
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        plan = pool.submit(conloc.solve, FACTORY, alpha=8).result()
        assert pool.submit(conloc.check, FACTORY, plan).result().cost == plan.cost
        with pytest.raises(conloc.CheckError, match="--alpha 8"):
            pool.submit(conloc.check, FACTORY, plan, strict=True).result()
    assert conloc.solve(FACTORY, alpha=8, start=plan).cost == pytest.approx(plan.cost)
