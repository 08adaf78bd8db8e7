/* A name is a value already, so the last rule for arg adds nothing. */
%token NAME NUM

%%

call  : NAME '(' arg ')' ;

arg   : value
      | '&' NAME
      | NAME
      ;

value : NUM
      | NAME
      ;
