"""The earlier place of `hol_engine.methods.linear`."""

from hol_engine.checker.arithmetic import linear_sum as linear_sum
from hol_engine.checker.certificates import Constraint
from hol_engine.methods.linear import *  # noqa: F403

Sum = Constraint
