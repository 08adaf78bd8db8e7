/* Whether the label is left out must be decided before the name is read. */
%token NAME

%%

line  : label NAME '(' ')' ;

label : %empty
      | NAME ':'
      ;
