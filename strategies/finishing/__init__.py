"""Best-first search over subgoals: the word `Best_First`, on which the default strategy rests."""
