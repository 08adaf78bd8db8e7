import json
from itertools import pairwise

import pytest

from tests.yacc.render.drawings import words_in

PROGRAM = "begin $bool p; if ((p && !p)) { :out: p; } end"


def test_each_step_leads_to_the_next_as_the_table_says(cli):
    trace = json.loads(cli("trace", "-", "--json", stdin=PROGRAM).out)
    table = json.loads(cli("states", "--table", "--json").out)["table"]
    assert trace["accepted"]
    for step, following in pairwise(trace["steps"]):
        token = trace["tokens"][step["position"]]["symbol"]
        action, rule = table[step["state"]]["action"][token], step.get("rule")
        if rule:
            kept = len(step["stack"]) - len(rule["rhs"])
            assert (action, step["stack"][kept:]) == (f"r{rule['number']}", rule["rhs"])
            assert following["stack"] == [*step["stack"][:kept], rule["lhs"]]
        else:
            assert action == f"s{step['target']}"
            assert following["stack"] == [*step["stack"], token]
        assert following["states"][-1] == following["state"] == step["target"]


def test_it_runs_up_to_the_error(cli):
    broken = PROGRAM.replace("p; if", "p if")
    code, out, err = cli("trace", "-", stdin=broken)
    assert code == 1
    assert out.endswith("has no action on IF\n")
    assert err.startswith("<stdin>:1:")
    assert not json.loads(cli("trace", "-", "--json", stdin=broken).out)["accepted"]
    assert "error" in words_in(cli("trace", "-", "--svg", "-o", "-", stdin=broken).out)


@pytest.mark.parametrize(
    ("options", "part"),
    [
        ("--steps 3-5", slice(2, 5)),
        ("--steps 30-", slice(29, None)),
        ("--last 2", slice(-2, None)),
        ("--last 999", slice(None)),
        ("--last 0", slice(0)),
    ],
)
def test_narrowing(cli, options, part):
    every = json.loads(cli("trace", "-", "--json", stdin=PROGRAM).out)["steps"]
    some = json.loads(cli("trace", "-", "--json", *options.split(), stdin=PROGRAM).out)["steps"]
    assert some == every[part]


def test_a_deep_stack_fits_80_ascii_columns(cli, monkeypatch):
    monkeypatch.setenv("LC_ALL", "C")
    program = 'begin :out: "héllo, a long string" :: ' + "!" * 500 + "true; end"
    out = cli("trace", "-", stdin=program).out
    assert out.isascii()
    assert out.count("shift NOT_OP") == 500
    assert max(map(len, out.splitlines())) <= 80
