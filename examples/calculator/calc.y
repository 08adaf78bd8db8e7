%token NUMBER
%left '+' '-'
%left '*' '/'
%precedence SIGN
%%
expr: expr '+' expr
    | expr '-' expr
    | expr '*' expr
    | expr '/' expr
    | '-' expr %prec SIGN
    | '(' expr ')'
    | NUMBER
    ;
