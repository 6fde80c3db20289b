"""PSL: its syntax tree, its readers, its interpreter and the bundled strategies."""

from hol.moved import redirect

redirect(
    {
        "strategies.shrinking": "proof_search.shrinking",
        "strategies.parallel": "proof_search.parallel",
        "strategies.hammering": "proof_search.hammering",
        "strategies.lemma_words": "strategies.best_first",
    }
)
