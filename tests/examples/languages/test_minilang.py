import pytest


@pytest.mark.parametrize(
    ("program", "printed"),
    [
        ("print(); print(1, 2);", "\n12\n"),
        ('print(1 + 2 + "a" + 1 + 2);', "3a12\n"),
        ('printf("%s%d%% 5% x", ["a"], 7); printf("!");', '["a"]7% 5% x!'),
        ("print(10 - 3 - 2, 8 / 4 / 2, -7 / 2, -7 % 2);", "51-41\n"),
        ("print(2 and 3, 0 and 1 / 0, 1 or 0 and 0);", "100\n"),
        ('x = 1; x = str(x) + "0"; printf("%d", int(x) + 1);', "11"),
        ("for i = 2; i; i - 1 do print(i); end;", ""),
        ("a = []; if 1 then a = [4]; end; print(a[0]);", "4\n"),
        ('def j(a, b) begin return a + b end; print($j(1, 2), $j("a", "b"));', "3ab\n"),
        ("x = 1; def f(x) begin x = 2; return x end; y = $f(x); print(x);", "1\n"),
        (
            "def f(n) begin r = 0; if n then r = 1 + $f(n - 1); end; return r end;"
            "print($f(10000));",
            "10000\n",
        ),
    ],
)
def test_prints(run_in, program, printed):
    assert run_in("minilang", program) == (0, printed, "")


def test_comparison_binds_tighter_than_arithmetic_with_a_warning(run_in):
    code, out, err = run_in("minilang", "print(5 + 1 < 2);")
    assert (code, out) == (0, "6\n")
    assert err.startswith("prog:1:13: warning: `<` binds tighter than `+`")
    assert run_in("minilang", "print(5 + (1 < 2));") == (0, "6\n", "")


@pytest.mark.parametrize(
    ("program", "code", "error"),
    [
        ('print("open);', 1, "1:7: error: this string is not closed"),
        ("print(x);", 1, "1:7: error: the variable `x` is not defined here"),
        ("if 1 then x = 1; end; print(x);", 1, "1:29: error: the variable `x` is not defined"),
        ("x = 1; def f() begin print(x); end;", 1, "1:28: error: the variable `x` is not defined"),
        ("$f(); def f() begin end;", 1, "1:2: error: the function `f` is not defined here"),
        ("def f() begin end; x = $f();", 1, "1:25: error: a value is required here"),
        ("def f() begin return 1 end; $f();", 1, "1:30: error: `f` returns a value, which must"),
        ("def f(a) begin end; $f();", 1, "1:22: error: `f` takes 1 argument(s), not 0"),
        ('printf("%d %s", 1);', 1, "1:8: error: this format takes 2 value(s), not 1"),
        ('printf("%s", 1);', 1, "1:14: error: %s cannot print this int"),
        ('def f() begin return "a" end; printf("%d", $f());', 1, "1:45: error: %d cannot print"),
        ('x = 1 + "a";', 1, "1:7: error: `+` does not apply to int and string"),
        ('x = [1, "a"];', 1, "1:5: error: an array holds only ints or only strings"),
        ('x = 1; if x then x = "a"; end;', 1, "1:22: error: expected int, found string"),
        ("x = 1; print(x[0]);", 1, "1:14: error: expected array, found int"),
        (f"x = {'9' * 5000};", 1, "1:5: error: an int has at most 4000 digits"),
        ('def f(a) begin printf("%d", a); end; $f("x");', 3, "1:29: error: %d cannot print"),
        (
            "def f(a) begin return a * 2 end; x = $f([1]);",
            3,
            "1:25: error: `*` does not apply to array",
        ),
        ("print(1 / 0);", 3, "1:9: error: division by zero"),
        ("a = [1]; print(a[1]);", 3, "1:16: error: index 1 is outside an array of 1"),
        ('print(int("1x"));', 3, "1:7: error: '1x' is not an integer"),
        ("get x;", 3, "1:1: error: there is no more input"),
        ("def f() begin $f(); end; $f();", 3, "1:16: error: too many nested calls"),
        ("x = 2; while 1 do x = x * x; end;", 3, "1:25: error: an int has at most"),
        ('s = "a"; while 1 do s = s + s; end;', 3, "1:27: error: a string has at most"),
    ],
    ids=lambda value: str(value)[:30],
)
def test_errors(run_in, program, code, error):
    outcome = run_in("minilang", program)
    assert outcome.code == code
    assert outcome.err.startswith(f"prog:{error}")
