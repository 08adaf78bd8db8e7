"""Time us beside a peer. The two take turns, so that a busy machine slows both alike."""

import os
import subprocess
import time
from typing import NamedTuple


class Cost(NamedTuple):
    seconds: float
    megabytes: float


def best_times(*jobs, rounds=3):
    """The least processor time that each function took."""
    best = [float("inf")] * len(jobs)
    for _ in range(rounds):
        for index, job in enumerate(jobs):
            start = time.process_time()
            job()
            best[index] = min(best[index], time.process_time() - start)
    return best


def process_cost(command, exit_codes=(0,), **options):
    """The processor time and peak memory of a whole process, its children included."""
    process = subprocess.Popen(
        command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL, **options
    )
    _, status, usage = os.wait4(process.pid, 0)
    process.returncode = os.waitstatus_to_exitcode(status)
    if process.returncode not in exit_codes:
        raise SystemExit(f"{command} exited with {process.returncode}")
    return Cost(usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1024)


def best_costs(*commands, rounds=3, **options):
    """The cheapest run of each command."""
    runs = [[process_cost(command, **options) for command in commands] for _ in range(rounds)]
    return [min(costs) for costs in zip(*runs, strict=True)]


def print_ratio(title, ours, peer_name, peer):
    print(f"{title}: russell {ours:.3f} s, {peer_name} {peer:.3f} s, ratio {ours / peer:.2f}")
