"""Reads the strategy and the heuristics that a run names, so that their faults show before any search."""

from __future__ import annotations

from proof_search.journal import Journal
from proof_search.setting import Setting
from prover.options import Options
from prover.running.solving import Plan
from selfie.library import bundled_heuristics, load_heuristics
from strategies.loading import load_strategy


def make_plan(strategy_name: str, options: Options) -> Plan:
    strategy = load_strategy(strategy_name)
    files = (*strategy.heuristic_files, *options.heuristics)
    with_bundled = strategy.bundled_heuristics and options.bundled_heuristics
    heuristics = load_heuristics(files, with_bundled) if files or not with_bundled else bundled_heuristics()
    journal = Journal(options.journal) if options.journal else None
    return Plan(strategy, heuristics, options.timeout, options.trace, setting=Setting(journal=journal))
