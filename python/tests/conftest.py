import os
import subprocess
import sys
from pathlib import Path

import pytest

EXAMPLES = Path(__file__).parents[2] / "examples"


def run_command(*words: object) -> subprocess.CompletedProcess[str]:
    return subprocess.run([sys.executable, "-m", "conloc", *map(str, words)], capture_output=True, text=True)


@pytest.fixture(scope="session")
def hard_plant(tmp_path_factory: pytest.TempPathFactory) -> Path:
    """With whole flows and a gap of 0, no solve of this ends by itself."""
    path = tmp_path_factory.mktemp("hard") / "plant.json"
    made = run_command("generate", "--departments", 80, "--sites", 200, "--seed", 1, "--out", os.fspath(path))
    assert made.returncode == 0, made.stderr
    return path
