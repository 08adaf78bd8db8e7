"""The front end: from the text of a program to its abstract syntax tree."""
