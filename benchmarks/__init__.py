"""Benchmarks beside the peers. Run them with ``python -m benchmarks``; doc/performance.rst gives the method."""
