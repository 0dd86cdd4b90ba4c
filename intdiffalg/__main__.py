"""Run the command as `python -m intdiffalg`."""

import sys

from intdiffalg.interfaces.cli import main

if __name__ == "__main__":
    sys.exit(main())
