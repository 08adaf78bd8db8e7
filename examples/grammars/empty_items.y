/* A list whose items may be empty: any number of them fit between two tokens. */
%token NAME

%%

block : '{' items '}' ;

items : %empty
      | items item
      ;

item  : NAME ';'
      | %empty
      ;
