"""Derivations of a subgoal's conclusion from rules and hypotheses, planned on terms. The back end then checks them."""
