"""Compile a checked program to Python code objects, and run it."""
