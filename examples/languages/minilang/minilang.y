/* The grammar of Minilang. The actions name what syntax.py defines. */

%token NAME NUMBER STRING COMPARISON
%token AND "and" BEGIN_BODY "begin" DEF "def" DO "do" ELIF "elif" ELSE "else" END "end"
%token FOR "for" GET "get" IF "if" INT "int" OR "or" PRINT "print" PRINTF "printf"
%token RETURN "return" STR "str" THEN "then" WHILE "while"

%left "and" "or"
%left '+' '-'
%left '*' '/' '%'
%nonassoc COMPARISON  /* tighter than arithmetic, as the language's report has it */
%precedence SIGN

%%

statements
  : %empty                                { $$ = list(); }
  | statements statement ';'              { $$ = append($1, $2); }
  ;

statement
  : "print" '(' arguments ')'             { $$ = Print(@1, joining($3)); }
  | "printf" '(' STRING ')'               { $$ = printf(@3, $3, list()); }
  | "printf" '(' STRING ',' expressions ')'
                                          { $$ = printf(@3, $3, $5); }
  | "get" NAME                            { $$ = Assignment(@2, $2, Get(@$)); }
  | assignment
  | call
  | "if" choice "end"                     { $$ = $2; }
  | "while" expression "do" statements "end"
                                          { $$ = While(@1, $2, $4); }
  | "for" assignment ';' expression ';' step "do" statements "end"
                                          { $$ = for_loop(@1, $2, $4, $6, $8); }
  | "def" NAME '(' parameters ')' "begin" statements result "end"
                                          { $$ = Function(@2, $2, $4, $7, $8); }
  ;

assignment
  : NAME '=' expression                   { $$ = Assignment(@1, $1, $3); }
  ;

step: assignment | expression ;

choice
  : expression "then" statements otherwise  { $$ = If(@1, $1, $3, $4); }
  ;

otherwise
  : %empty                                { $$ = list(); }
  | "elif" choice                         { $$ = list($2); }
  | "else" statements                     { $$ = $2; }
  ;

parameters
  : %empty                                { $$ = list(); }
  | names
  ;

names
  : NAME                                  { $$ = list($1); }
  | names ',' NAME                        { $$ = append($1, $3); }
  ;

result
  : %empty
  | "return" expression                   { $$ = $2; }
  | "return" expression ';'               { $$ = $2; }
  ;

call
  : '$' NAME '(' arguments ')'            { $$ = Call(@2, $2, $4); }
  ;

arguments
  : %empty                                { $$ = list(); }
  | expressions
  ;

expressions
  : expression                            { $$ = list($1); }
  | expressions ',' expression            { $$ = append($1, $3); }
  ;

expression
  : NUMBER                                { $$ = Literal(@1, integer(@1, $1)); }
  | STRING                                { $$ = Literal(@1, unquoted(@1, $1)); }
  | '[' arguments ']'                     { $$ = Array(@$, $2); }
  | NAME                                  { $$ = Variable(@1, $1); }
  | NAME '[' expression ']'               { $$ = Element(@$, Variable(@1, $1), $3); }
  | "int" '(' expression ')'              { $$ = Cast(@$, $1, $3); }
  | "str" '(' expression ')'              { $$ = Cast(@$, $1, $3); }
  | call
  | '(' expression ')'                    { $$ = bracketed($2); }
  | '-' expression %prec SIGN             { $$ = Binary(@1, $1, Literal(@1, 0), $2); }
  | expression COMPARISON expression      { $$ = Binary(@2, $2, $1, $3); }
  | expression '*' expression             { $$ = Binary(@2, $2, $1, $3); }
  | expression '/' expression             { $$ = Binary(@2, $2, $1, $3); }
  | expression '%' expression             { $$ = Binary(@2, $2, $1, $3); }
  | expression '+' expression             { $$ = Binary(@2, $2, $1, $3); }
  | expression '-' expression             { $$ = Binary(@2, $2, $1, $3); }
  | expression "and" expression           { $$ = Binary(@2, $2, $1, $3); }
  | expression "or" expression            { $$ = Binary(@2, $2, $1, $3); }
  ;
