/* With nothing between statements, `f (x)` is one call or two statements. */
%token NAME

%%

program : expr
        | program expr
        ;

expr    : NAME
        | NAME '(' expr ')'
        | '(' expr ')'
        ;
