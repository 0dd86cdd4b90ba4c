"""The results of the benchmarks as reStructuredText. A benchmark yields rows, further tables, and notes as text."""

import os
import platform
import textwrap
from importlib.metadata import version
from pathlib import Path
from typing import NamedTuple

VERDICTS = {True: "met", False: "**MISSED**", None: "skipped"}


class Row(NamedTuple):
    work: str
    measured: str
    peer: str
    target: str
    met: bool | None
    """None where the peer is absent."""


class Table(NamedTuple):
    title: str
    headings: list[str]
    rows: list[list[str]]

    def __str__(self):
        lines = [self.headings, *self.rows]
        widths = [max(map(len, column)) for column in zip(*lines, strict=True)]
        rule = ["=" * width for width in widths]
        text = "\n".join(
            "  ".join(map(str.ljust, line, widths)).rstrip() for line in [rule, lines[0], rule, *self.rows, rule]
        )
        return f".. table:: {self.title}\n\n{textwrap.indent(text, '   ')}"


def figure(value):
    """Write a number with two significant digits, or as a whole number if it is larger."""
    return f"{value:,.0f}" if value >= 9.95 else f"{value:#.2g}"


def duration(seconds):
    return f"{figure(seconds)} s" if seconds >= 1 else f"{figure(1000 * seconds)} ms"


def faster(work, ours, peer, theirs, factor):
    """Return the row for the target of being ``factor`` times faster; ``theirs`` is None if the peer is absent."""
    target = f"{factor} times faster" if factor > 1 else "faster"
    if theirs is None:
        return Row(work, duration(ours), peer, target, None)
    measured = f"{duration(ours)}, {figure(theirs / ours)} times faster"
    if theirs < ours:
        measured = f"{duration(ours)}, {figure(ours / theirs)} times as long"
    return Row(work, measured, f"{peer}, {duration(theirs)}", target, theirs >= factor * ours)


def within(work, ours, peer, theirs, factor):
    measured = f"{duration(ours)}, {figure(ours / theirs)} times as long"
    return Row(work, measured, f"{peer}, {duration(theirs)}", f"within {factor} times", ours <= factor * theirs)


def page(results):
    rows = [[*row[:-1], VERDICTS[row.met]] for row in results if isinstance(row, Row)]
    targets = Table("Targets", ["Work", "intdiffalg", "Peer", "Target", "Result"], rows)
    notes = [_machine(), *dict.fromkeys(note for note in results if isinstance(note, str))]
    tables = [table for table in results if isinstance(table, Table)]
    return "\n\n".join(map(str, [targets, *(textwrap.fill(note, 120) for note in notes), *tables]))


def _machine():
    description = Path("/proc/cpuinfo")
    lines = description.read_text().splitlines() if description.exists() else []
    processor = next((line.partition(": ")[2] for line in lines if line.startswith("model name")), platform.machine())
    libraries = ", ".join(f"{name} {version(name)}" for name in ("python-flint", "gmpy2", "sympy"))
    return (
        f"Measured on {processor} ({os.cpu_count()} cores, load average {os.getloadavg()[1]:.1f}) under "
        f"{platform.system()}, with Python {platform.python_version()}, {libraries}."
    )
