"""What the tests of the data files share."""

import os
import subprocess
import sys
import traceback
from collections.abc import Callable
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]


def run(*command: str | Path, **environment: str) -> str:
    """Returns all that a command prints. It must succeed."""
    done = subprocess.run(
        command,
        env=os.environ | environment,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        encoding="utf-8",
        check=False,
    )
    assert done.returncode == 0, f"{command} exited with {done.returncode}:\n{done.stdout}"
    return done.stdout


def report(cases: dict[str, Callable[[], None]]) -> None:
    """Runs the cases, prints TAP and exits."""
    failed = False
    print(f"1..{len(cases)}")
    for number, (name, case) in enumerate(cases.items(), 1):
        try:
            case()
            print(f"ok {number} {name}")
        except Exception:
            traceback.print_exc()
            print(f"not ok {number} {name}")
            failed = True
    sys.exit(failed)
