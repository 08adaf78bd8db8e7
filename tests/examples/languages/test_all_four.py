"""What every example language promises."""

import ast
import random
import re
import shutil
import subprocess
import sys

import pytest

import yacc
from tests.pages import ROOT, check_page

FOLDER = ROOT / "examples/languages"
LANGUAGES = ["significance", "simperative", "signal", "minilang"]
SAMPLES = sorted(p for p in FOLDER.glob("*/samples/*") if p.suffix not in (".in", ".out"))
each_language = pytest.mark.parametrize("language", LANGUAGES)
each_sample = pytest.mark.parametrize("sample", SAMPLES, ids=lambda path: path.name)


def run_sample(run_in, sample, program):
    given = sample.with_suffix(".in")
    return run_in(sample.parts[-3], program, stdin=given.read_text() if given.exists() else "")


@each_sample
def test_sample_prints_its_output_however_it_was_saved(run_in, sample):
    text, expected = sample.read_text(), (0, sample.with_suffix(".out").read_text(), "")
    assert run_sample(run_in, sample, text) == expected
    assert run_sample(run_in, sample, text.replace("\n", "\r\n").encode("utf-16")) == expected
    assert run_sample(run_in, sample, text.replace("= ", "=\xa0").rstrip()) == expected


@each_sample
def test_mangled_sample_runs_or_gives_a_located_error(run_in, sample):
    chance = random.Random(sample.name)
    # A mangled loop might never end, so loops run once at most.
    text = re.sub(
        r"(?m)^\s*for .* do( \{)?$",
        lambda m: "if (true) do {" if m[1] else "if 1 then",
        sample.read_text(),
    )
    text = re.sub(r"while (.*) do$", r"if \1 then", text, flags=re.M).replace("while", "if")
    pieces = re.findall(r'"[^"]*"|\w+|\s+|.', re.sub(r"#.*|/\*.*", "", text))
    codes = set()
    for _ in range(40):
        mangled = list(pieces)
        at = chance.choice([i for i, piece in enumerate(pieces) if piece.strip()])
        alike = [piece for piece in pieces if piece.isalnum() == pieces[at].isalnum()]
        mangled[at] = chance.choice(chance.choice([alike, ["", "0", '"', "é", "\x1b", "9" * 12]]))
        code, _, err = run_sample(run_in, sample, "".join(mangled))
        assert code == 0 or re.search(r"^prog:\d+:\d+: error: ", err, re.M), "".join(mangled)
        codes.add(code)
    assert 1 in codes


@each_language
def test_grammar_and_lexer_pass_the_audit(language):
    stem = FOLDER / language / language
    audit = yacc.Parser(f"{stem}.y", f"{stem}.l", on_warning=pytest.fail).audit()
    assert (audit.shift_reduce, audit.reduce_reduce, audit.findings) == (0, 0, ())


@each_language
def test_only_the_public_api_is_used(language):
    used = set()
    for module in (FOLDER / language).glob("*.py"):
        for node in ast.walk(ast.parse(module.read_text())):
            match node:
                case ast.ImportFrom(str(package), names) if package.startswith(("yacc", "russell")):
                    used |= {f"{package}.{alias.name}" for alias in names}
                case ast.Attribute(ast.Name("yacc"), name):
                    used.add(f"yacc.{name}")
    assert {"yacc.Parser"} < used <= {f"yacc.{name}" for name in yacc.__all__}


@each_language
def test_readme_shows_what_happens(language, tmp_path, monkeypatch):
    monkeypatch.chdir(shutil.copytree(FOLDER / language, tmp_path / language))
    assert check_page(FOLDER / language / "README.md")


def test_minilang_picture_is_current(cli):
    folder = FOLDER / "minilang"
    counts = cli("dfa", folder / "minilang.l").out.splitlines()[1]
    assert counts in (folder / "dfa.svg").read_text(encoding="utf-8")


@pytest.mark.parametrize(
    ("language", "program"),
    [
        ("significance", lambda n: "-" * n + "1"),
        ("simperative", lambda n: "func m { int x = " + "-" * n + "1; }"),
        ("signal", lambda n: "printi(" + "-" * n + "1);"),
        ("minilang", lambda n: "print(" + "-" * n + "1);"),
    ],
)
def test_deep_nesting_runs_or_is_refused(run_in, language, program):
    assert run_in(language, program(5_000)).code == 0
    code, _, err = run_in(language, program(101_000))
    assert code in (1, 3)
    assert re.match(r"prog:1:\d+: error: .*nested", err)


def test_missing_file_and_closed_pipe(tmp_path):
    command = [sys.executable, FOLDER / "minilang"]
    missing = subprocess.run([*command, tmp_path / "none"], capture_output=True, text=True)
    assert missing.returncode == 2
    assert missing.stderr.startswith("error: cannot read")

    (tmp_path / "yes").write_text('while 1 do print("y"); end;')
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
    with subprocess.Popen([*command, tmp_path / "yes"], **pipes) as process:
        assert process.stdout.readline() == b"y\n"
        process.stdout.close()
        assert (process.stderr.read(), process.wait()) == (b"", 0)
