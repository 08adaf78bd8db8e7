"""The LALR(1) construction: numbered grammar, LR(0) automaton, lookaheads, table."""
