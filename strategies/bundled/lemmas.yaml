# Lemma discovery alone. To switch one half off: {Conjecture: {bottom_up: false}}.
strategies:
  Lemmas: Conjecture
