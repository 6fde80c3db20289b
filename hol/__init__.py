"""Types, terms, definitions, the text of a theory file, and the interface that both back ends implement."""
