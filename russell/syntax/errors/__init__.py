"""Explain syntax errors. Nothing here is imported until the parser has refused a source."""
