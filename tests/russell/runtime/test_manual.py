"""The commands and the Python in the pages on running and on logic do what they show."""

import re
import shlex
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[3]
PAGES = "".join((ROOT / "docs" / page).read_text("utf-8") for page in ("running.md", "logic.md"))


@pytest.mark.parametrize(("command", "shown"), re.findall(r"(?m)^\$ (.*)\n((?:[^$`].*\n)*)", PAGES))
def test_command(cli, monkeypatch, command, shown):
    monkeypatch.chdir(ROOT)
    words = shlex.split(command)
    start = words.index("russell")
    echoed = " ".join(words[1 : start - 1]) if start else ""
    _, out, err = cli(*words[start + 1 :], stdin=echoed)
    assert out + err == shown


def test_python():
    (code,) = re.findall(r"(?s)```python\n(.*?)```", PAGES)
    names = {}
    exec(code, names)
    assert names["output"].getvalue() == "false\n"
