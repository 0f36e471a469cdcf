"""One browser and one server, for all the tests of the page."""

import pytest
from browsers import CHROMIUM, chromium, served, visit


@pytest.fixture(scope="session")
def browser():
    if CHROMIUM is None:
        pytest.skip("there is no chromium on PATH")
    with chromium() as instance:
        yield instance


@pytest.fixture(scope="session")
def address():
    with served() as process:
        yield process.address


@pytest.fixture
def page(browser, address):
    """No script may fail, break the policy, or fetch from elsewhere."""
    page = visit(browser, address)
    faults = []
    page.on("pageerror", faults.append)
    page.on("console", lambda message: "Content Security" in message.text and faults.append(message.text))
    page.on(
        "request", lambda request: request.url.startswith((address, "data:", "blob:")) or faults.append(request.url)
    )
    yield page
    page.close()
    assert faults == []
