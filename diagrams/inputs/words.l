%%
[0-9]+(\.[0-9]+)?   return NUMBER;
if                  return IF;
[a-z]+              return NAME;
[ \t\n]+            ;
