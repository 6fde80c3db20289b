"""Checks certificates of proofs. It knows terms and types, and nothing of how a proof was found.

Read `certificates` for what can be claimed, `rules` for when a claim is accepted, and then the three parts that
`rules` calls: `formulas`, `ground` and `arithmetic`.
"""
