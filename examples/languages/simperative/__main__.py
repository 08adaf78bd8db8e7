"""Run a Simperative program and print its final environment."""

from pathlib import Path

import syntax
from checker import check
from interpreter import run

import yacc

HERE = Path(__file__).parent
yacc.Parser(HERE / "simperative.y", HERE / "simperative.l").main(syntax, check, run)
