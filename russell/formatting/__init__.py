"""The one standard layout of a program."""
