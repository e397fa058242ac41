"""Times the package beside NumPy, and prints a report. Run nothing else meanwhile."""

import argparse
import itertools
import os
import platform
import re
import subprocess
import time
import warnings
from collections.abc import Callable
from pathlib import Path
from statistics import median
from typing import Any

import numpy as np
from baseline import Queues

import whittle_sim as ws

# Runs once, and returns the seconds of a slot.
Case = Callable[[], float]


def timed(slots: int, work: Callable[[], object]) -> float:
    began = time.perf_counter()
    work()
    return (time.perf_counter() - began) / slots


def loop(slots: int, slot: Callable[[], object]) -> Case:
    def work() -> None:
        for _ in range(slots):
            slot()

    return lambda: timed(slots, work)


def built_in(users: int) -> tuple[Case, Case]:
    """Ours is the whole call, on one thread and with every user moved."""
    ranks = np.concatenate([each.rank for each in ws.index().classes]).astype(np.int16)
    queues = Queues(users)
    slots = 5_000

    def call() -> ws.Result:
        return ws.simulate(users=users, slots=slots, warmup=0, threads=1)

    return lambda: timed(slots, call), loop(100, lambda: queues.by_ranks(ranks))


def on_counts(users: int, engine: str) -> Case:
    """Returns the mean time from the policy's return to its next call, with the engine's slot."""
    calls: list[float] = []
    returns: list[float] = []

    @ws.on_counts
    def longest(slot: int, counts: Any, channels: int) -> Any:
        calls.append(time.perf_counter())
        waiting = counts[::-1].T.ravel()[::-1]
        served = np.minimum(waiting, np.maximum(channels - (waiting.cumsum() - waiting), 0))
        answer = served[::-1].reshape(counts.T.shape).T[::-1]
        returns.append(time.perf_counter())
        return answer

    def run() -> float:
        calls.clear()
        returns.clear()
        ws.simulate(users=users, engine=engine, policy=longest, slots=20_000, warmup=0)
        return float(np.mean(np.subtract(calls[1:], returns[:-1])))

    return run


def stepping(users: int, slots: int) -> tuple[Case, Case]:
    """Both take the same random scores, made beforehand."""
    actions = itertools.cycle(np.random.default_rng(1).uniform(-1, 1, (16, users)).astype("f4"))
    env, queues = ws.Env(users=users, threads=1), Queues(users)
    env.reset(seed=1)
    return loop(slots, lambda: env.step(next(actions))), loop(
        slots, lambda: queues.step(next(actions))
    )


def spread(values: list[float]) -> str:
    def short(value: float) -> str:
        return f"{float(f'{value:.3g}'):,g}"

    return f"{short(median(values))} ({short(min(values))}–{short(max(values))})"


def conditions() -> str:
    cpuinfo = Path("/proc/cpuinfo")
    facts = cpuinfo.read_text() if cpuinfo.exists() else ""
    found = re.findall(r"^(?:model name|cpu family|model)\s*: (.*)", facts, re.MULTILINE)[:3]
    processor = f"{found[2]} (family {found[0]}, model {found[1]})" if found else platform.machine()
    home = os.getenv("JAVA_HOME")
    java = subprocess.getoutput(f'"{home}/bin/java" --version' if home else "java --version")
    commit = subprocess.getoutput("git describe --always --dirty")
    return (
        f"{processor}, {os.cpu_count()} processors; {java.splitlines()[0]}; Python "
        f"{platform.python_version()}; NumPy {np.__version__}; whittle {ws.__version__} at {commit}."
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--rounds", type=int, default=9)
    rounds = parser.parse_args().rounds
    warnings.simplefilter("ignore", ws.WhittleWarning)
    cases: dict[str, tuple[Case, ...]] = {
        "`whittle`, N = 1e6": built_in(10**6),
        "`Env.step`, N = 20": stepping(20, 20_000),
        "`Env.step`, N = 1,000": stepping(1_000, 10_000),
        "`Env.step`, N = 1e5": stepping(10**5, 500),
        "A policy on counts, N = 20": (on_counts(20, "counts"),),
        "A policy on counts, N = 1e6": (on_counts(10**6, "counts"),),
        "A policy on counts, N = 1e12": (on_counts(10**12, "counts"),),
    }
    # Each round runs every case, so that a slow spell falls on all alike. Two warm up.
    runs = [
        {name: [run() for run in case] for name, case in cases.items()} for _ in range(2 + rounds)
    ]
    print(f"# From Python\n\n{conditions()}\n")
    print(f"Microseconds per slot: the median of {rounds} rounds, with their range.")
    print("A policy's own time is left out, and the engine's is included.\n")
    print("| Case | Ours | NumPy | NumPy's time over ours |\n| --- | --- | --- | --- |")
    for name in cases:
        times = [run[name] for run in runs[2:]]
        cells = [spread([1e6 * each for each in side]) for side in zip(*times, strict=True)]
        cells += [spread([b / a for a, b in times])] if len(cells) == 2 else ["", ""]
        print(f"| {name} | {' | '.join(cells)} |")


if __name__ == "__main__":
    main()
