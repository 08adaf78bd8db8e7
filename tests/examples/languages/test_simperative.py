import pytest


@pytest.mark.parametrize(
    ("program", "environment"),
    [
        ("func m { }", ""),
        ("func m { int x = 2 + 3 * -4 - 1; }", "int x = -11"),
        (
            'func m { string s = "é\\n"; bool b = s != "" and not 1 > 2; }',
            'bool b = true|string s = "é\\n"',
        ),
        ("func m { f(); x = x + 1; } func f { int x = 1; }", "int x = 2"),
        (
            "func m { int a = 1; int b = 2; f(int a = b, int b = a); } func f { }",
            "int a = 2|int b = 1",
        ),
        (
            "func m { f(func f { int new = 1; }); f(); } func f { int old = 1; }",
            "int old = 1|int new = 1",
        ),
        ("func m { bool b = true or later; } func f { bool later = true; }", "bool b = true"),
        ("func m { f(int n = 10000); } func f { if n > 0 { f(int n = n - 1); } }", "int n = 0"),
    ],
)
def test_final_environment(run_in, program, environment):
    code, out, err = run_in("simperative", program)
    assert (code, "|".join(out.splitlines()), err) == (0, environment, "")


@pytest.mark.parametrize(
    ("program", "code", "error"),
    [
        ("", 1, '1:1: error: syntax error: unexpected end of input, expected "func"'),
        ("func m { int x = true; }", 1, "1:18: error: expected int, found bool"),
        ("func m { while 1 { } }", 1, "1:16: error: expected bool, found int"),
        (
            'func m { } func f { bool b = "a" < "b"; }',
            1,
            "1:34: error: `<` does not apply to string",
        ),
        ("func m { int x = 1; m(bool x = true); }", 1, "1:28: error: `x` is declared as int"),
        ('func m { x = "open; }', 1, "1:14: error: this string is not closed"),
        ("func m { x = 1; }", 1, "1:10: error: there is no variable `x`"),
        ("func m { f(); }", 1, "1:10: error: there is no function `f`"),
        ("func m { } func m { }", 1, "1:17: error: `m` is defined twice"),
        ('func m { string s = "\\q"; }', 1, "1:21: error: this string has an unknown escape"),
        (f"func m {{ int x = {'9' * 5000}; }}", 1, "1:18: error: an int has at most 4000 digits"),
        ("func m { int x = x; }", 3, "1:18: error: the variable `x` has not been defined yet"),
        ("func m { f(func f { }); }", 3, "1:10: error: the function `f` has not been defined yet"),
        ("func m { m(); }", 3, "1:10: error: too many nested calls"),
        ("func m { int x = 2; while true { x = x * x; } }", 3, "1:40: error: an int has at most"),
        ('func m { string s = "a"; while true { s = s + s; } }', 3, "1:45: error: a string has at"),
    ],
    ids=lambda value: str(value)[:30],
)
def test_errors(run_in, program, code, error):
    outcome = run_in("simperative", program)
    assert (outcome.code, outcome.out) == (code, "")
    assert outcome.err.startswith(f"prog:{error}")
