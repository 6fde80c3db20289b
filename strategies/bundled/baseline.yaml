# Program 4 of the SeLFiE paper.
strategies:
  Auto_Solve: Thens [Auto, Solved]
  PSL_WO_SeLFiE:
    Ors:
      - Auto_Solve
      - PThenOne [Dynamic (Induct), Auto_Solve]
      - PThenOne [Dynamic (Induct), Thens [Auto, RepeatN (Hammer), Solved]]
