"""PyNiteFEA, spared the work that no test reads."""

import sys
from contextlib import contextmanager
from functools import cache
from unittest import mock

# No test uses its shear walls, whose plots take longer to import than all the rest.
sys.modules.setdefault("Pynite.ShearWall", mock.Mock())

from Pynite import Analysis, FEModel3D  # noqa: E402
from Pynite.Member3D import Member3D  # noqa: E402
from Pynite.Quad3D import Quad3D  # noqa: E402

__all__ = ["FEModel3D", "Quad3D", "without_reactions"]


@contextmanager
def without_reactions():
    """PyNiteFEA also works out a member's axes and stiffness again for each load, so here it does that once."""
    once = {
        name: cache(getattr(Member3D, name)) for name in ("T", "ke", "_ke_unc", "_partition_D", "fer", "f")
    }
    with mock.patch.object(Analysis, "_calc_reactions"), mock.patch.multiple(Member3D, **once):
        yield
