"""Arithmetic in PLY, with no `precedence` table."""

tokens = ("NUMBER", "PLUS", "TIMES", "POWER")


def p_binary(p):
    """expr : expr PLUS expr
    | expr TIMES expr
    | expr POWER expr"""
    p[0] = (p[2], p[1], p[3])


def p_number(p):
    """expr : NUMBER"""
    p[0] = p[1]
