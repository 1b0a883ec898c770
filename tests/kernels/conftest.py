import pytest

from calcspec.kernels import solving
from calcspec.kernels.frame import stability


@pytest.fixture(params=["dense", "sparse"])
def each_solver(request, monkeypatch):
    """The tests' frames are small, so only this reaches the solver of large ones."""
    stability._found_stable.clear()
    if request.param == "sparse":
        monkeypatch.setattr(solving, "_MOST_DENSE", 0)
