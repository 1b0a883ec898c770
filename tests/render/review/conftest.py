import pytest

from support.browser import chromium, visit
from support.review import Desk, beam_document


@pytest.fixture(scope="module")
def browser():
    with chromium() as launched:
        yield launched


@pytest.fixture
def blank_desk(browser, tmp_path):
    with visit(browser) as page:
        yield Desk(page, tmp_path)


@pytest.fixture
def desk(blank_desk):
    blank_desk.open(beam_document())
    return blank_desk
