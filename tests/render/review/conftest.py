import pytest

from support.browser import shared_chromium, visit
from support.review import Desk, beam_document


@pytest.fixture
def browser(pytestconfig):
    return shared_chromium(pytestconfig)


@pytest.fixture
def blank_desk(browser, tmp_path):
    with visit(browser) as page:
        yield Desk(page, tmp_path)


@pytest.fixture
def desk(blank_desk):
    blank_desk.open(beam_document())
    return blank_desk
