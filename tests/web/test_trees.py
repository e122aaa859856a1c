"""Trees, types and a parameter, in a real Chromium."""

from fractions import Fraction

from browsing import IN_A_BROWSER, answered, downloaded, drop, expect, paste, payoff
from conftest import SAMPLES

import nashsweep
from nashsweep.catalog import trees
from nashsweep.web.slider import slider_view

pytestmark = IN_A_BROWSER


def number(page, label):
    return page.get_by_label(label, exact=True)


def dropped(page, tree, folder):
    nashsweep.write(tree, folder / "tree.efg")
    drop(page, folder / "tree.efg")


def follow_link(page):
    page.get_by_role("button", name="Copy link").click()
    link = page.evaluate("navigator.clipboard.readText()")
    page.goto("about:blank")
    page.goto(link)


def test_a_tree_is_drawn_edited_refined_and_linked(page, tmp_path):
    dropped(page, trees.beer_quiche(), tmp_path)
    answered(page, "2 maximal Nash subsets")
    expect(page.locator("#tree path.set")).to_have_count(2)
    page.get_by_label("Refinement").select_option("outcomes intuitive")
    answered(page, "Rejected")
    page.get_by_label("Show 1 in").click()
    expect(page.locator(".played > .edge bdi")).to_have_text(
        "strong beer walk weak beer walk".split()
    )

    page.get_by_label("Refinement").select_option("outcomes")
    number(page, "Probability after strong").fill("1/4")
    answered(page, "sum to 7/20")
    number(page, "Probability after weak").fill("3/4")
    answered(page, "beer: 1/3, quiche: 2/3")
    page.get_by_label("Show 1 in").click()
    expect(page.locator(".edge b").first).to_contain_text("1/2")
    found = nashsweep.read_outcomes(downloaded(page, page.get_by_text("Download JSON").click))
    proof = downloaded(page, page.get_by_role("button", name="Download certificate").click)
    assert found[0].payoff_ranges[1] == (Fraction(3, 4),) * 2 and nashsweep.verify(
        found.tree, proof
    )

    number(page, "Sender's payoff after weak, quiche, duel").fill("1O")
    expect(page.locator("#faults")).to_contain_text("after weak, quiche, duel")
    page.get_by_role("button", name="Undo").click()
    follow_link(page)
    answered(page, "beer: 1/3, quiche: 2/3")


def test_a_large_tree_is_folded(page, tmp_path):
    dilemma = nashsweep.Game([[3, 0], [5, 1]], [[3, 5], [0, 1]])
    dropped(page, nashsweep.Tree.repeated(dilemma, 3), tmp_path)
    folded = page.locator(".dot[aria-expanded=false]")
    expect(folded).to_have_count(16)
    folded.first.click()
    expect(folded).to_have_count(17)
    page.get_by_label("Refinement").select_option("outcomes subgame-perfect")
    page.get_by_label("Show 1 in").click()
    expect(page.locator(".played > .node input").first).to_have_value("3")


def test_one_table_for_each_type(page):
    page.get_by_label("A new game with types").select_option("bayesian")
    answered(page, "low cost → Build")
    number(page, "Name of type 2").fill("cheap")
    payoff(page, "Incumbent: cheap, Wait, Stay out").fill("9")
    page.get_by_label("Add a type").click()
    page.get_by_label("Remove type 1").click()
    number(page, "Probability of type 3").fill("1/3")
    answered(page, "type 3 →")
    page.get_by_label("Who knows the type").first.select_option("signalling")
    answered(page, "Build →")
    follow_link(page)
    expect(payoff(page, "Incumbent: type 3, Wait, Stay out")).to_have_value("9")
    expect(page.locator("#tree path.set")).to_have_count(2)


