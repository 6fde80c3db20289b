"""The search for a proof: its graph, its scheduler and its moves, the discovery of lemmas, and shrinking."""
