"""The proof methods. A proof that they find counts only once `hol_engine.checker` has confirmed their steps."""
