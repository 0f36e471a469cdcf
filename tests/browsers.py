"""A running `stm serve`, and a browser on it, for the tests and the benchmark."""

import re
import shutil
import subprocess
import sys
from contextlib import contextmanager

CHROMIUM = next(filter(None, map(shutil.which, ("chromium", "chromium-browser", "google-chrome"))), None)


@contextmanager
def served(*arguments):
    """Gives the process, with the page's `address`."""
    command = [sys.executable, "-m", "stm", "serve", "--no-browser", "--port", "0", *map(str, arguments)]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True) as process:
        try:
            process.address = re.search(r"http://\S+", process.stdout.readline())[0]
            yield process
        finally:
            process.kill()


@contextmanager
def chromium():
    from playwright.sync_api import sync_playwright

    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=CHROMIUM)


def visit(browser, address):
    page = browser.new_page(viewport={"width": 1280, "height": 720})
    page.goto(address)
    settled(page)
    return page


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


def settled(page):
    """The verdict's text, once it is that of the inputs on screen."""
    page.wait_for_selector("#verdict .banner:not(:has-text('Working'))")
    return page.inner_text("#verdict")


def field(page, path):
    return page.locator(f'[data-path="{path}"]')


def edit(page, path, text):
    field(page, path).fill(text)
    return settled(page)


def click(page, name):
    page.get_by_role("button", name=name, exact=True).first.click()
    return settled(page)


def download(page, name, folder):
    with page.expect_download() as waiting:
        page.get_by_role("button", name=name).click()
    waiting.value.save_as(path := folder / waiting.value.suggested_filename)
    return path


def opened(page, path):
    with page.expect_response("**/api/solve"):
        page.set_input_files("#file", path)
    return settled(page)


def start_from(page, title):
    if page.is_hidden("#starts"):
        page.click("#new")
    page.locator("#starts").get_by_role("button", name=title, exact=True).click()
    return settled(page)
