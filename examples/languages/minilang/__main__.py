"""Run a Minilang program."""

import argparse
import sys
from pathlib import Path

import syntax
from checker import check
from interpreter import run

import yacc

HERE = Path(__file__).parent
PARSER = yacc.Parser(HERE / "minilang.y", HERE / "minilang.l")


def main() -> None:
    options = argparse.ArgumentParser("minilang", description=__doc__)
    options.add_argument("file", help="the program, or - for standard input")
    sys.setrecursionlimit(100_000)
    with yacc.exit_on_error():
        program = PARSER.build(yacc.read_source(options.parse_args().file), syntax)
        for warning in check(program):
            print(warning, file=sys.stderr)
    with yacc.exit_on_error(3):
        run(program)


if __name__ == "__main__":
    main()
