"""Lexers: reading lex and PLY files, scanning as they scan, their DFA, and their audit."""
