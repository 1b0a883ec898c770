import pytest

from calcspec.formula.algebra import NoAlgebra, bounded


@pytest.mark.parametrize("calls", range(1, 7))
def test_the_calls_may_run_out_while_a_generator_is_closed(calls):
    def first():
        return next(each for each in range(3))

    with pytest.raises(NoAlgebra):
        bounded(lambda: [first() for _ in range(100)], calls)
