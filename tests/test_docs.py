"""The examples in the README and the manual, run in an empty folder in the order of each page."""

import doctest
import re
import shlex
import shutil
from pathlib import Path

import pytest
from conftest import ROOT

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
BLOCK = re.compile(r"^```(\w+) ?(\S*)\n(.*?)^```", re.MULTILINE | re.DOTALL)


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_page(page, cli):
    text, names = page.read_text(encoding="utf-8"), {}
    shutil.copytree(ROOT / "examples", "examples")
    for language, file, body in BLOCK.findall(text):
        if file:
            Path(file).write_text(body, encoding="utf-8")
        elif language == "pycon":
            example = doctest.DocTestParser().get_doctest(body, names, page.name, None, 0)
            assert doctest.DocTestRunner().run(example, clear_globs=False).failed == 0
            names = example.globs
        elif language == "console":
            for command, expected in re.findall(
                r"^\$ (.*)\n((?:(?!\$ ).*\n)*)", body, re.MULTILINE
            ):
                status, out, err = cli(*shlex.split(command)[1:])
                assert status != 2, err
                assert doctest.OutputChecker().check_output(expected, out, doctest.ELLIPSIS), out
    for target, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", text):
        linked = page.parent / target if target else page
        assert linked.exists(), target
        if anchor:
            headings = re.findall(r"^#+ (.*)", linked.read_text(encoding="utf-8"), re.MULTILINE)
            assert anchor in [re.sub(r"[^\w -]", "", h.lower()).replace(" ", "-") for h in headings]


def test_the_files_that_the_manual_names_exist():
    text = "".join(page.read_text(encoding="utf-8") for page in PAGES)
    named = set(re.findall(r"`(?:python )?([\w/]+(?:\.py|/))`", text))
    source = ROOT / "src" / "nashsweep"
    folders = ROOT, source, source / "checker"
    assert len(named) > 50
    assert [name for name in named if not any((f / name).exists() for f in folders)] == []


def test_the_readme_lists_every_page():
    rows = re.findall(r"^\|.*\]\(docs/(.*?)\)", PAGES[0].read_text(encoding="utf-8"), re.MULTILINE)
    assert sorted(rows) == [page.name for page in PAGES[1:]]
