# Program 5 of the SeLFiE paper.
strategies:
  Auto_Solve: Thens [Auto, Solved]
  PSL_W_SeLFiE:
    Ors:
      - Auto_Solve
      - PThenOne [Semantic_Induct, Auto_Solve]
      - PThenOne [Semantic_Induct, Thens [Auto, RepeatN (Hammer), Solved]]
