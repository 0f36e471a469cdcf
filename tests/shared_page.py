"""One page for all the tests of a module, since a new page costs more than most of those tests do."""

from contextlib import contextmanager

from browsers import visit


@contextmanager
def watched_page(browser, address):
    """Gives the page. Its `faults` collect each script that fails, breaks the policy, or fetches from elsewhere."""
    page = visit(browser, address)
    page.faults = []
    page.on("pageerror", lambda error: page.faults.append(error))
    page.on("console", lambda message: "Content Security" in message.text and page.faults.append(message.text))
    own_sources = (address, "data:", "blob:")
    page.on("request", lambda request: request.url.startswith(own_sources) or page.faults.append(request.url))
    yield page
    page.close()
