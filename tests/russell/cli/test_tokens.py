"""`russell tokens`, and the input options that it shares with `tree` and `trace`."""

import json

import pytest

from tests.pages import ROOT

GRAMMAR = ("--grammar", ROOT / "examples/calculator/calc.y")
LEXER = ("--lexer", ROOT / "examples/calculator/calc.l")
PLY_MODULE = '''tokens = ["WORD"]
literals = ","
t_WORD = r"[a-z]+"
t_ignore = " "
def p_words(p):
    """words : WORD
             | words ',' WORD"""
'''


def test_lists_place_name_and_text_safely(cli):
    outcome = cli("tokens", "-", *LEXER, stdin="12 +\n\x1b")
    assert outcome.code == 0
    assert outcome.out.splitlines()[:2] == ["1:1  NUMBER  12", "1:4  '+'     +"]
    assert "\x1b" not in outcome.out


def test_json(cli):
    printed = json.loads(cli("tokens", "-", *GRAMMAR, *LEXER, "--json", stdin="\n 4.5").out)
    token = {"symbol": "NUMBER", "text": "4.5", "line": 2, "column": 2, "start": 2, "end": 5}
    assert printed == {"format": 1, "tokens": [token], "diagnostics": []}


def test_russell_tokens_come_before_the_error(cli):
    code, out, err = cli("tokens", "-", stdin="begin ` end")
    assert (code, [line.split()[-1] for line in out.splitlines()]) == (1, ["begin", "end"])
    assert err.startswith("<stdin>:1:7: error:")


@pytest.mark.parametrize("command", ["tree", "trace"])
class TestParsingCommands:
    def test_syntax_error_follows_what_was_parsed(self, cli, command):
        code, out, err = cli(command, "-", *GRAMMAR, *LEXER, stdin="1 +\n* 2")
        assert (code, "expr" in out) == (1, True)
        assert err.startswith(
            "<stdin>:2:1: error: syntax error: unexpected '*', expected NUMBER, '-' or '('"
        )

    def test_grammar_alone_reads_token_names(self, cli, command):
        assert cli(command, "-", *GRAMMAR, stdin="NUMBER + (NUMBER)").code == 0
        code, _, err = cli(command, "-", *GRAMMAR, stdin="NUMBER + 2")
        assert (code, err.count("error:")) == (1, 1)
        assert "`2` is not a token" in err

    def test_one_ply_module_as_grammar_and_lexer(self, cli, command, tmp_path):
        (tmp_path / "words.py").write_text(PLY_MODULE)
        options = "--grammar", "words.py", "--lexer", "words.py"
        assert cli(command, "-", *options, stdin="a, b").code == 0
        assert cli(command, "-", *options, stdin="a b").code == 1

    def test_russell_errors_are_those_of_check(self, cli, command):
        code, out, err = cli(command, "-", stdin="begin begin")
        assert (code, bool(out)) == (1, True)
        assert err == cli("check", "-", stdin="begin begin").err

    def test_wrong_usage(self, cli, command):
        assert cli(command, "-", *LEXER).code == 2
        assert cli(command, "-", "--grammar", "-").code == 2
