# What `prove` runs unless told otherwise. Copy it, or include it, to change it.
strategies:
  # A few evaluations here; the back end is asked only to confirm a counterexample.
  Glance: {Quickcheck: {thorough: false}}

  # Subgoal by subgoal, cheap moves first. `costs: {hammer: 4, metis: null}` would change their order.
  Search: {Best_First: {costs: {}}}

  # The same search carried on. The built-in engine has one core, and then most of it goes to lemmas.
  Search_On: {Best_First: {costs: {}, share: 0.15}}

  Default:
    Thens:
      - Glance
      - Ors:
          - Limit: [1.2, Search]
          - Thens:
              - Try: {Limit: [1, Quickcheck]}
              - POrs: [Search_On, Conjecture]
