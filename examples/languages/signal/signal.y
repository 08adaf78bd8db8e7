/* The grammar of Signal. The actions name what syntax.py defines. */

%token NAME INT_LITERAL FLOAT_LITERAL CHAR_LITERAL STRING_LITERAL
%token BOOL "bool" CHAR "char" FLOAT "float" INT "int" LIST "list" STRING "string" VOID "void"
%token DO "do" ELSE "else" FOR "for" FUNC "func" IF "if" RETURN "return" VAR "var" WHILE "while"
%token TRUE "true" FALSE "false"
%token AND "&&" OR "||" EQUAL "==" UNEQUAL "!=" AT_MOST "<=" AT_LEAST ">="

%precedence '='
%left "||"
%left "&&"
%left "==" "!="
%left '<' '>' "<=" ">="
%left '+' '-'
%left '*' '/' '%'
%precedence '!'

%%

program
  : %empty                                { $$ = list(); }
  | program function                      { $$ = append($1, $2); }
  | program statement                     { $$ = append($1, $2); }
  ;

function
  : "func" result NAME '(' parameters ')' block
                                          { $$ = Function(@3, $3, $2, $5, $7); }
  ;

result
  : type
  | "void"                                { $$ = Type($1); }
  ;

type
  : primitive                             { $$ = Type($1); }
  | "list" primitive '[' INT_LITERAL ']'  { $$ = list_type(@4, $2, $4); }
  ;

primitive: "int" | "float" | "bool" | "char" | "string" ;

parameters
  : %empty                                { $$ = list(); }
  | variables
  ;

variables
  : variable                              { $$ = list($1); }
  | variables ',' variable                { $$ = append($1, $3); }
  ;

variable
  : "var" type NAME                       { $$ = Variable(@3, $3, $2); }
  ;

block
  : '{' statements '}'                    { $$ = $2; }
  ;

statements
  : %empty                                { $$ = list(); }
  | statements statement                  { $$ = append($1, $2); }
  ;

statement
  : variable ';'                          { $$ = Declaration(@1, $1, NULL); }
  | variable '=' expression ';'           { $$ = Declaration(@1, $1, $3); }
  | expression ';'
  | "return" optional ';'                 { $$ = Return(@1, $2); }
  | "while" condition block               { $$ = Loop(@1, NULL, $2, NULL, $3); }
  | "for" '(' optional ';' expression ';' optional ')' "do" block
                                          { $$ = Loop(@1, $3, $5, $7, $10); }
  | choice
  ;

choice
  : "if" condition block                    { $$ = If(@1, $2, $3, list()); }
  | "if" condition block "else" "do" block  { $$ = If(@1, $2, $3, $6); }
  | "if" condition block "else" choice      { $$ = If(@1, $2, $3, list($5)); }
  ;

condition
  : '(' expression ')' "do"               { $$ = $2; }
  ;

optional: %empty | expression ;

expression
  : INT_LITERAL                           { $$ = int_literal(@1, $1); }
  | FLOAT_LITERAL                         { $$ = float_literal(@1, $1); }
  | CHAR_LITERAL                          { $$ = char_literal(@1, $1); }
  | STRING_LITERAL                        { $$ = string_literal(@1, $1); }
  | "true"                                { $$ = Literal(@1, BOOL, true); }
  | "false"                               { $$ = Literal(@1, BOOL, false); }
  | '[' expressions ']'                   { $$ = ListLiteral(@$, $2); }
  | NAME '(' ')'                          { $$ = Call(@1, $1, list()); }
  | NAME '(' expressions ')'              { $$ = Call(@1, $1, $3); }
  | '(' expression ')'                    { $$ = $2; }
  | target
  | '!' expression                        { $$ = Unary(@1, $1, $2); }
  | '-' expression %prec '!'              { $$ = Unary(@1, $1, $2); }
  | expression '*' expression             { $$ = Binary(@2, $2, $1, $3); }
  | expression '/' expression             { $$ = Binary(@2, $2, $1, $3); }
  | expression '%' expression             { $$ = Binary(@2, $2, $1, $3); }
  | expression '+' expression             { $$ = Binary(@2, $2, $1, $3); }
  | expression '-' expression             { $$ = Binary(@2, $2, $1, $3); }
  | expression '<' expression             { $$ = Binary(@2, $2, $1, $3); }
  | expression '>' expression             { $$ = Binary(@2, $2, $1, $3); }
  | expression "<=" expression            { $$ = Binary(@2, $2, $1, $3); }
  | expression ">=" expression            { $$ = Binary(@2, $2, $1, $3); }
  | expression "==" expression            { $$ = Binary(@2, $2, $1, $3); }
  | expression "!=" expression            { $$ = Binary(@2, $2, $1, $3); }
  | expression "&&" expression            { $$ = Binary(@2, $2, $1, $3); }
  | expression "||" expression            { $$ = Binary(@2, $2, $1, $3); }
  | target '=' expression                 { $$ = Assignment(@2, $1, $3); }
  ;

target
  : name
  | name '[' expression ']'               { $$ = Element(@$, $1, $3); }
  ;

name
  : NAME                                  { $$ = Name(@1, $1); }
  ;

expressions
  : expression                            { $$ = list($1); }
  | expressions ',' expression            { $$ = append($1, $3); }
  ;
