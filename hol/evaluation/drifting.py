"""A number that stands for `start + k * step`, for every natural `k` at once.

Compiled code takes it for an integer. A comparison whose answer depends on `k` raises `Unknown`, and any operation
that is not linear raises `TypeError`, so a result holds for all `k`.
"""

from __future__ import annotations

from dataclasses import dataclass

from hol.evaluation.values import Unknown


@dataclass(frozen=True, slots=True, eq=False)
class Drifting:
    start: int
    step: int

    def __add__(self, other: Drifting | int) -> Drifting:
        other = drifting(other)
        return Drifting(self.start + other.start, self.step + other.step)

    def __mul__(self, other: Drifting | int) -> Drifting:
        other = drifting(other)
        if self.step and other.step:
            raise TypeError("not linear")
        return Drifting(self.start * other.start, self.start * other.step + self.step * other.start)

    __radd__, __rmul__ = __add__, __mul__

    def __neg__(self) -> Drifting:
        return self * -1

    def __sub__(self, other: Drifting | int) -> Drifting:
        return self + -other

    def __rsub__(self, other: int) -> Drifting:
        return -self + other

    def __lt__(self, other: Drifting | int) -> bool:
        gap = self - other
        if gap.step and (gap.start < 0) != (gap.step < 0):
            raise Unknown
        return gap.start < 0

    def __le__(self, other: Drifting | int) -> bool:
        return self < other + 1

    def __gt__(self, other: Drifting | int) -> bool:
        return not self <= other

    def __ge__(self, other: Drifting | int) -> bool:
        return not self < other

    def __bool__(self) -> bool:
        if self.step and self.start % self.step == 0 and self.start // self.step <= 0:
            raise Unknown
        return self.start != 0

    def __eq__(self, other: object) -> bool:
        return not self - drifting(other)

    def bit_length(self) -> int:
        return max(self.start.bit_length(), self.step.bit_length())


def drifting(number: object) -> Drifting:
    if isinstance(number, int):
        return Drifting(number, 0)
    if isinstance(number, Drifting):
        return number
    raise TypeError("not a number")
