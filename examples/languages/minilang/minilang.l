/* The tokens of Minilang. */
%option noyywrap

%%

[ \t\f\n]           /* white space */
#.*                 /* a comment */

"and"               return AND;
"begin"             return BEGIN_BODY;
"def"               return DEF;
"do"                return DO;
"elif"              return ELIF;
"else"              return ELSE;
"end"               return END;
"for"               return FOR;
"get"               return GET;
"if"                return IF;
"int"               return INT;
"or"                return OR;
"print"             return PRINT;
"printf"            return PRINTF;
"return"            return RETURN;
"str"               return STR;
"then"              return THEN;
"while"             return WHILE;

"=="|"!="|"<"|"<="|">"|">="     return COMPARISON;
[0-9]+                          return NUMBER;
\"([^"\\\n]|\\.)*\"             return STRING;
[A-Za-z_][A-Za-z0-9_]*          return NAME;

\"                  { yyerror("this string is not closed on its line"); exit(1); }
.                   return yytext[0];
