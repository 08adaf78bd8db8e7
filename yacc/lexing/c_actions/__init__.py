"""Follow the C code of a lex file, as far as it decides the tokens. Nothing is compiled."""
