import json
import math

import pytest


@pytest.mark.parametrize(
    ("program", "printed"),
    [
        ("", ""),
        ("0.1 + 0.2", "0.3"),
        ("5 +/- 0", "5.0"),
        ("-0", "0.0"),
        ("1e300 * 10", "1e+301"),
        ("-7 % 2", "-1.0"),
        ("10 - 3 - 2", "5.0"),
        ("2 ** -1", "0.5"),
        ("256 // 16 // 2", "4.0"),
        ("0 +/- 1 * 0 +/- 1", "0.0"),
        ("-3 +/- 1 / -2", "1.5 +/- 0.5"),
        ("sqrt(0)", "0.0"),
        ("{sin : real}\nsin\nsin := 2\nsin", "0.0 2.0"),
    ],
)
def test_prints(run_in, program, printed):
    code, out, err = run_in("significance", program)
    assert (code, out.split(), err) == (0, printed.split(), "")


@pytest.mark.parametrize(
    "formula", ["a + b", "a - b", "a * b", "a / b", "sin(a)", "cos(b)", "sqrt(a)"]
)
def test_uncertainty_agrees_with_numerical_derivatives(run_in, formula):
    def at(a, b):
        return eval(formula, vars(math).copy(), {"a": a, "b": b})

    a, b, h = 2.5, -1.25, 1e-6
    slopes = (at(a + h, b) - at(a - h, b)) / (2 * h), (at(a, b + h) - at(a, b - h)) / (2 * h)
    program = f"{{a : real}}\n{{b : real}}\na := {a} +/- 0.1\nb := {b} +/- 0.3\n{formula}"
    printed = [float(part) for part in run_in("significance", program).out.split("+/-")]
    assert printed == pytest.approx([at(a, b), math.hypot(slopes[0] * 0.1, slopes[1] * 0.3)])


@pytest.mark.parametrize(
    ("program", "code", "error"),
    [
        ("x := 1", 1, "1:1: error: `x` is not declared"),
        ("{x : real}\n{x : real}", 1, "2:2: error: `x` is already declared"),
        ("{x : real}\nx := 1\nx := 2", 1, "3:1: error: `x` was assigned at prog:2:1"),
        ("{x : real}\nx = 1", 1, "2:3: error: syntax error: unexpected '='"),
        ("tan(1)", 1, "1:1: error: there is no function `tan`"),
        ("1e999", 1, "1:1: error: this number is too large"),
        ("1 / 0", 3, "1:3: error: division by zero"),
        ("1 % 0", 3, "1:3: error: division by zero"),
        ("8 // 0", 3, "1:3: error: division by zero"),
        ("9 ** 9 ** 9", 3, "1:3: error: the result is too large"),
        ("1 +/- 1e308 * 100", 3, "1:13: error: the result is too large"),
        ("-8 // 2", 3, "1:4: error: `//` has no real result for -8.0 and 2.0"),
        ("sqrt(0 +/- 1)", 3, "1:1: error: `sqrt` has no real result"),
    ],
)
def test_errors(run_in, program, code, error):
    outcome = run_in("significance", program)
    assert outcome.code == code
    assert outcome.err.startswith(f"prog:{error}")


def test_each_line_gets_its_syntax_error(run_in):
    err = run_in("significance", "1 +\n2 + 2\n(3 + 3\n").err
    assert [line[:9] for line in err.splitlines() if line[0] == "p"] == ["prog:1:4:", "prog:3:7:"]


def test_repl_keeps_variables_and_forgets_a_failed_line(run_in):
    lines = "{x : real}\nx := 1 / 0\nx +\nx := 2\nx := 3\nx * x\n"
    code, out, err = run_in("significance", None, stdin=lines)
    assert (code, out, err.count("error: "), err.count("syntax error")) == (0, "4.0\n", 4, 1)


def test_ast_is_json_or_refused(run_in):
    [statement] = json.loads(run_in("significance", "1 +/- 2 / 0", "--ast").out)
    assert statement["expression"]["left"]["uncertainty"] == 2
    assert run_in("significance", "-" * 300 + "1", "--ast").code == 0
    assert "nested too deeply" in run_in("significance", "-" * 20_000 + "1", "--ast").err
