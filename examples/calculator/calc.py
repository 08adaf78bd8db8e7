import sys
from pathlib import Path

import yacc

HERE = Path(__file__).parent
parser = yacc.Parser(HERE / "calc.y", HERE / "calc.l")


def divide(left: float, _: str, right: float, *, at: yacc.Place) -> float:
    if right == 0:
        raise at.error("division by zero")
    return left / right


with yacc.exit_on_error():
    value = parser.transform(
        yacc.Source(" ".join(sys.argv[1:]), "<arguments>"),
        {
            "NUMBER": float,
            "expr: expr '+' expr": lambda left, _, right: left + right,
            "expr: expr '-' expr": lambda left, _, right: left - right,
            "expr: expr '*' expr": lambda left, _, right: left * right,
            "expr: expr '/' expr": divide,
            "expr: '-' expr": lambda _, operand: -operand,
            "expr: '(' expr ')'": lambda _, inner, __: inner,
        },
    )
    print(f"{value:.15g}")
