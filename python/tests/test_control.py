"""A running solve: its progress, other threads, and Ctrl-C. Only an interrupt ends these solves before the timeout."""

import signal
import subprocess
import sys
import threading
from pathlib import Path
from urllib.request import ProxyHandler, build_opener

import conloc
import pytest

ENDLESS = {"no_split": True, "gap": 0, "time_limit": 3600, "threads": 1}
PATIENCE = 120


def test_progress_never_passes_the_result(hard_plant: Path) -> None:
    seen: list[conloc.Progress] = []
    plan = conloc.solve(hard_plant, gap=0.01, progress=seen.append)
    assert seen
    assert all(step.lower_bound <= plan.cost for step in seen)
    assert all(step.cost >= plan.cost * (1 - 1e-9) for step in seen if step.cost is not None)


def test_other_threads_run_during_a_solve_and_the_callback_can_end_it(hard_plant: Path) -> None:
    is_solving, has_run = threading.Event(), threading.Event()

    def watch(_: conloc.Progress) -> None:
        if has_run.is_set():
            raise LookupError("enough")
        is_solving.set()

    # With this interval, a thread that holds the lock is never asked to give it up.
    usual_interval = sys.getswitchinterval()
    sys.setswitchinterval(1000)
    try:
        threading.Thread(target=lambda: is_solving.wait(PATIENCE) and has_run.set()).start()
        with pytest.raises(LookupError, match="enough"):
            conloc.solve(hard_plant, progress=watch, **ENDLESS | {"time_limit": PATIENCE})
    finally:
        sys.setswitchinterval(usual_interval)


def start(*words: str) -> subprocess.Popen[str]:
    return subprocess.Popen(
        [sys.executable, *words],
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        text=True,
        # A job in the background inherits that Ctrl-C is ignored.
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    )


def interrupt(process: subprocess.Popen[str]) -> str:
    process.send_signal(signal.SIGINT)
    try:
        return process.communicate(timeout=PATIENCE)[1]
    finally:
        process.kill()


def test_ctrl_c_ends_a_solve(hard_plant: Path) -> None:
    script = f"import conloc; conloc.solve({str(hard_plant)!r}, progress=lambda _: print(flush=True), **{ENDLESS})"
    with start("-c", script) as process:
        process.stdout.readline()
        assert "KeyboardInterrupt" in interrupt(process)


def test_the_command_serves_its_page_until_ctrl_c() -> None:
    with start("-m", "conloc", "open", "--no-browser") as process:
        try:
            with build_opener(ProxyHandler({})).open(process.stdout.readline().strip()) as page:
                assert b"Drop a workbook" in page.read()
        finally:
            assert "Traceback" not in interrupt(process)
        assert process.returncode == -signal.SIGINT
