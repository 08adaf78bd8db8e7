/* The tokens of Signal. */
%option noyywrap

DIGITS    [0-9](_?[0-9])*
EXPONENT  [eE][-+]?{DIGITS}
POINTED   {DIGITS}\.{DIGITS}?|\.{DIGITS}

%%

[ \t\f\n]                       /* white space */
"/*"([^*]|\*+[^*/])*\*+"/"      /* a comment */

"bool"      return BOOL;
"char"      return CHAR;
"do"        return DO;
"else"      return ELSE;
"false"     return FALSE;
"float"     return FLOAT;
"for"       return FOR;
"func"      return FUNC;
"if"        return IF;
"int"       return INT;
"list"      return LIST;
"return"    return RETURN;
"string"    return STRING;
"true"      return TRUE;
"var"       return VAR;
"void"      return VOID;
"while"     return WHILE;

"&&"        return AND;
"||"        return OR;
"=="        return EQUAL;
"!="        return UNEQUAL;
"<="        return AT_MOST;
">="        return AT_LEAST;

{DIGITS}                        |
0[bB](_?[01])+                  |
0[oO](_?[0-7])+                 |
0[xX](_?[0-9a-fA-F])+           return INT_LITERAL;
{POINTED}{EXPONENT}?            |
{DIGITS}{EXPONENT}              return FLOAT_LITERAL;
'([^']|\\[nrt\\'"])'            return CHAR_LITERAL;
\"([^"\\]|\\.)*\"               return STRING_LITERAL;
[A-Za-z][A-Za-z0-9_]*           return NAME;

"/*"        { yyerror("this comment is never closed"); exit(1); }
\"          { yyerror("this string is never closed"); exit(1); }
.           return yytext[0];
