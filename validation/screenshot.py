"""The README's picture of the page: python validation/screenshot.py. It needs chromium on PATH."""

import sys

from pages import ROOT

sys.path.append(str(ROOT / "tests"))
from browsers import chromium, served, settled, start_from, visit

with served() as process, chromium() as browser:
    page = visit(browser, process.address)
    start_from(page, "Wall with an opening")
    page.get_by_role("button", name="Element A-B").press("Enter")
    settled(page)
    page.screenshot(path=ROOT / "validation" / "figures" / "page.png")
