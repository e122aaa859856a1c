"""The page in a real Chromium: its fixtures, and what a user does."""

import os
import shutil
from importlib.util import find_spec

import pytest

CHROMIUM = next(filter(None, map(shutil.which, ("chromium", "chromium-browser"))), None)
QUIET = ["--disable-background-networking", "--disable-component-update", "--disable-sync"]

IN_A_BROWSER = [
    pytest.mark.browser,
    pytest.mark.skipif(os.name != "posix", reason="the server is ended by a signal"),
    pytest.mark.skipif(
        not (CHROMIUM and find_spec("playwright")), reason="needs Chromium and Playwright"
    ),
]


def expect(locator):
    from playwright import sync_api

    sync_api.expect.set_options(timeout=60_000)
    return sync_api.expect(locator)


@pytest.fixture(scope="module")
def site():
    from playwright import sync_api
    from serving import served

    with served() as (_, address), sync_api.sync_playwright() as playwright:
        yield (
            address,
            playwright.chromium.launch(
                executable_path=CHROMIUM,
                args=QUIET,
                ignore_default_args=["--disable-ipc-flooding-protection"],
            ),
        )


@pytest.fixture
def page(site):
    address, browser = site
    with browser.new_context(permissions=["clipboard-read", "clipboard-write"]) as context:
        page, errors, asked = context.new_page(), [], []
        page.on("pageerror", lambda error: errors.append(error))
        page.on("request", lambda request: asked.append(request.url))
        page.goto(address)
        answered(page, "3 maximal Nash subsets")
        yield page
    assert not errors and all(url.removeprefix("blob:").startswith(address) for url in asked)


def answered(page, text):
    expect(page.locator("#panel:not([inert])")).to_contain_text(text, use_inner_text=True)


def ask(page, task):
    menu = page.locator(f"#answer select:has([value='{task}'])")
    place = menu.evaluate("menu => [...menu.parentNode.children].indexOf(menu)")
    page.locator("#tabs button").nth(place).click()
    if menu.is_visible():
        menu.select_option(task)


def payoff(page, label):
    return page.get_by_label(label.replace(":", "'s payoff at"), exact=True)


def paste(page, text):
    page.evaluate("text => navigator.clipboard.writeText(text)", text)
    page.keyboard.press("ControlOrMeta+v")


def drop(page, *paths):
    script = """files => {
        const dataTransfer = new DataTransfer();
        for (const [name, bytes] of files) {
            dataTransfer.items.add(new File([new Uint8Array(bytes)], name));
        }
        document.body.dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true }));
    }"""
    page.evaluate(script, [[path.name, list(path.read_bytes())] for path in paths])


def downloaded(page, act):
    with page.expect_download() as download:
        act()
    return download.value.path()
