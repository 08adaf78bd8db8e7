"""`russell repl`"""

import argparse
import sys

from russell.cli.console import Exit, open_source, report, say, style_of
from russell.cli.run import standard_streams
from russell.repl.entries import entries_in
from russell.repl.loop import answer_all
from russell.repl.workspace import Workspace
from russell.runtime.streams import Streams
from russell.version import __version__
from yacc.diagnostics import Diagnostic

EXAMPLE = "russell repl prog.rsl"


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "program", nargs="?", metavar="PROG", help="a program to run first, keeping its names"
    )


class _ReportingStreams(Streams):
    def warn(self, warning: Diagnostic) -> None:
        report([warning])


def execute(args: argparse.Namespace) -> int:
    standard_streams().start_reading()  # once, since entries and answers share standard input
    workspace = Workspace(_ReportingStreams(sys.stdin, sys.stdout, sys.stderr))
    if args.program is not None:
        workspace.load(open_source(args.program, args.encoding))
    if sys.stdin is None or sys.stdin.closed:
        return Exit.FINE
    is_typed = sys.stdin.isatty()
    if is_typed:
        from russell.repl.terminal import typed_entries

        say(f"RUSSELL {__version__}. Type :help for help, and :quit or Ctrl-D to leave.")
        entries = typed_entries(workspace, colour=style_of(sys.stderr).colour)
    else:
        entries = entries_in(line.removeprefix("\ufeff") for line in iter(sys.stdin.readline, ""))
    return answer_all(entries, workspace, args.encoding, is_typed=is_typed)
