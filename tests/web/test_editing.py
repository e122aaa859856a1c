"""Entering, opening and saving a game on the page, in a real Chromium."""

import base64
import json

import pytest
from browsing import IN_A_BROWSER, answered, ask, downloaded, expect, paste, payoff

import nashsweep

pytestmark = IN_A_BROWSER


def shown(page, player):
    """A player's payoffs as they stand in the table."""
    script = "(rows, p) => rows.map(r => [...r.querySelectorAll(`td .p${p}`)].map(i => i.value))"
    return page.locator("#table tbody tr").evaluate_all(script, player)


def names(page, scope):
    return page.locator(f"#table th[scope={scope}] input").evaluate_all("l => l.map(i => i.value)")


def button(page, name):
    return page.get_by_role("button", name=name, exact=True)


def switch(page, name):
    return page.get_by_role("switch", name=name)


def paste_outside(page, text):
    page.locator("h1").click()
    paste(page, text)


def hidden(page, selector):
    """How many of them cannot be seen once the table's card is on the screen."""
    page.locator("#game").evaluate("card => card.scrollIntoView()")
    script = """all => all.filter((each) => {
        const { x, y, width, height } = each.getBoundingClientRect();
        return !each.contains(document.elementFromPoint(x + width / 2, y + height / 2));
    }).length"""
    return page.locator(selector).evaluate_all(script)


def open_link(page, site, **table):
    table = {"title": "", "players": ["Ann", "Bob"], "fill": ""} | table
    page.goto(f"{site[0]}#v1={base64.b64encode(json.dumps({'table': table}).encode()).decode()}")


def test_symmetric_matches_strategies_by_name(page, site):
    mixed = "Hawk: 1/3, Dove: 2/3"
    switch(page, "Symmetric").check()
    paste_outside(page, "\tDove\tHawk\nHawk\t4\t-2\nDove\t3\t0\n")
    answered(page, mixed)
    assert names(page, "col") == ["Hawk", "Dove"]
    expect(payoff(page, "Player 2: Dove, Hawk")).to_have_value("4")
    ask(page, "symmetric")
    answered(page, "1 extreme equilibrium, FILTERED")

    A = [["4", "-2"], ["3", "0"]]
    sides = {"rows": ["Hawk", "Dove"], "columns": ["Dove", "Hawk"]}
    open_link(page, site, **sides, A=A, B=A, fill="symmetric")
    expect(payoff(page, "Bob: Dove, Hawk")).to_have_value("4")
    answered(page, mixed)

    page.get_by_label("Name of column 1").fill("Dove")
    page.get_by_label("Name of column 2").fill("Hawk")
    expect(payoff(page, "Bob: Dove, Hawk")).to_have_value("-2")
    page.get_by_label("Remove column 1").click()
    assert (names(page, "row"), names(page, "col"), shown(page, 0)) == (["Hawk"], ["Hawk"], [["4"]])


def test_advice_names_the_controls_of_the_dialog(page):
    paste_outside(page, "1,250\t2\n3\t4\n")
    expect(page.get_by_role("alert")).to_contain_text(
        "with “Decimal mark: point” or “Decimal mark: comma”"
    )
    page.get_by_label("Decimal mark").select_option("comma")
    button(page, "Read").click()
    expect(page.get_by_role("alert")).to_contain_text("tick “Zero-sum” (B = −A) or “Symmetric”")
    page.get_by_label("Or text").fill("1,2\t3,4\t5,6\n")
    page.get_by_label("Decimal mark").select_option("")
    button(page, "Read").click()
    expect(page.get_by_role("alert")).to_contain_text("“Layout: pairs”")


def test_with_zero_sum_on_a_doubtful_comma_is_asked_about(page):
    switch(page, "Zero-sum").check()
    paste_outside(page, "0,5\t0,25\n0,25\t0,75\n")
    expect(page.get_by_role("alert")).to_contain_text("“Decimal mark: comma”")
    page.get_by_label("Decimal mark").select_option("comma")
    button(page, "Read").click()
    answered(page, "gets 5/12")
    expect(switch(page, "Zero-sum")).to_be_checked()
    paste_outside(page, "5, 3\t0, 0\n0, 0\t3, 5\n")
    answered(page, "1: 5/8, 2: 3/8")
    expect(switch(page, "Zero-sum")).not_to_be_checked()