def test_a_letter_brings_a_slider(page):
    payoff(page, "Ann: Bach, Bach").fill("v-7c")
    page.get_by_label("The symbol that varies").select_option("c")
    number(page, "Value of v").fill("3")
    threshold = page.get_by_label("Threshold at c = 3/7")
    expect(threshold).to_be_visible()
    expect(page.locator("#regimes")).to_contain_text("2/(5 - 7c)")
    expect(page.locator("#regimes tr.absent")).to_have_count(2)
    answered(page, "1 maximal Nash subset in")
    threshold.click()
    expect(page.locator("#at")).to_have_text("At c = 3/7")
    answered(page, "anything from")
    page.get_by_role("slider").press("Home")
    answered(page, "Bach: 2/5, Stravinsky: 3/5")
    expect(page.locator("#regimes tr.absent")).to_have_count(0)
    expect(page.locator("#curves img")).to_be_visible()
    stored = downloaded(page, page.locator("#regimes").get_by_text("Download JSON").click)
    assert nashsweep.read_regimes(stored).thresholds == (Fraction(3, 7),)

    number(page, "Highest value").fill("-1")
    expect(page.locator("#regimes")).to_contain_text("range of c is empty")
    answered(page, "no answer")
    payoff(page, "Ann: Bach, Bach").fill("cost")
    expect(page.locator("#faults")).to_contain_text("a symbol is a single letter")
    payoff(page, "Ann: Bach, Bach").fill("3")
    answered(page, "3 maximal Nash subsets")
    expect(page.get_by_role("slider")).to_be_hidden()


def test_a_pasted_game_with_a_symbol_and_zero_sum(page):
    page.get_by_role("switch", name="Zero-sum").check()
    page.locator("h1").click()
    paste(page, "\tL\tR\nU\t1-2t\t0\nD\t0\t1\n")
    expect(page.get_by_label("Threshold at t = 1/2")).to_be_visible()
    expect(payoff(page, "Player 2: U, L")).to_have_value("-(1 - 2t)")


def test_links_of_version_2(page, site):
    texts = "Bach: 2/3, Stravinsky: 1/3", "beer: 1/3, quiche: 2/3", "beer: 1/3, quiche: 2/3"
    for link, text in zip((SAMPLES / "links-v2.txt").read_text().split(), texts, strict=True):
        page.goto("about:blank")
        page.goto(site[0] + link)
        answered(page, text)
    expect(page.get_by_label("Threshold at p = 1/2")).to_be_visible()


def test_the_range_and_the_value_outlast_an_edit_but_no_answer_does(page):
    cell = payoff(page, "Ann: Bach, Bach")
    cell.fill("100-c")
    number(page, "Highest value").fill("inf")
    page.get_by_label("Threshold at c = 100").click()
    cell.fill("7")
    answered(page, "Bach: 2/9")
    cell.fill("7-")
    expect(page.locator("#faults")).to_contain_text("'7-'")
    expect(page.locator("#regimes")).to_be_hidden()
    cell.fill("7-c")
    expect(page.get_by_label("Threshold at c = 7")).to_be_visible()
    expect(page.locator("#at")).to_have_text("At c = 100")


def test_pasting_into_a_type_and_its_table_at_one_value(page):
    page.get_by_label("A new game with types").select_option("bayesian")
    payoff(page, "Incumbent: low cost, Build, Enter").focus()
    paste(page, "c, 2\t3, 4\n5, 6\t7, 8\n9, 9\t9, 9")
    expect(payoff(page, "Entrant: low cost, Wait, Stay out")).to_have_value("8")
    expect(page.locator("#notes")).to_contain_text("did not fit")
    page.locator("#regimes").get_by_label("Show 1 in the tree").click()
    expect(page.locator(".played > .edge bdi").first).to_have_text("high cost")
    page.get_by_role("button", name="Show as a table").click()
    expect(page.locator("#notes")).to_contain_text("the payoffs at c = 1/2")


def test_close_thresholds_each_get_a_stop_and_a_pole_is_no_start():
    A = [["(c-1)*(c^2-2)/(c-500)", 0], [0, "c-2"]]
    found = nashsweep.vary(A, [[1, 0], [0, 1]], over=("c", 0, 1000))
    view = slider_view(Fraction(0), Fraction(1000), None, found)
    values = list(map(Fraction, view["values"]))
    assert [values[mark["step"]] for mark in view["marks"]] == [1, Fraction("1.414214"), 2]
    assert values == sorted(set(values)) and len(values) == 201 and values[view["step"]] == 505
