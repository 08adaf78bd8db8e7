"""Run a Minilang program."""

from pathlib import Path

import syntax
from checker import check
from interpreter import run

import yacc

HERE = Path(__file__).parent
yacc.Parser(HERE / "minilang.y", HERE / "minilang.l").main(syntax, check, run)
