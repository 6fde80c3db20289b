"""The earlier place of most of `proof_search`, kept for programs that import it."""

from hol.moved import redirect

redirect(
    {
        "strategies.finishing.graph": "proof_search.graph",
        "strategies.finishing.search": "proof_search.scheduler",
        "strategies.finishing.costs": "proof_search.costs",
        "strategies.finishing.methods": "proof_search.methods",
        "strategies.finishing.moves": "proof_search.moves",
        "strategies.finishing.relevance": "proof_search.facts.relevance",
        "strategies.finishing.shapes": "proof_search.facts.shapes",
        "strategies.finishing.blockers": "proof_search.facts.blockers",
        "strategies.finishing.word": "strategies.best_first",
    }
)
