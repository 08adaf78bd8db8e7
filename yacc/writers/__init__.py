"""Write a grammar as a yacc file or as BNF."""
