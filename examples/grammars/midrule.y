/* The action must run, or not, before the parser can tell the two blocks apart. */
%token NAME TYPE

%%

block : { open_scope(); } '{' TYPE NAME ';' '}'
      | '{' NAME ';' '}'
      ;
