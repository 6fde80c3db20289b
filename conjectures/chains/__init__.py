"""Chains of laws from a goal down to the bare definitions: what each helper means, keeps and puts in order."""
