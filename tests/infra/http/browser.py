"""A real Chromium, and a person at it."""

import os
import shutil
from contextlib import contextmanager

import pytest
from playwright.sync_api import expect, sync_playwright

_NAMES = ("chromium", "chromium-browser", "google-chrome")
_QUIET = ["--disable-gpu", "--disable-quic", "--disable-background-networking"]
PATIENCE = 30_000


@contextmanager
def chromium():
    path = os.environ.get("BACKSTOP_TEST_CHROMIUM") or next(
        filter(None, map(shutil.which, _NAMES)), ""
    )
    if not path:
        missing = (
            "no browser: run .ci/browser (apt-get install chromium), or set BACKSTOP_TEST_CHROMIUM"
        )
        if os.environ.get("CI", "").lower() in ("true", "1"):
            pytest.fail(missing, pytrace=False)
        pytest.skip(missing)
    expect.set_options(timeout=PATIENCE)
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=path, args=_QUIET)


class Visitor:
    """Any script error, breach of the content policy or request to another host is a fault."""

    def __init__(self, browser, site, token=None, **options):
        self.site, self.faults = site, []
        self.context = browser.new_context(viewport={"width": 1360, "height": 800}, **options)
        self.context.set_default_timeout(PATIENCE)
        self.context.on("request", self._requested)
        self.context.on("weberror", lambda error: self.faults.append(str(error.error)))
        self.context.on("console", self._logged)
        self.page = self.context.new_page()
        self.main = self.page.locator("main:not([aria-busy])")
        self.page.goto(site.url)
        if token:
            self.sign_in(token)
            expect(self.page.get_by_role("button", name="Sign out")).to_be_visible()
        self.main.wait_for()

    def _requested(self, request):
        if not request.url.removeprefix("blob:").startswith(f"{self.site.url}/"):
            self.faults.append(f"a request to {request.url}")

    def _logged(self, message):
        if message.type == "error" and "status of 4" not in message.text:
            self.faults.append(message.text)

    def sign_in(self, token):
        self.page.get_by_label("Token").fill(token)
        self.page.keyboard.press("Enter")

    def go(self, address):
        """Open an address, and wait until its page is drawn."""
        self.page.evaluate(
            """address => new Promise(done => {
                if (location.hash === address) return done();
                addEventListener("hashchange", done, {once: true});
                location.hash = address;
            })""",
            f"#/{address}",
        )
        self.main.wait_for()

    def follow(self, name, within=None):
        (within or self.main).get_by_role("link", name=name).first.click()

    def press(self, name):
        self.main.get_by_role("button", name=name).click()

    def fill(self, **fields):
        for name, value in fields.items():
            control = self.main.locator(f':is(input, select)[name="{name}"]').last
            if control.evaluate("control => control.options !== undefined"):
                option = control.get_by_role("option").filter(has_text=value).first
                control.select_option(label=option.text_content())
            else:
                control.fill(value)

    def check(self):
        """Preview a form, and own to any warning."""
        self.press("Check the figures")
        self.card("What it would do").get_by_text("Dated", exact=True).wait_for()
        self.acknowledge()

    def acknowledge(self):
        for box in self.main.get_by_label("I have read").all():
            box.check()

    def record(self):
        self.check()
        self.press("Record")
        self.sees("Recorded at position")

    def size(self):
        """How many elements the page has, and how tall it is."""
        return self.page.evaluate(
            "[document.querySelectorAll('*').length, document.documentElement.scrollHeight]"
        )

    def tab_through(self, first, *others):
        self.page.keyboard.type(first)
        for text in others:
            self.page.keyboard.press("Tab")
            self.page.keyboard.type(text)

    def card(self, title):
        return self.main.get_by_role("region", name=title)

    def row(self, card, text):
        return self.card(card).get_by_role("row").filter(has_text=text)

    def sees(self, text):
        expect(self.main).to_contain_text(text)
