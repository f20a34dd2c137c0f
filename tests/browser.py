"""Real Chromium for tests of pages, which must work from ``file://`` with no outside request.

A test module takes the fixtures with ``from tests.browser import chromium, visit  # noqa: F401``.
"""

import os
import shutil
from pathlib import Path

import pytest

AXE = Path(__file__).parent / "vendor" / "axe-core" / "axe.min.js"
DESKTOP, PHONE = (1280, 900), (360, 740)
_PROGRAMS = ("chromium", "chromium-browser", "google-chrome")
_LOCAL = ("file:", "data:", "blob:", "about:")


@pytest.fixture(scope="module")
def chromium():
    """The browser named by WINDREPORT_CHROMIUM or found on PATH. CI may not do without it."""
    named = os.environ.get("WINDREPORT_CHROMIUM")
    program = next(filter(None, map(shutil.which, [named] if named else _PROGRAMS)), None)
    if program is None:
        give_up = pytest.fail if os.environ.get("CI") else pytest.skip
        give_up("Chromium is not on PATH, and WINDREPORT_CHROMIUM does not name it")
    from playwright.sync_api import sync_playwright

    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=program)
        yield browser
        browser.close()


@pytest.fixture
def visit(chromium):
    """``visit(path, size=DESKTOP, **context_options)`` gives a Playwright page.

    ``page.problems`` collects script errors, dialogs, files that fail to load and requests to any
    host, which are blocked. The test fails if any is left in the list when it ends.
    """
    contexts, problems = [], []

    def block(route):
        problems.append(f"outside request: {route.request.url}")
        route.abort()

    def on_console(message):
        if message.type == "error":
            problems.append(f"console: {message.text} ({message.location['url']})")

    def on_dialog(dialog):
        if dialog.type != "beforeunload":
            problems.append(f"dialog: {dialog.message}")
        dialog.accept()

    def open_page(path, size=DESKTOP, **options):
        viewport = {"width": size[0], "height": size[1]}
        context = chromium.new_context(viewport=viewport, reduced_motion="reduce", **options)
        contexts.append(context)
        context.route(lambda url: not url.startswith(_LOCAL), block)
        page = context.new_page()
        page.problems = problems
        page.on("pageerror", lambda error: problems.append(f"script error: {error}"))
        page.on("console", on_console)
        page.on("dialog", on_dialog)
        page.goto(path if isinstance(path, str) else path.as_uri())
        return page

    yield open_page
    for context in contexts:
        context.close()
    assert problems == []


def axe_findings(page, impacts=("serious", "critical")):
    """What axe-core finds on the page as it now stands, as one line for each element."""
    page.evaluate(AXE.read_text(encoding="utf-8"))
    found = page.evaluate("axe.run({resultTypes: ['violations'], preload: false})")["violations"]
    return [
        f"{rule['id']} ({node['impact']}): {node['html'][:160]}"
        for rule in found
        for node in rule["nodes"]
        if node["impact"] in impacts
    ]


def overflows(page):
    """Whether the page as a whole scrolls sideways."""
    root = "document.documentElement"
    return page.evaluate(f"{root}.scrollWidth > {root}.clientWidth")
