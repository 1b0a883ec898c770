"""This module defines what the report and the record say about an integral, or about a search over a range."""

from __future__ import annotations

from calcspec.compact import NamedTuple
from calcspec.formula.evaluator import Locals


class Accuracy(NamedTuple):
    is_bounded: bool
    """This says whether intervals covered the whole range. If not, the result rests on samples."""
    error: float = 0.0
    """This is the error of an integral, in SI."""
    share: float = 0.0
    """This is the error as a share of the integral of the integrand's absolute value."""
    at: Locals | None = None
    """This says where a least or greatest value lies."""

    def joined(self, other: Accuracy | None) -> Accuracy:
        """Combines two statements about a formula that was computed many times. The worse one stands for both."""
        if other is None:
            return self
        worse = max(self, other, key=lambda each: each.share)
        at = self.at if self.at == other.at else None
        return worse._replace(is_bounded=self.is_bounded and other.is_bounded, at=at)
