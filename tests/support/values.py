"""Runs a library method for its values alone."""

from calcspec.api.calculation import Calculation
from calcspec.api.method import given_by_python
from support.library import library_target, sharing_kernels


def values_of(method, inputs):
    """The calculation has its checks too, but no tables and no figures."""
    target = library_target(method).with_inputs(given_by_python(inputs))
    with sharing_kernels(method):
        return Calculation(target.evaluate(exhibits=False), {}, [])
