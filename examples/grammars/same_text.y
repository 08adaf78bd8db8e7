/* A name is a value already, so the last rule for arg says nothing new. */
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
