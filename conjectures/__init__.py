"""Proposes statements and tests them. It proves nothing."""

from hol.moved import redirect

redirect(
    {
        "conjectures.search": "proof_search.lemmas.search",
        "conjectures.agenda": "proof_search.lemmas.agenda",
    }
)
