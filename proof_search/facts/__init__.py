"""What the definitions, facts and earlier proofs in scope say about a subgoal."""
