"""Start-up: a one-line program beside `python -c pass`. The target is a ratio of at most 5."""

import os
import sys
import tempfile
from pathlib import Path

from tests.benchmarks.measuring import best_costs, print_ratio


def main():
    with tempfile.TemporaryDirectory() as folder:
        program = Path(folder, "one.rsl")
        program.write_text('begin :out: "hello"; end\n')
        # Both get cached bytecode, as they have after an install.
        environment = {**os.environ, "PYTHONPYCACHEPREFIX": folder}
        environment.pop("PYTHONDONTWRITEBYTECODE", None)
        ours, python = best_costs(
            [Path(sys.executable).with_name("russell"), "run", program],
            [sys.executable, "-c", "pass"],
            rounds=30,
            env=environment,
        )
    print_ratio("one-line program", ours.seconds, "python -c pass", python.seconds)


if __name__ == "__main__":
    main()
