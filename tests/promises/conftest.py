import pytest

from releases import RELEASES, build


@pytest.fixture(scope="session", params=RELEASES)
def release(request):
    return build(request.param)
