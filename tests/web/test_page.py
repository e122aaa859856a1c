"""The page in a real Chromium."""

import re

from browsing import IN_A_BROWSER, answered, ask, downloaded, drop, expect, paste, payoff
from conftest import ROOT, SAMPLES, TRADE

import nashsweep
from nashsweep import catalog

pytestmark = IN_A_BROWSER


def test_typing_a_game(page):
    payoff(page, "Ann: Bach, Bach").focus()
    for text, key in (("7", "Tab"), ("1/2", "ArrowDown"), ("-1", "Tab")):
        page.keyboard.type(text)
        page.keyboard.press(key)
    answered(page, "Bach: 8/9, Stravinsky: 1/9")
    page.get_by_label("Decimals").check()
    answered(page, "Bach: 0.889, Stravinsky: 0.111")
    page.get_by_label("Show 1 in the table").click()
    expect(page.locator("td.played input").first).to_have_value("7")
    expect(page.locator("th.best")).to_have_count(2)

    page.get_by_role("switch", name="Zero-sum").check()
    expect(payoff(page, "Bob: Bach, Bach")).to_have_value("-7")
    answered(page, "1 maximal Nash subset in")
    page.get_by_role("switch", name="Zero-sum").uncheck()
    expect(payoff(page, "Bob: Bach, Bach")).to_have_value("1/2")


def test_undo_takes_back_one_cell_and_a_flood_of_keys_is_kept(page):
    first, second = (payoff(page, f"{who}: Bach, Bach") for who in ("Ann", "Bob"))
    for cell, keys in ((first, "42"), (second, "77")):
        cell.select_text()
        cell.press_sequentially(keys)
    for button, value in (("Undo", "2"), ("Redo", "77")):
        page.get_by_role("button", name=button).click()
        expect(second).to_have_value(value)
        expect(first).to_have_value("42")
    first.evaluate("input => { for (let k = 1; k <= 300; k++) input.oninput(input.value = k) }")
    page.reload()
    expect(first).to_have_value("300")


def test_rows_and_columns_by_keyboard(page):
    page.get_by_role("switch", name="Symmetric").check()
    page.get_by_role("button", name="+ Row").press("Enter")
    page.keyboard.type("Jazz")
    payoff(page, "Ann: Jazz, Bach").fill("9")
    expect(payoff(page, "Bob: Bach, 3")).to_have_value("9")
    page.get_by_label("Remove column 2").press("Enter")
    expect(page.locator("#table tbody td")).to_have_count(4)
    answered(page, "any mix of Bach, 3")


def test_a_typing_error_is_marked_and_survives_a_reload(page):
    payoff(page, "Bob: Bach, Stravinsky").fill("1O")
    page.reload()
    expect(page.locator("[aria-invalid]")).to_have_value("1O")
    expect(page.locator("#faults")).to_contain_text("Bob's payoff at Bach, Stravinsky: '1O' is not")
    answered(page, "no answer until")
    payoff(page, "Bob: Bach, Stravinsky").fill("10")
    answered(page, "1 maximal Nash subset in")
    expect(page.locator("[aria-invalid]")).to_have_count(0)


def test_pasting(page):
    payoff(page, "Ann: Bach, Bach").focus()
    paste(page, "12\n")
    expect(payoff(page, "Ann: Bach, Bach")).to_have_value("12")
    paste(page, "5\t6\n")
    expect(payoff(page, "Bob: Bach, Bach")).to_have_value("6")
    paste(page, "\tLeft\tRight\r\nUp\t5, 3\t0, 0\r\nDown\t0, 0\t3, 5\r\n")
    answered(page, "Up: 5/8, Down: 3/8")
    paste(page, "3\t-1\n-2\t1\n")
    expect(page.get_by_role("alert")).to_contain_text("tick “Zero-sum”")
    page.get_by_label("B = −A").check()
    page.get_by_role("button", name="Read").click()
    answered(page, "1: 3/7, 2: 4/7")
    page.go_back()
    answered(page, "Up: 5/8, Down: 3/8")


