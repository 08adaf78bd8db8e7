"""Resolve names and find every error that shows without running the program."""
