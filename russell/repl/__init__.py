"""RUSSELL at a prompt."""
