/* The grammar of Significance. The actions name what syntax.py defines. */

%token NAME NUMBER
%token REAL "real" BECOMES ":=" PLUS_MINUS "+/-" POWER "**" ROOT "//"

%left '+' '-'
%left '*' '/' '%'
%right "**" "//"
%precedence SIGN

%%

program
  : %empty                        { $$ = list(); }
  | statement                     { $$ = list($1); }
  | program '\n'
  | program '\n' statement        { $$ = append($1, $3); }
  ;

statement
  : '{' NAME ':' "real" '}'       { $$ = Declaration(@2, $2); }
  | NAME ":=" expression          { $$ = Assignment(@1, $1, $3); }
  | expression                    { $$ = Print(@1, $1); }
  | error                         /* go on, to report the errors of later lines too */
  ;

expression
  : NUMBER                        { $$ = literal(@$, $1); }
  | NUMBER "+/-" NUMBER           { $$ = literal(@$, $1, $3); }
  | NAME                          { $$ = Variable(@1, $1); }
  | NAME '(' expression ')'       { $$ = Call(@1, $1, $3); }
  | '(' expression ')'            { $$ = $2; }
  | '+' expression %prec SIGN     { $$ = Unary(@1, $1, $2); }
  | '-' expression %prec SIGN     { $$ = Unary(@1, $1, $2); }
  | expression "**" expression    { $$ = Binary(@2, $2, $1, $3); }
  | expression "//" expression    { $$ = Binary(@2, $2, $1, $3); }
  | expression '*' expression     { $$ = Binary(@2, $2, $1, $3); }
  | expression '/' expression     { $$ = Binary(@2, $2, $1, $3); }
  | expression '%' expression     { $$ = Binary(@2, $2, $1, $3); }
  | expression '+' expression     { $$ = Binary(@2, $2, $1, $3); }
  | expression '-' expression     { $$ = Binary(@2, $2, $1, $3); }
  ;
