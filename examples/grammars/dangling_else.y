/* After two IFs, either could own the ELSE. */
%token IF COND THEN ELSE PRINT

%%

stmt : IF COND THEN stmt
     | IF COND THEN stmt ELSE stmt
     | PRINT
     ;
