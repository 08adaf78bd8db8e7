/* One slip, a sum where an atom was meant, makes conflicts at every level. */
%token NUM

%%

sum     : product
        | sum '+' product
        ;

product : power
        | product '*' power
        ;

power   : atom
        | atom '^' power
        ;

atom    : NUM
        | '-' sum
        ;
