import json

import pytest

SUM = "%token N\n%left '+'\n%%\ns: e | %empty;\ne: e '+' e { add(); } | N;\n"


def test_bnf(cli):
    assert cli("grammar", "-", stdin=SUM) == (
        0,
        "# %left '+'\n\n<s> ::= <e>\n      | ε\n\n<e> ::= <e> '+' <e>\n      | N\n",
        "",
    )


def test_yacc_without_precedence(cli):
    out = cli("grammar", "-", "--yacc", "--no-precedence", stdin=SUM).out
    assert " ".join(out.split()) == "%token N '+' %start s %% s : e | %empty ; e : e '+' e | N ;"


def test_sets(cli):
    assert cli("grammar", "-", "--sets", stdin=SUM).out.splitlines() == [
        "nullable = { s }",
        "",
        "FIRST(s) = { N, ε }",
        "FIRST(e) = { N }",
        "",
        "FOLLOW(s) = { $end }",
        "FOLLOW(e) = { '+', $end }",
    ]


def test_ll1(cli):
    out = cli("grammar", "-", "--ll1", stdin=SUM).out
    assert out.startswith("The grammar is not LL(1): 1 conflict, 1 left recursion.")
    assert "Left recursion in e\n  line 5  e: e '+' e\n" in out
    assert "FIRST/FIRST conflict in e\n  on N:" in out


def test_classify_says_what_precedence_leaves(cli):
    out = cli("grammar", "-", "--classify", stdin=SUM).out
    assert "LALR(1)  no   state 6, on '+': shift, or reduce by `e: e '+' e`" in out
    assert out.endswith("the LALR(1) table has no conflict.\n")


def test_json(cli):
    fields = json.loads(
        cli("grammar", "-", "--json", "--sets", "--ll1", "--classify", stdin=SUM).out
    )
    assert fields["rules"][2] == {"lhs": "e", "rhs": ["e", "'+'", "e"], "prec": None, "line": 5}
    assert (fields["nullable"], fields["first"]["s"]) == (["s"], ["N"])
    assert [conflict["tokens"] for conflict in fields["ll1_conflicts"]] == [["N"]]
    assert not any(fields["classes"].values())


def test_undefined_symbols_fail_the_command_but_do_not_stop_it(cli):
    code, out, err = cli("grammar", "-", "--sets", stdin="<s> ::= <id> x")
    assert (code, "FIRST(s) = { id }" in out) == (1, True)
    assert "<stdin>:1:9: error: id is used" in err


def test_yacc_goes_alone(cli):
    assert cli("grammar", "-", "--yacc", "--sets", stdin=SUM).code == 2


def test_an_ascii_terminal_gets_ascii_and_no_control_codes(cli, monkeypatch):
    monkeypatch.setenv("LC_ALL", "C")
    for flags in [], ["--yacc"], ["--sets", "--ll1", "--classify"]:
        out = cli("grammar", "-", *flags, stdin='<é> ::= <é> "\x1b[2J" | "\x1b[2J" | ε').out
        assert out.isascii() and "\x1b" not in out and "[2J" in out


LINKS = 10_000
CHAINS = {
    "yacc": "%%\n" + "".join(f"n{i}: n{i + 1};\n" for i in range(LINKS)) + f"n{LINKS}: 'a' | n0;",
    "bnf": "".join(f"<n{i}> ::= a <n{i + 1}>\n" for i in range(LINKS)) + f"<n{LINKS}> ::= ε",
    "ply": "tokens = ['A']\n"
    + "".join(f"def p_{i}(p): 'n{i} : n{i + 1} A'\n" for i in range(LINKS))
    + f"def p_last(p): 'n{LINKS} : A'",
}


@pytest.mark.parametrize(("notation", "is_lr1"), [("yacc", False), ("bnf", True), ("ply", True)])
def test_a_chain_of_ten_thousand_rules(cli, notation, is_lr1):
    code, out, _ = cli("grammar", "-", "--sets", "--ll1", "--classify", stdin=CHAINS[notation])
    assert (code, out.count("\nFIRST("), "LR(1)    yes" in out) == (0, LINKS + 1, is_lr1)
