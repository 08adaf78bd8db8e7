"""Run a Signal program."""

from pathlib import Path

import syntax
from checker import check
from interpreter import run

import yacc

HERE = Path(__file__).parent
yacc.Parser(HERE / "signal.y", HERE / "signal.l").main(syntax, check, run)
