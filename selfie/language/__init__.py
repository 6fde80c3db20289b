"""SeLFiE, a query language over a goal, the definitions behind it and the arguments of one induction."""