def test_a_trees_table_that_is_too_large_to_edit(page):
    drop(page, ROOT / "examples" / "kuhn-poker.efg")
    page.get_by_role("button", name="Show as a table").click()
    expect(page.locator("#maps")).to_be_visible()
    answered(page, "Q folds: 2/3, Q calls: 1/3")
    page.reload()
    answered(page, "gets -1/18")
    expect(page.locator("#heading")).to_contain_text("27×64")
    page.get_by_label("Show 1 in the table").click()
    expect(page.locator(".map .columns .played")).to_have_count(2 * 4)


def test_tabs_and_downloads(page):
    drop(page, TRADE)
    answered(page, "5 maximal Nash subsets")
    game = downloaded(page, page.get_by_role("button", name="Download game").click)
    assert nashsweep.read(game) == catalog.trade()
    proof = downloaded(page, page.get_by_role("button", name="Download certificate").click)
    assert nashsweep.verify(catalog.trade(), proof)
    for task, text in [
        ("best welfare", "gets 18"),
        ("pure", "3 extreme equilibria, FILTERED: only pure"),
        ("symmetric", "5 extreme equilibria, FILTERED: only symmetric"),
        ("perfect", "only perfect"),
        ("pictures", "The paper's sweep"),
        ("extreme", "5 extreme equilibria. The list is complete."),
    ]:
        ask(page, task)
        answered(page, text)
    result = downloaded(page, page.get_by_role("button", name="Download JSON").click)
    assert list(nashsweep.read_solution(result)) == list(nashsweep.solve(catalog.trade()))
    latex = downloaded(page, page.get_by_role("button", name="Download LaTeX").click)
    assert r"\frac{25}{2}" in latex.read_text()
    ask(page, "strict dominance")
    paste(page, "A = [[3, 0], [5, 1]]\nB = A.T")
    answered(page, "A 1×1 game is left")
    page.get_by_label("Show 2 in the table").click()
    expect(page.locator("td.dropped")).to_have_count(3)


def test_stopping_a_long_run(page):
    page.get_by_label("A game from the catalog").select_option("covariant")
    page.get_by_label("n =").fill("70")
    page.keyboard.press("Enter")
    expect(page.locator("#heading")).to_contain_text("70×70")
    answered(page, "The first equilibria that were found")
    answered(page, re.compile(r"\d+ found, \d+ s"))
    answered(page, "It goes on until you press Stop")
    page.get_by_role("button", name="Stop").click()
    answered(page, "The list is PARTIAL")
    result = downloaded(page, page.get_by_role("button", name="Download JSON").click)
    found = nashsweep.read_subsets(result)
    assert not found.complete and nashsweep.check(catalog.covariant(70), found[0].x, found[0].y)


def test_a_name_that_looks_like_markup(page):
    name = "<img src=x onerror=alert(1)><b>&amp;"
    for label in ("Title", "Name of row 1", "Name of the column player"):
        page.get_by_label(label, exact=True).fill(name)
    answered(page, f"{name}: 3/5")
    page.get_by_label(f"{name}'s payoff").first.fill(name)
    expect(page.locator("#faults")).to_contain_text(name)
    expect(page.locator("main img, main b")).to_have_count(0)


def test_links(page, site):
    payoff(page, "Ann: Bach, Bach").fill("7")
    page.get_by_role("button", name="Copy link").click()
    copied = page.evaluate("navigator.clipboard.readText()")
    table, family = (SAMPLES / "links-v1.txt").read_text().split()
    for link, text in [
        (copied, "Bach: 2/9, Stravinsky: 7/9"),
        (site[0] + table, "Up: 5/8, Down: 3/8"),
        (site[0] + family, "1 maximal Nash subset in"),
    ]:
        page.goto("about:blank")
        page.goto(link)
        answered(page, text)
    page.goto(copied[:-20])
    expect(page.locator("#remarks")).to_contain_text("The link is damaged")


def test_a_phone_needs_no_sideways_scrolling_and_controls_have_names(page):
    page.set_viewport_size({"width": 340, "height": 700})
    page.get_by_label("A game from the catalog").select_option("ultimatum")
    answered(page, "20 maximal Nash subsets")
    assert page.evaluate("document.documentElement.scrollWidth") == 340
    controls = re.findall(
        r"- '?(?:textbox|button|combobox|switch|spinbutton)(..)?",
        page.locator("body").aria_snapshot(),
    )
    assert len(controls) > 2 * 11 * 11 and set(controls) == {' "'}
