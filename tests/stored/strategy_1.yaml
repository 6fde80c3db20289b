include: [selfie, default]
limits: {seconds: 20, step_seconds: 1, hammer_seconds: 4, depth: 3}
heuristics: [heuristics_1.selfie]
bundled_heuristics: false
strategies:
  Mine:
    Ors:
      - Auto_Solve
      - Limit: [2.5, {Thens: [{User: induct xs}, "Cut (1, Auto)"]}]
      - Search
  Unused: {Best_First: {costs: {hammer: null, metis: 2}}}
main: Mine