@pytest.mark.parametrize("key", ["Enter", "Escape"])
def test_cancel_stops_a_read_and_forgets_its_options(page, key):
    held = []
    page.route("**/run/*", lambda route: held.append(route), times=1)
    button(page, "Open…").click()
    page.get_by_text("How to read it").click()
    page.get_by_label("The numbers are costs").check()
    page.get_by_label("Or text").fill("A = [[1, 2], [3, 4]]\nB = A.T")
    with page.expect_request("**/run/*"):
        button(page, "Read").click()
    with page.expect_event("requestfailed"):
        button(page, "Cancel").press(key)
    expect(page.get_by_label("Title")).to_have_value("Bach or Stravinsky")
    button(page, "Open…").click()
    file = {
        "name": "game.txt",
        "mimeType": "text/plain",
        "buffer": b"2 2\n\n7 0\n0 1\n\n1 0\n0 2\n",
    }
    page.locator("#files").set_input_files(file)
    expect(payoff(page, "Player 1: 1, 1")).to_have_value("7")


def test_repeated_and_blank_names_get_a_warning(page):
    page.get_by_label("Name of row 2").fill("Bach ")
    page.get_by_label("Name of column 1").fill(" ")
    page.get_by_label("Name of the column player").fill("Ann")
    expect(page.locator("#doubts p")).to_have_text(
        [
            "Players 1 and 2 are both called 'Ann', so the answer cannot tell them apart.",
            "Rows 1 and 2 are both called 'Bach', so the answer cannot tell them apart.",
            "Column 1 has no name, so the answer says '1'.",
        ]
    )
    answered(page, "1: 2/5, Stravinsky: 3/5")
    button(page, "Undo").click()
    expect(page.locator("#doubts p")).to_have_count(2)
    tall = {"A": [[k] for k in range(21)], "B": [[0]] * 21, "row_names": [*"abcdefghijklmnopqrsta"]}
    paste_outside(page, json.dumps(tall))
    expect(page.locator("#notes")).to_contain_text("Rows 1 and 21 are both called 'a'")


def test_undo_and_redo_outlast_a_reload_and_the_browsers_history(page):
    first = payoff(page, "Ann: Bach, Bach")
    page.locator("#table tbody td .p0").evaluate_all(
        "inputs => { for (let k = 0; k < 60; k++) inputs[k % 2].oninput(inputs[k % 2].value = k) }"
    )
    page.reload()
    expect(first).to_have_value("58")
    button(page, "Undo").click()
    button(page, "Undo").click()
    expect(first).to_have_value("56")
    page.reload()
    expect(first).to_have_value("56")
    assert button(page, "Redo").is_enabled()
    button(page, "Redo").click()
    expect(first).to_have_value("58")
    button(page, "Undo").evaluate("undo => { for (let k = 0; k < 59; k++) undo.click() }")
    answered(page, "Bach: 2/5, Stravinsky: 3/5")
    assert shown(page, 0) == [["3", "0"], ["0", "2"]] and button(page, "Undo").is_disabled()
    first.fill("9")
    assert button(page, "Redo").is_disabled()
    page.go_back()
    expect(first).to_have_value("3")


def test_tab_goes_from_name_to_name_and_arrows_reach_remove(page):
    page.get_by_label("Name of column 1").focus()
    for text in ("Go left", "Go right", "Go up", "5"):
        page.keyboard.type(text)
        page.keyboard.press("Tab")
    assert names(page, "col") == ["Go left", "Go right"]
    assert names(page, "row") == ["Go up", "Stravinsky"] and shown(page, 0)[0] == ["5", "0"]
    payoff(page, "Ann: Go up, Go right").focus()
    for key in ("ArrowUp", "ArrowUp", "Enter"):
        page.keyboard.press(key)
    assert names(page, "col") == ["Go left"]
    for key in ("ArrowDown", "ArrowDown", "ArrowLeft", "ArrowLeft", "ArrowLeft", "Space"):
        page.keyboard.press(key)
    assert names(page, "row") == ["Go up"]


