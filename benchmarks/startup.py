"""The command as a whole process: how soon it answers, and how soon it stops on Ctrl-C."""

import os
import resource
import signal
import subprocess
import sys
import time
from statistics import median
from tempfile import TemporaryDirectory

from benchmarks.greens import clamped, with_roots
from benchmarks.report import Row, duration, within
from benchmarks.timing import LIMIT_SECONDS, require
from intdiffalg import ExponentialPolynomialRing

RUNS = 21
COMMAND = [sys.executable, "-m", "intdiffalg"]
PROBLEM, SOLUTION = "u'' - u = x; u(0) = 0; u(1) = 0", "sinh(x)/sinh(1) - x"
# Ctrl-C comes after each of these times, to meet different stages of the work.
DELAYS = [0.5, 1, 2, 3]


def timed(command, environment):
    """Return the processor time of a process, and its output."""
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    done = subprocess.run(command, env=environment, capture_output=True, text=True, check=True, timeout=LIMIT_SECONDS)
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    return after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime, done.stdout


def seconds_to_stop(delay, environment):
    with subprocess.Popen(
        [*COMMAND, "green", clamped(with_roots(range(1, 27)))],
        env=environment,
        stdout=subprocess.DEVNULL,
        stderr=subprocess.PIPE,
        # A job in the background would pass on that it ignores the signal.
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as process:
        try:
            time.sleep(delay)
            start = time.perf_counter()
            process.send_signal(signal.SIGINT)
            _, message = process.communicate(timeout=LIMIT_SECONDS)
        finally:
            process.kill()
    require((process.returncode, message) == (130, b"intdiffalg: interrupted\n"), "no clean stop on Ctrl-C")
    return time.perf_counter() - start


def run():
    with TemporaryDirectory() as folder:
        # An installed package has its bytecode. Here the first run of each command writes it.
        environment = {**os.environ, "PYTHONPYCACHEPREFIX": folder, "PYTHONDONTWRITEBYTECODE": ""}
        commands = [[*COMMAND, "solve", PROBLEM], [sys.executable, "-c", "import flint, gmpy2"]]
        (_, output), _ = (timed(command, environment) for command in commands)
        F = ExponentialPolynomialRing()
        require(F(output.partition("=")[2]) == F(SOLUTION))
        runs = [[timed(command, environment)[0] for command in commands] for _ in range(RUNS)]
        ours, theirs = map(median, zip(*runs, strict=True))
        yield within("``intdiffalg solve``, whole process", ours, "``import flint, gmpy2``", theirs, 2)
        seconds = max(seconds_to_stop(delay, environment) for delay in DELAYS)
        yield Row(f"Ctrl-C, worst of {len(DELAYS)}", f"stops in {duration(seconds)}", "", "a clean stop", True)
