"""Store each example of ``kinds.py`` that has no fixture yet: ``python -m tests.formats.add_fixtures``.

A stored file is never rewritten, since it stands for what users of that format have on their disks.
"""

import pickle
from pathlib import Path

from categories.pickling import FORMAT_VERSION
from tests.formats.kinds import examples, reader

FORMATS = Path(__file__).parents[1] / "data" / "formats"
CURRENT = FORMATS / str(FORMAT_VERSION)


def add_fixtures():
    CURRENT.mkdir(parents=True, exist_ok=True)
    for name, example in examples().items():
        contents = {"pickle": pickle.dumps(example, protocol=4)}
        if reader(example):
            contents["txt"] = f"{example}\n".encode()
        for suffix, content in contents.items():
            if not (path := CURRENT / f"{name}.{suffix}").exists():
                path.write_bytes(content)
                print(f"added {path.name}")


if __name__ == "__main__":
    add_fixtures()
