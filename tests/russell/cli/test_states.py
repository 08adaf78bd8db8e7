import json
import re
from pathlib import Path

import pytest

from tests.yacc.bison import needs_bison, run_bison
from tests.yacc.render.drawings import DANGLING, SUMS, edges_in, nodes_in

DRAFT = Path(__file__).parents[3] / "examples/grammars/russell_draft.y"


def states(cli, grammar, *options):
    code, out, _ = cli("states", "-", "--json", *options, stdin=grammar)
    assert code == 0
    return {state["number"]: state for state in json.loads(out)["states"]}


@needs_bison
@pytest.mark.parametrize(
    "grammar", [DANGLING, SUMS, DRAFT.read_text()], ids=["if", "sums", "draft"]
)
def test_items_and_moves_are_bisons(cli, grammar):
    report, _ = run_bison(grammar, "--report=itemset")
    ours = states(cli, grammar, "--closure")
    assert len(ours) == len(report.find("automaton"))
    for theirs in report.find("automaton"):
        state = ours[int(theirs.get("number"))]
        items = {
            (int(item.get("rule-number")), int(item.get("dot"))) for item in theirs.iter("item")
        }
        assert {(item["rule"], item["dot"]) for item in state["items"]} == items
        for kind in "shift", "goto":
            moves = [t for t in theirs.iter("transition") if t.get("type") == kind]
            assert sorted(state[f"{kind}s"].values()) == sorted(int(t.get("state")) for t in moves)


def test_a_conflict_is_marked_in_words(cli):
    out = cli("states", "-", "--state", "6", stdin=DANGLING).out
    assert out.splitlines()[3:] == [
        "State 6  !! CONFLICT",
        "       1   stmt: IF COND stmt •",
        "       2   stmt: IF COND stmt • ELSE stmt",
        "  shift    ELSE → 7",
        "  reduce   by rule 1 on $end ELSE",
        "  conflict on ELSE: shift or reduce by rule 1; the parser shifts",
    ]


def test_settled_conflicts_name_their_declaration(cli):
    settled = [state["resolved"] for state in states(cli, SUMS).values() if state["resolved"]]
    assert settled[0] == [
        {"token": "'+'", "action": "reduce", "reason": "%left '+'"},
        {"token": "'*'", "action": "shift", "reason": "%left '*'"},
    ]
    assert sum(len(s["conflicts"]) for s in states(cli, SUMS, "--no-precedence").values()) == 4


@pytest.mark.parametrize(
    ("options", "shown"),
    [
        ("--state 6", [6]),
        ("--state 6 --state 1", [1, 6]),
        ("--state 6 --depth 1", [4, 6, 7]),
        ("--state 6 --depth 2", [1, 2, 4, 6, 7, 8]),
        ("--conflicts", [0, 1, 4, 6]),
        ("--settled", []),
    ],
)
def test_narrowing(cli, options, shown):
    assert list(states(cli, DANGLING, *options.split())) == shown


def test_with_no_conflicts_the_settled_ones_are_offered(cli):
    code, _, err = cli("states", "--conflicts")
    assert code == 0
    assert "--settled" in err
    assert "* settled" in cli("states", "--settled").out


def test_table_shows_conflicts_and_nonassoc_errors(cli):
    grammar = "%nonassoc '<'\n%%\ne: e '<' e | e '+' e | 'x';"
    rows = json.loads(cli("states", "-", "--table", "--json", stdin=grammar).out)["table"]
    assert rows[0] == {"state": 0, "action": {"'x'": "s1"}, "goto": {"e": 2}}
    assert rows[6]["action"] == {"$end": "r1", "'<'": "err", "'+'": "s5/r1"}
    assert re.search(r"6 │ r1 +err\* +s5/r1!", cli("states", "-", "--table", stdin=grammar).out)


def test_a_wide_table_is_cut_into_blocks_and_loses_no_cell(cli):
    rows = json.loads(cli("states", "--table", "--json").out)["table"]
    lines = re.findall(r"(?m)^ *\d+ (│.*)", cli("states", "--table").out)
    cells = sum(len(line.replace("│", " ").split()) for line in lines)
    assert cells == sum(len(row["action"]) + len(row["goto"]) for row in rows)


@pytest.mark.parametrize("options", [[], ["--closure", "--lookaheads"], ["--table"]])
def test_terminal_form_fits_80_ascii_columns(cli, monkeypatch, options):
    monkeypatch.setenv("LC_ALL", "C")
    out = cli("states", *options).out
    assert out.isascii()
    assert 60 < max(len(line) for line in out.splitlines()) <= 80


def test_a_small_picture_has_every_move_as_an_arrow(cli):
    svg = cli("states", "-", "--svg", "-o", "-", stdin=DANGLING).out
    drawn = [(*sorted([one, other]), label, dashed) for one, other, label, dashed in edges_in(svg)]
    assert sorted(drawn) == sorted(
        (*sorted([str(number), str(target)]), symbol, kind == "gotos")
        for number, state in states(cli, DANGLING).items()
        for kind in ("shifts", "gotos")
        for symbol, target in state[kind].items()
    )
    assert [name for name, words in nodes_in(svg).items() if "CONFLICT" in words] == ["6"]


def test_a_large_picture_lists_each_move_that_it_does_not_draw(cli):
    svg = cli("states", "--svg", "-o", "-").out
    boxes, drawn = nodes_in(svg), {edge[:3] for edge in edges_in(svg)}
    automaton = {
        state["number"]: state for state in json.loads(cli("states", "--json").out)["states"]
    }
    assert len(drawn) == len(automaton) - 1
    for number, state in automaton.items():
        for symbol, target in (state["shifts"] | state["gotos"]).items():
            is_drawn = (str(number), str(target), symbol) in drawn
            assert is_drawn != (f"{symbol}→{target}" in boxes[str(number)])
