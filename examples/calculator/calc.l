%option noyywrap
%%
[ \t\n]+                ;
[0-9]+(\.[0-9]+)?       return NUMBER;
.                       return yytext[0];
