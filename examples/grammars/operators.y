/* Arithmetic with no word on which operator binds tighter. */
%token NUM

%%

expr : expr '+' expr   { $$ = $1 + $3; }
     | expr '-' expr   { $$ = $1 - $3; }
     | expr '*' expr   { $$ = $1 * $3; }
     | '-' expr        { $$ = -$2; }
     | '(' expr ')'    { $$ = $2; }
     | NUM
     ;
