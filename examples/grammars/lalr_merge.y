/* LR(1) but not LALR(1): the two states after NAME have the same items. */
%token NAME GET SET

%%

command : GET key ';'
        | GET file '!'
        | SET key '!'
        | SET file ';'
        ;

key  : NAME { look_up(); } ;
file : NAME { open_file(); } ;
