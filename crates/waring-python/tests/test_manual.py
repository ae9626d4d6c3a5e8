"""The examples of the docstrings, the README and the manual, run as they stand."""

import doctest
import re
import runpy
from pathlib import Path

import pytest

import waring

ROOT = Path(__file__).parents[3]
PAGES = [
    page for page in [ROOT / "README.md", *ROOT.glob("docs/*.md")] if "```pycon" in page.read_text()
]


@pytest.mark.parametrize("module", [waring, waring._commands, waring._exponentials])
def test_the_docstrings_show_what_happens(module):
    outcome = doctest.testmod(module)
    assert outcome.attempted > 0
    assert outcome.failed == 0


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_a_page_shows_what_happens(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    blocks = re.findall(r"```pycon\n(.*?)```", page.read_text(), re.DOTALL)
    blocks = [block.replace("\n\n", "\n<BLANKLINE>\n") for block in blocks]
    session = doctest.DocTestParser().get_doctest("\n".join(blocks), {}, page.name, None, 0)
    outcome = doctest.DocTestRunner().run(session)
    assert outcome.attempted > 0
    assert outcome.failed == 0


def test_the_tutorials_plots_can_be_drawn(tmp_path):
    runpy.run_path(str(ROOT / "crates/waring-python/tutorial_plots.py"))["main"](tmp_path)
    shown = re.findall(r"\]\(plots/(.*?)\)", (ROOT / "docs/tutorial.md").read_text())
    assert sorted(shown) == sorted(path.name for path in tmp_path.iterdir())
