% a comment
fof(one, axiom, (p => q) & ~ (r <=> $false)).
/* more */ cnf('two', axiom, p | ~q).
fof(goal, conjecture, (q <= p) | (p <~> r)).
