# What `prove` runs unless told otherwise. Copy it, or include it, to change it.
strategies:
  # A few evaluations here; the back end is asked only to confirm a counterexample.
  Glance: {Quickcheck: {thorough: false}}

  # The cheapest move first, on subgoals and on conjectures. `costs: {hammer: 4, metis: null}` would change their order.
  Search_With_Lemmas: {Best_First: {costs: {}, lemmas: true}}

  # For strategies that include this file: the search that states no lemma, alone and beside another branch.
  Search: {Best_First: {costs: {}}}
  Search_On: {Best_First: {costs: {}, share: 0.15}}

  # The back end's own tester takes a core, so it waits for the goals that are not proved at once.
  Refute:
    Thens:
      # On a busy machine or in a large theory, `Glance` may have run out of time to confirm what it found.
      - Quickcheck: {thorough: false, patient: true}
      - Limit: [1, Quickcheck]
      - Fail

  Default:
    Thens:
      - Glance
      - Ors:
          - Limit: [1.2, Search_With_Lemmas]
          - POrs: [Search_With_Lemmas, Refute]
