/* Unambiguous, but only the token after a row of any length tells cells from names. */
%token NAME

%%

line  : names '=' NAME
      | cells ';'
      ;

names : name | names ',' name ;
cells : cell | cells ',' cell ;

name  : NAME { declare(); } ;
cell  : NAME { look_up(); } ;
