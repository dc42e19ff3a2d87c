"""random_faults.py COUNT [SEED]: so many faults on test hosts, each followed by a resumption."""
import collections
import contextlib
import os
import random
import signal
import sys
import tempfile
from pathlib import Path

sys.path.insert(0, str(Path(__file__).resolve().parents[1] / "helpers"))

from faults import LAYOUTS, WORK, resume, strike  # noqa: E402
from hosts import Hosts  # noqa: E402


def one_fault(hosts: Hosts, chance: random.Random) -> str:
    """Returns what became of the work."""
    name, layout = chance.choice(list(WORK)), chance.choice([*LAYOUTS, "replicated", "teams"])
    fault = chance.choice(["hang", "freeze", "cut_off", "kill"])
    host = chance.choice([0, 1, 1, 2, 2])
    # Frequent checkpoints make it likely that the fault strikes during a reduction.
    flags = ["--checkpoint-every", chance.choice(["0.01s", "0.2s", "1h"]), "--rank-timeout", "0.6s",
             "--threads", chance.choice([1, 1, 2])]
    then = chance.choice([None, None, None, signal.SIGUSR1, signal.SIGTERM])
    after = chance.uniform(0, 0.6)
    print(f"{name}, {layout}: {fault} host{host} after {after:.2f} s,", *flags, then, flush=True)
    said = strike(hosts, name, layout, fault, host, *flags, after=after, then=then)
    finished = Path("run.h5").exists()
    resumed = resume(hosts, name, layout, LAYOUTS[layout][2:] if chance.random() < 0.3 else None)
    return ("the result was already written" if finished else
            "the others' work was saved" if "is saved" in said else
            "an earlier checkpoint stood" if "already done" in resumed else "nothing was saved yet")


def main(count: int, seed: int = 1) -> None:
    with tempfile.TemporaryDirectory() as folder:
        os.chdir(folder)
        with contextlib.closing(Hosts([2, 2, 2])) as hosts:
            outcomes = collections.Counter(one_fault(hosts, random.Random(f"{seed} {index}"))
                                           for index in range(count))
    print(f"All {count} results equal the unbroken run's.")
    for outcome, times in outcomes.most_common():
        print(f"{times:5} times {outcome}")


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
