"""One server, one browser and one page for all the tests of the page, since a new one costs more than most tests do."""

import pytest
from browsers import CHROMIUM, chromium, served, watched_page


@pytest.fixture(scope="package")
def browser():
    """It is closed on leaving this package, since Playwright keeps an event loop running that other tests need."""
    if CHROMIUM is None:
        pytest.skip("there is no chromium on PATH")
    with chromium() as instance:
        yield instance


@pytest.fixture(scope="package")
def address():
    with served() as process:
        yield process.address


@pytest.fixture(scope="package")
def shared_page(browser, address):
    with watched_page(browser, address) as page:
        page.first_choices = page.locator("#starts .card:visible").all_inner_texts()
        yield page


@pytest.fixture
def page(shared_page):
    """It has whatever work the last test left, so each test opens its own."""
    shared_page.faults.clear()
    yield shared_page
    assert shared_page.faults == []
