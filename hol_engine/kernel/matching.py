"""The earlier place of `hol_engine.matching`."""

from hol.terms import eta_normal as eta_normal
from hol.terms import uses_bound as uses_bound
from hol_engine.matching import *  # noqa: F403
