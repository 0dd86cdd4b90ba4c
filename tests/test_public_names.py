"""Every public name is in the manual, and it and its methods have docstrings with examples."""

import inspect
import pkgutil
import re
from pathlib import Path

import pytest

import intdiffalg

REFERENCE = "".join(page.read_text("utf-8") for page in sorted(Path(__file__).parents[1].glob("doc/api/*.rst")))
LISTED = re.findall(r"^\.\. [\w:]+:: (intdiffalg\.(?!categories)\S+)", REFERENCE, re.MULTILINE)
CATEGORIES = [f"intdiffalg.categories.{name}" for name in intdiffalg.categories.__all__]


def test_the_reference_lists_every_export():
    listed = {name.rpartition(".")[2] for name in LISTED + CATEGORIES}
    assert set(intdiffalg.__all__) <= listed


@pytest.mark.parametrize("name", LISTED + CATEGORIES)
def test_docstrings_have_examples(name):
    item = inspect.unwrap(pkgutil.resolve_name(name))
    owner = item if inspect.isclass(item) or inspect.isfunction(item) else type(item)
    methods = inspect.getmembers(owner, inspect.isfunction) if inspect.isclass(owner) else []
    public = [owner, *(method for label, method in methods if not label.startswith("_"))]
    assert [part.__qualname__ for part in public if ">>>" not in (inspect.getdoc(part) or "")] == []
