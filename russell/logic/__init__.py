"""Truth tables and proofs, by running formulas and functions on all inputs at once."""
