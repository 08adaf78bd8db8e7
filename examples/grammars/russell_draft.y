/* Part of a draft of RUSSELL, with the two shift/reduce conflicts that its designers met:
   a comma in an array list, and a rule that offers a term beside a wider one that covers it. */
%token ARRAY_IDENTIFIER BOOLEAN IDENTIFIER FILL_WITH COMMA
%token ASSIGNMENT_OP OUTPUT_SYMBOL SEMICOLON LC RC NOT_OP

%%

stmnt            : arr_assign_stmnt
                 | out_stmnt
                 ;

arr_assign_stmnt : ARRAY_IDENTIFIER ASSIGNMENT_OP LC logic_expr_list RC SEMICOLON ;

logic_expr_list  : logic_expr_terms
                 | logic_expr_terms COMMA fill_with
                 | fill_with
                 | logic_expr_list COMMA logic_expr_terms
                 ;

logic_expr_terms : BOOLEAN
                 | logic_expr_terms COMMA BOOLEAN
                 ;

fill_with        : FILL_WITH BOOLEAN ;

out_stmnt        : OUTPUT_SYMBOL logic_expr SEMICOLON
                 | OUTPUT_SYMBOL IDENTIFIER SEMICOLON
                 ;

logic_expr       : IDENTIFIER
                 | BOOLEAN
                 | NOT_OP logic_expr
                 ;
