"""A grammar toolchain for lex, yacc and PLY files."""
