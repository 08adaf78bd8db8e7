"""Run a Significance program, or without one, read statements at a prompt."""

import argparse
import json
import sys
from contextlib import suppress
from pathlib import Path

import syntax
from checker import Declared, check
from interpreter import run
from reals import Real

import yacc

HERE = Path(__file__).parent
PARSER = yacc.Parser(HERE / "significance.y", HERE / "significance.l")


def main() -> None:
    options = argparse.ArgumentParser("significance", description=__doc__)
    options.add_argument("file", nargs="?", help="the program, or - for standard input")
    options.add_argument("--ast", action="store_true", help="print its syntax tree as JSON instead")
    args = options.parse_args()
    sys.setrecursionlimit(12_000)  # json.dumps uses the C stack, which allows little more
    with yacc.exit_on_error():
        if args.file is None and not args.ast:
            repl()
            return
        program = PARSER.build(yacc.read_source(args.file or "-"), syntax)
        if args.ast:
            print_ast(program)
            return
        check(program, {})
    with yacc.exit_on_error(3):
        run(program, {})


def print_ast(program: list[syntax.Statement]) -> None:
    """A JSON list, with one statement on each line."""
    lines = []
    for statement in program:
        try:
            lines.append(json.dumps(statement, default=syntax.as_json))
        except RecursionError:
            raise statement.at.error("this expression is nested too deeply") from None
    print("[" + ",\n ".join(lines) + "]")


def repl() -> None:
    """A line that fails changes nothing."""
    with suppress(ImportError):
        import readline  # noqa: F401 (gives input() line editing and history)
    declared: Declared = {}
    variables: dict[str, Real] = {}
    while True:
        try:
            line = input("> " if sys.stdin.isatty() else "")
            program = PARSER.build(yacc.Source(line, "<stdin>"), syntax)
            after = check(program, declared)
            run(program, variables)
            declared = after
        except (yacc.DiagnosticError, UnicodeError) as error:
            print(error, file=sys.stderr)
        except KeyboardInterrupt:
            print()
        except EOFError:
            return


if __name__ == "__main__":
    main()
