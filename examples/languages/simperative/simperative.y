/* The grammar of Simperative. The actions name what syntax.py defines. */

%token NAME NUMBER TEXT COMPARISON
%token FUNC "func" INT "int" BOOL "bool" STRING "string" IF "if" ELSE "else" WHILE "while"
%token TRUE "true" FALSE "false" AND "and" OR "or" NOT "not"

%left "or"
%left "and"
%precedence "not"
%nonassoc COMPARISON
%left '+' '-'
%left '*'
%precedence SIGN

%%

program
  : function                              { $$ = list($1); }
  | program function                      { $$ = append($1, $2); }
  ;

function
  : "func" NAME block                     { $$ = Function(@2, $2, $3); }
  ;

block
  : '{' commands '}'                      { $$ = $2; }
  ;

commands
  : %empty                                { $$ = list(); }
  | commands command                      { $$ = append($1, $2); }
  ;

command
  : declaration ';'
  | NAME '=' expression ';'               { $$ = Assignment(@1, $1, $3); }
  | NAME '(' ')' ';'                      { $$ = Call(@1, $1, list()); }
  | NAME '(' bindings ')' ';'             { $$ = Call(@1, $1, $3); }
  | "while" expression block              { $$ = While(@1, $2, $3); }
  | choice
  ;

choice
  : "if" expression block                 { $$ = If(@1, $2, $3, list()); }
  | "if" expression block "else" block    { $$ = If(@1, $2, $3, $5); }
  | "if" expression block "else" choice   { $$ = If(@1, $2, $3, list($5)); }
  ;

declaration
  : type NAME '=' expression              { $$ = Declaration(@2, $2, $1, $4); }
  ;

type: "int" | "bool" | "string" ;

bindings
  : binding                               { $$ = list($1); }
  | bindings ',' binding                  { $$ = append($1, $3); }
  ;

binding
  : declaration
  | function
  | "func" NAME '=' NAME                  { $$ = Alias(@4, $2, $4); }
  ;

expression
  : NUMBER                                { $$ = number(@1, $1); }
  | TEXT                                  { $$ = text(@1, $1); }
  | "true"                                { $$ = Literal(@1, true); }
  | "false"                               { $$ = Literal(@1, false); }
  | NAME                                  { $$ = Variable(@1, $1); }
  | '(' expression ')'                    { $$ = $2; }
  | '-' expression %prec SIGN             { $$ = Unary(@1, $1, $2); }
  | expression '*' expression             { $$ = Binary(@2, $2, $1, $3); }
  | expression '+' expression             { $$ = Binary(@2, $2, $1, $3); }
  | expression '-' expression             { $$ = Binary(@2, $2, $1, $3); }
  | expression COMPARISON expression      { $$ = Binary(@2, $2, $1, $3); }
  | "not" expression                      { $$ = Unary(@1, $1, $2); }
  | expression "and" expression           { $$ = Binary(@2, $2, $1, $3); }
  | expression "or" expression            { $$ = Binary(@2, $2, $1, $3); }
  ;
