/* The tokens of Significance. */
%option noyywrap

DIGITS    [0-9]+
EXPONENT  [eE][-+]?{DIGITS}

%%

[ \t\f]             /* white space */
#.*                 /* a comment */

"real"              return REAL;
":="                return BECOMES;
"+/-"               return PLUS_MINUS;
"**"                return POWER;
"//"                return ROOT;

({DIGITS}\.?|{DIGITS}?\.{DIGITS}){EXPONENT}?    return NUMBER;
[A-Za-z_][A-Za-z0-9_]*                          return NAME;

\n                  return '\n';
.                   return yytext[0];
