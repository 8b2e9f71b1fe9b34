"""docs/python-api.md is run, and held against the pages of the analysis methods."""

import importlib
import inspect
import re

import pytest

from tests.support import ROOT

PAGE = (ROOT / "docs" / "python-api.md").read_text(encoding="utf-8")
METHOD_PAGES = sorted((ROOT / "docs" / "analysis").glob("*.md"))
LISTED = {
    package: set(re.findall(r"`(\w+)`", names))
    for package, names in re.findall(r"^\| \[`(\w+)`\]\(analysis.*?\) \|(.*)", PAGE, re.MULTILINE)
}


def examples(text):
    return re.findall(r"^```python\n(.*?)^```", text, re.MULTILINE | re.DOTALL)


@pytest.mark.parametrize(
    "example", examples(PAGE), ids=lambda text: re.search(r"test_\w+", text)[0]
)
def test_the_examples_pass(example, tmp_path):
    names = {}
    exec(example, names)
    given = {"seed": 1, "tmp_path": tmp_path}
    for test in (value for name, value in names.items() if name.startswith("test_")):
        test(**{name: given[name] for name in inspect.signature(test).parameters})


def test_the_first_example_has_ten_lines():
    assert len(examples(PAGE)[0].splitlines()) <= 10


@pytest.mark.parametrize("page", METHOD_PAGES, ids=lambda page: page.stem)
def test_a_methods_examples_run_and_all_that_they_call_is_listed(page):
    package = importlib.import_module(f"interlocking.analysis.{page.stem}")
    text = page.read_text(encoding="utf-8")
    names = {}
    for example in examples(text):
        exec(example, names)
    assert names, "the page has no example"
    code = "\n".join([*examples(text), *re.findall(r"`(\w+\(.*?\))`", text)])
    shown = {name for name in package.__all__ if re.search(rf"\b{name}\(", code)}
    assert shown | {"draw"} <= LISTED[page.stem] <= set(package.__all__)
