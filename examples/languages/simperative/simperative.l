/* The tokens of Simperative. */
%option noyywrap

%%

[ \t\f\n]           /* white space */
#.*                 /* a comment */

"func"              return FUNC;
"int"               return INT;
"bool"              return BOOL;
"string"            return STRING;
"if"                return IF;
"else"              return ELSE;
"while"             return WHILE;
"true"              return TRUE;
"false"             return FALSE;
"and"               return AND;
"or"                return OR;
"not"               return NOT;

"=="|"!="|"<"|"<="|">"|">="     return COMPARISON;
[0-9]+                          return NUMBER;
\"([^"\\\n]|\\.)*\"             return TEXT;
[A-Za-z_][A-Za-z0-9_]*          return NAME;

\"                  { yyerror("this string is not closed on its line"); exit(1); }
.                   return yytext[0];
