"""Write a grammar and its lexer as one Python module that needs only PLY."""
