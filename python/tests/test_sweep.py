import json
from pathlib import Path

import conloc
import pytest
from conftest import EXAMPLES, run_command

DEPOTS = EXAMPLES / "depots"


@pytest.mark.parametrize("over", ["max-sites", "budget", "max_use", "max-distance"])
def test_the_points_are_the_commands(over: str, tmp_path: Path) -> None:
    points = conloc.sweep(DEPOTS, over=over, alpha=0.1, out=tmp_path)
    expected = run_command("sweep", DEPOTS, "--over", over.replace("_", "-"), "--alpha", 0.1, "--json").stdout
    assert points == json.loads(expected) == json.loads((tmp_path / "sweep.json").read_text())
    assert set(points[0]) == conloc.SweepPoint.__required_keys__


def test_arrays_are_swept() -> None:
    points = conloc.sweep(([30, 50], [[1, 4], [3, 2]], [90, 90], [10, 12]), over="max_sites")
    assert [(point["value"], point["cost"]) for point in points] == [(1, 190), (2, 152)]


@pytest.mark.parametrize(
    ("keywords", "message"),
    [
        ({"over": "max-site"}, "max-sites"),
        ({"over": 3}, "over is 3"),
        ({"over": "budget", "proof": "bound.proof"}, "sweep does not take proof"),
        ({"over": "budget", "out": 3}, "out is 3"),
    ],
)
def test_bad_input_is_named(keywords: dict[str, object], message: str) -> None:
    with pytest.raises(conloc.InputError, match=message):
        conloc.sweep(DEPOTS, **keywords)
