# Every kind of method in turn, for goals that need no induction or an unusual one, and then the default search.
include: default
strategies:
  Auto_Solve: Thens [Auto, Solved]
  Close:
    Ors: [Fastforce, Blast, "Thens [Subgoal, Dynamic (Auto), Solved]", Normalization]
  Close_All: Thens [Try (Auto), RepeatN (Cut [1, Close]), Solved]
  Opening:
    Alts:
      - Skip
      - IntroClasses
      - Transfer
      - Semantic_Induct
      - Dynamic (Cases)
      - Dynamic (Rule)
      - Dynamic (Erule)
      - Dynamic (Coinduction)
      - Cut [20, Dynamic (InductTac)]
      - Cut [20, Dynamic (CaseTac)]
  Try_Hard:
    Thens:
      - Glance
      - Ors:
          - Auto_Solve
          - Limit [4, PThenOne [Opening, Close_All]]
          - Limit [3, PThenOne [Thens [Generalize, Semantic_Induct], Close_All]]
          - Limit [3, PThenOne [Ors [IntroClasses, Transfer, Dynamic (Coinduction)], Search]]
          - Default