def test_pasted_cells_fill_the_table_from_where_they_land(page):
    def pasted(label, text, last, value):
        page.get_by_label(label.replace(":", "'s payoff at"), exact=True).focus()
        paste(page, text)
        expect(payoff(page, last)).to_have_value(value)

    pasted("Ann: Stravinsky, Bach", "4\t5\t6\r\n", "Ann: Stravinsky, 3", "6")
    pasted("Bob: Bach, 3", "7\n8\n1/2\n", "Bob: 3, 3", "1/2")
    pasted("Bob: Bach, Bach", "1, -1\t2, -2\n3, -3\t(9, -9)", "Ann: Stravinsky, Stravinsky", "9")
    pasted("Name of column 2", "Jazz\tFolk", "Ann: Stravinsky, Folk", "6")
    assert shown(page, 0) == [["1", "2", "0"], ["3", "9", "6"], ["0", "0", "0"]]
    assert shown(page, 1) == [["-1", "-2", "7"], ["-3", "-9", "8"], ["0", "0", "1/2"]]
    expect(page.get_by_label("Title")).to_have_value("Bach or Stravinsky")
    button(page, "Undo").click()
    assert names(page, "col") == ["Bach", "Stravinsky", "3"]

    switch(page, "Zero-sum").check()
    pasted("Ann: Bach, Bach", "0,5\t0,25", "Bob: Bach, Stravinsky", "-0.25")
    expect(page.locator("#notes")).to_have_text("'0,5' was read as '0.5'.")
    pasted("Ann: Bach, 3", "\t".join(map(str, range(100, 120))), "Ann: Bach, 20", "117")
    expect(page.locator("#notes")).to_contain_text("2 of the 20 cells did not fit")
    pasted("Ann: Bach, Bach", "1, 2\n3, 4", "Bob: Stravinsky, Bach", "4")
    expect(switch(page, "Zero-sum")).not_to_be_checked()
    pasted("Ann: Bach, Bach", "A = [[3, 0], [5, 1]]\nB = A.T", "Player 2: 1, 2", "5")


def test_a_download_starts_once_and_only_when_it_is_asked_for(page):
    tasks, held = [], []
    page.on("request", lambda r: "/run/" in r.url and tasks.append(r.post_data_json["task"]))
    page.route("**/run/*", lambda route: held.append(route), times=1)
    button(page, "Download certificate").dblclick()
    page.keyboard.press("Enter")
    page.get_by_label("Kind of file for the game").focus()
    for _ in range(4):
        page.keyboard.press("ArrowDown")
    latex = downloaded(page, button(page, "Download game").click)
    proof = downloaded(page, held[0].continue_)
    assert tasks == ["certificate", "game latex"]
    assert nashsweep.verify(nashsweep.read(latex), proof)

    page.get_by_label("Title").fill("Another")
    paste_outside(page, latex.read_text())
    expect(page.get_by_label("Title")).to_have_value("Bach or Stravinsky")


def test_long_names_leave_room_for_payoffs_on_a_phone(page, site):
    page.set_viewport_size({"width": 340, "height": 700})
    long = [f"{word} of twenty-four signs" for word in ("One", "Two")]
    A = [["3", "0"], ["0", "2"]]
    open_link(page, site, players=long, rows=long, columns=long, A=A, B=A)
    answered(page, long[1])
    page.get_by_label("Show 2 in the table").click()
    assert hidden(page, "#table tbody td input") == 0


@pytest.mark.parametrize("width", [340, 1000])
def test_a_chosen_line_is_scrolled_into_view(page, site, width):
    page.set_viewport_size({"width": width, "height": 700})
    rows, columns = (20 if width > 340 else 2), 20
    A = [[str(-100 - i - j) for j in range(columns)] for i in range(rows)]
    A[0][0] = A[-1][-1] = "1"
    sides = {"rows": [f"r{i}" for i in range(rows)], "columns": [f"c{j}" for j in range(columns)]}
    ask(page, "pure")
    open_link(page, site, **sides, A=A, B=A)
    for column in ("c19", "c0"):
        page.locator("#panel tr", has_text=column).click()
        expect(page.locator("td.played")).to_have_count(1)
        assert hidden(page, "td.played input") == 0


def test_a_dropped_strategy_is_scrolled_into_view(page, site):
    page.set_viewport_size({"width": 340, "height": 700})
    B = [["100"] * 19 + ["0"]]
    ask(page, "strict dominance")
    open_link(page, site, rows=["Up"], columns=[f"c{j}" for j in range(20)], A=B, B=B)
    page.locator("#panel tr", has_text="c19").click()
    expect(page.locator("td.dropped")).to_have_count(1)
    assert hidden(page, "td.dropped input") == 0
