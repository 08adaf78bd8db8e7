"""Small programs, a folder for each feature, and the examples.

In a small program, `-- prints: a | b` gives lines of output, and `-- fails: CODE` marks the line
of its run-time error.
"""

import re
from pathlib import Path

import pytest

from tests.russell.runtime.running import failure_of, output_of

PROGRAMS = sorted(Path(__file__).with_name("programs").glob("*/*.rsl"))
EXAMPLES = sorted((Path(__file__).parents[3] / "examples").glob("*.rsl"))


@pytest.mark.parametrize("path", PROGRAMS, ids=lambda path: f"{path.parent.name}/{path.stem}")
def test_program(path, cli):
    text = path.read_text(encoding="utf-8")
    printed = " | ".join(re.findall("-- prints: (.*)", text))
    code, out, err = cli("run", path)
    assert " | ".join(out.splitlines()) == printed
    if failure := re.search("-- fails: (.*)", text):
        error = failure_of(text)
        assert (error.code, error.line) == (failure[1], text.count("\n", 0, failure.start()) + 1)
        assert code == 3
    else:
        assert (code, err) == (0, "")


@pytest.mark.parametrize("path", EXAMPLES, ids=lambda path: path.stem)
def test_example(path, cli):
    answers = path.with_suffix(".in")
    stdin = answers.read_text() if answers.exists() else ""
    assert cli("run", path, stdin=stdin) == (0, path.with_suffix(".out").read_text(), "")
    assert cli("fmt", "--check", path).code == 0


@pytest.mark.parametrize(
    ("answers", "operator"),
    [
        ("false", "!="),
        ("true false false", "&&"),
        ("true true false", "||"),
        ("true false true", "<=>"),
    ],
)
def test_the_game_names_each_operator(answers, operator):
    (game,) = (path for path in EXAMPLES if path.stem == "guess_the_operator")
    assert output_of(game.read_text(), answers).endswith(f"It is {operator}\n")
