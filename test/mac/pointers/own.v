own

%%%%% Cell:
m integer /3/
y(m) _real /2./

***** Held:
n integer /100000/
base(n) _real /1./
one Cell
