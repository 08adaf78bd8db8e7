import json
from pathlib import Path

import pytest

from tests.yacc.render.drawings import edges_in, nodes_in, words_in

LEXER = "%%\n[0-9]+ return NUMBER;\nif return IF;\n[a-z]+ return NAME;\n"


@pytest.fixture
def lexer(cli):
    Path("w.l").write_text(LEXER)
    return "w.l"


@pytest.mark.parametrize(("text", "token"), [("90", "NUMBER"), ("if", "IF"), ("ifz", "NAME")])
def test_json_can_be_run(cli, lexer, text, token):
    dfa = json.loads(cli("dfa", lexer, "--json").out)
    state = dfa["states"][dfa["starts"][0]["state"]]
    for code in map(ord, text):
        (edge,) = (e for e in state["edges"] if any(a <= code <= z for a, z in e["ranges"]))
        state = dfa["states"][edge["target"]]
    assert state["accepts"] == [token]


def test_one_token_in_the_terminal(cli, lexer):
    assert cli("dfa", "--lexer", lexer, "--token", "NUMBER").out.splitlines() == [
        "Minimal DFA of w.l: NUMBER",
        "2 states, 1 accepting, 2 moves",
        "",
        "State 0  start of INITIAL",
        "  [0-9] → 1",
        "",
        "State 1  accepts NUMBER",
        "  [0-9] → 1",
    ]


def test_picture_names_states_by_token_and_edges_by_class(cli, lexer):
    svg = cli("dfa", lexer, "--token", "NUMBER", "--svg", "-o", "-").out
    assert nodes_in(svg) == {"start0": "start", "0": "0", "1": "1 NUMBER"}
    assert {edge[:3] for edge in edges_in(svg)} == {
        ("start0", "0", ""),
        ("0", "1", "[0-9]"),
        ("1", "1", "[0-9]"),
    }


def test_a_large_picture_keeps_every_move(cli):
    dfa, svg = json.loads(cli("dfa", "--json").out), cli("dfa", "--svg", "-o", "-").out
    boxes, drawn = nodes_in(svg), {edge[:2] for edge in edges_in(svg)}
    assert len(drawn) == len(dfa["states"]) - 1
    for state in dfa["states"]:
        for edge in state["edges"]:
            source, target = str(state["number"]), str(edge["target"])
            assert (source, target) in drawn or f"→ {target} " in f"{boxes[source]} "


def test_it_says_where_a_rule_is_finished_in_code(cli):
    assert "finished in code" in cli("dfa").out
    assert "finished in code" in " ".join(words_in(cli("dfa", "--svg", "-o", "-").out))
