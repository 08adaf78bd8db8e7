"""Edits that remove conflicts, each tried on the grammar before it is offered."""
