from functools import cache

import pytest

from tests.support import need_module


@pytest.fixture(scope="session")
def pp():
    return need_module("pandapower")


@pytest.fixture(scope="session")
def grids(pp, tmp_path_factory):
    from tests.restoration import Restoration

    return cache(lambda name: Restoration.public(name, tmp_path_factory.mktemp(name)))


@pytest.fixture
def grid(request, grids):
    """The public network that the test's parameter names."""
    if request.param.startswith("simbench"):
        need_module("simbench")
    return grids(request.param)
