"""Every example in the manual runs, in a folder made by ``isobridge init``.

A ``python`` block is executed, and so is each ``$ isobridge`` line of a ``console``
block. A ``yaml`` or ``csv`` block that starts with ``# NAME`` is saved under that name.
"""

import re
import shlex
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
BLOCK = re.compile(r"^```(\w+)\n(.*?)^```", re.MULTILINE | re.DOTALL)


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_examples_run(page, cli, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("MPLBACKEND", "Agg")
    assert cli("init", ".").status == 0
    namespace = {"__name__": "example"}
    for language, text in BLOCK.findall(page.read_text(encoding="utf-8")):
        title, _, body = text.partition("\n")
        if language == "python":
            exec(compile(text, str(page), "exec"), namespace)
        elif language == "console":
            for line in re.findall(
                r"^\$ isobridge (.*)", text.replace("\\\n", ""), re.M
            ):
                command, _, target = line.partition(" > ")
                outcome = cli(*shlex.split(command, comments=True))
                assert outcome.status == 0, (line, outcome.err)
                if target:
                    Path(target).write_text(outcome.out, encoding="utf-8")
        elif name := re.fullmatch(rf"# (\S+\.{language})", title):
            Path(name[1]).write_text(body, encoding="utf-8")


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    text = BLOCK.sub("", page.read_text(encoding="utf-8"))
    for target in re.findall(r"\]\((?!https?:|#)([^)#\s]+)", text):
        assert (page.parent / target).exists(), target


def test_the_readme_lists_every_page():
    readme = PAGES[0].read_text(encoding="utf-8")
    assert [page.name for page in PAGES[1:] if f"docs/{page.name}" not in readme] == []
