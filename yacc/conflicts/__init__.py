"""From the conflicts in a table to their causes, counterexamples and verdicts."""
