"""The answer's side of the page: in Chromium, and its tasks where a test must set the moment."""

import asyncio
import itertools
import json
import re
import shutil
import subprocess
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, closing
from fractions import Fraction
from io import BytesIO
from types import SimpleNamespace

import games
import oracle
import pytest
from browsing import IN_A_BROWSER, answered, ask, downloaded, drop, expect, paste
from conftest import ROOT
from test_server import ENDLESS, send

import nashsweep
from nashsweep import catalog
from nashsweep.errors import NashsweepError
from nashsweep.games.display import number_text
from nashsweep.messages import for_page
from nashsweep.timing import Stop
from nashsweep.web.page_task import PageTask
from nashsweep.web.pool import MOST_AT_ONCE, Solve
from nashsweep.web.tasks import perform
from nashsweep.web.views import DECIMALS

pytestmark = IN_A_BROWSER


CHICKEN = ',Yield,Dare\nYield,"6, 6","2, 7"\nDare,"7, 2","0, 0"'
LEAD = ',Left,Right\nUp,"2, 1","4, 0"\nDown,"1, 0","3, 1"'


def press(page, name):
    page.locator("#panel").get_by_role("button", name=name).first.click()


def saved(page, kind):
    return downloaded(page, lambda: press(page, f"Download {kind}")).read_text(encoding="utf-8")


def ended(page):
    expect(page.locator("#tabs .busy")).to_have_count(0)


def from_catalog(page, name, size):
    page.get_by_label("A game from the catalog").select_option(name)
    page.get_by_label("n =").fill(str(size))
    page.keyboard.press("Enter")


def identity(n):
    return f"A = {[[int(i == j) for j in range(n)] for i in range(n)]}\nB = A.T"


def source(A, B):
    rows, columns = ([str(k) for k in range(size)] for size in (len(A), len(A[0])))
    A, B = ([list(map(str, row)) for row in M] for M in (A, B))
    names = {"title": "", "players": ["Ann", "Bob"], "rows": rows, "columns": columns}
    return {"table": names | {"A": A, "B": B, "fill": ""}}


def performed(name, game, stop_at=lambda event: False, stopped=False):
    """The last event of each kind. Stop is pressed at the start, or at an event."""
    events = {}

    def receive(event):
        events.update(event)
        if stop_at(event):
            task.stopped.set()

    task = PageTask(json.dumps({"task": name, "game": game}).encode(), receive)
    if stopped:
        task.stopped.set()
    perform(task)
    return events


def test_correlated_and_commitment(page):
    paste(page, CHICKEN)
    ask(page, "correlated")
    answered(page, "No correlated equilibrium has a larger sum of payoffs than this one's 21/2.")
    expect(page.locator("#panel tbody tr")).to_have_text(
        ["1YieldYield1/20.500", "2YieldDare1/40.250", "3DareYield1/40.250"]
    )
    press(page, "Show 2 in the table")
    expect(page.locator("#table td.played input").last).to_have_value("7")
    assert json.loads(saved(page, "JSON"))["distribution"] == [["1/2", "1/4"], ["1/4", "0"]]
    ask(page, "coarse correlated")
    answered(page, "No coarse correlated equilibrium has")

    paste(page, LEAD)
    ask(page, "stackelberg row")
    answered(page, "Up: 1/2, Down: 1/2")
    for kind, cells in (("mixed", 2), ("pure", 1)):
        press(page, f"Show the {kind} commitment")
        expect(page.locator("#table td.played")).to_have_count(cells)
    assert r"\frac{7}{2}" in saved(page, "LaTeX")
    ask(page, "stackelberg column")
    answered(page, "Player 2 commits first")


def test_most_entropy_and_the_worked_solution(page):
    ask(page, "most entropy")
    answered(page, "sum to 1.346023334")
    press(page, "Show this equilibrium")
    expect(page.locator("#table td.played")).to_have_count(4)
    ask(page, "worked solution")
    answered(page, "2p + 0(1 - p) = 0p + 3(1 - p)")
    assert r"\subsection*{The game}" in saved(page, "LaTeX")
    from_catalog(page, "covariant", 9)
    answered(page, "but this game is 9×9; the tab Equilibria lists its equilibria")


def test_stop_in_the_other_answers():
    game = {"catalog": "covariant", "size": "5"}
    for name in ("correlated", "coarse correlated", "most entropy", "worked solution"):
        with pytest.raises((NashsweepError, Stop), match=r"^Stopped before the end\."):
            performed(name, game, stopped=True)
    events = performed("stackelberg row", source([[2, 4], [1, 3]], [[1, 0], [0, 1]]), stopped=True)
    assert not events["answer"]["complete"]
    for text in (events["answer"]["verdict"], events["files"]["rounded tex"]):
        assert "It was stopped before the end. It is NOT proved optimal" in text


def test_decimals_on_the_screen_and_in_downloads(page):
    page.get_by_label("Decimals").check()
    paste(page, "A = [[10000, 0], [0, 1]]\nB = [[0, 1], [5000, 0]]")
    for text in ("1: 0.9998, 2: 0.0002", "1: 0.0001, 2: 0.9999", "gets 0.9999"):
        answered(page, text)
    press(page, "Show 1 in the table")
    expect(page.locator("#table")).to_contain_text("0.9998", use_inner_text=True)
    assert json.loads(saved(page, "JSON"))["subsets"][0]["y"] == ["0.0001", "0.9999"]
    assert "$0.9998$" in saved(page, "LaTeX")
    page.get_by_label("Decimals").uncheck()
    assert json.loads(saved(page, "JSON"))["subsets"][0]["y"] == ["1/10001", "10000/10001"]


def test_no_fraction_passes_for_a_whole_number():
    texts = {"1/3": "0.333", "5": "5", "0.9995": "0.9995", "-1/30000": "-0.00003"}
    texts |= {"2.99991": "2.9999", "1e-40": "≈1e-40"}
    assert {value: number_text(Fraction(value), DECIMALS) for value in texts} == texts


def test_stop_keeps_a_long_list(page):
    paste(page, identity(20))
    answered(page, re.compile(r"\d\d,\d{3} found"))
    press(page, "Stop")
    answered(page, "The list is PARTIAL: there may be more")
    count = int(re.sub(r"\D", "", page.locator(".verdict").inner_text().split()[0]))
    result = json.loads(saved(page, "JSON"))
    assert not result["complete"] and len(result["subsets"]) == count >= 10_000


def test_a_worker_that_has_heard_a_stop_may_be_silent():
    async def lines():
        solve, worker = Solve(""), SimpleNamespace(stdin=BytesIO(), stdout=asyncio.StreamReader())
        solve.stop(patience=0.01)
        worker.stdout.feed_data(b'{"heeded": true}\n')
        asyncio.get_running_loop().call_later(0.05, worker.stdout.feed_data, b'{"answer": 1}\n\n')
        await solve.run(worker, b"")
        return [json.loads(solve.lines.get_nowait()) for _ in range(2)]

    with ThreadPoolExecutor() as threads:  # Playwright has this thread's loop
        assert threads.submit(asyncio.run, lines()).result() == [{"heeded": True}, {"answer": 1}]


def test_a_question_waits_for_a_place_and_a_game_opens_without_one(page, site):
    from_catalog(page, "covariant", 70)
    expect(page.locator("#heading")).to_contain_text("70×70")
    for task in ("subsets", "extreme", "perfect"):
        ask(page, task)
        answered(page, "Stop")
    ask(page, "pure")
    answered(page, "Stop one, or wait for it")
    press(page, "Stop “Extreme”")
    answered(page, "FILTERED: only pure")
    expect(page.locator("#panel [aria-busy]")).to_have_count(0)
    with ExitStack() as stack:
        for k in range(MOST_AT_ONCE - 2):
            assert stack.enter_context(closing(send(site[0], f"/run/{k}", ENDLESS))).status == 200
        ask(page, "best welfare")
        answered(page, "This one starts when one of them ends")
        paste(page, LEAD)
        answered(page, "It is optimal over all equilibria")


def test_a_trees_behaviour_is_downloaded_and_no_command_is_advised(page):
    drop(page, ROOT / "examples" / "kuhn-poker.efg")
    page.get_by_role("button", name="Show as a table").click()
    expect(page.locator("#maps")).to_be_visible()
    answered(page, "Q folds: 2/3, Q calls: 1/3")
    assert len(json.loads(saved(page, "JSON"))["subsets"][0]["behaviour"]) == 12
    assert "Information set" in saved(page, "LaTeX")
    assert "nashsweep" not in page.locator("#panel").inner_text()


def test_advice_is_for_the_page():
    with pytest.raises(NashsweepError) as refusal:
        nashsweep.outcomes(catalog.trees.centipede(4), refine="intuitive")
    assert for_page(refusal.value).endswith(". “Refinement: sequential” takes this tree")
    note = performed("extreme", source([[0.1 + 0.2, 0], [0.3, 1]], [[1, 0], [1, 0]]))["note"]
    assert note.endswith("Give the payoffs as fractions to avoid this.")


def test_a_hopeless_run_says_so(tune):
    tune(measured_seconds=0.05)
    notes, reports = [], itertools.count()

    def judged(event):
        notes.extend(filter(None, [event.get("note")]))
        return "note" in event or next(reports) > 400  # without the note, it must still end

    assert not performed("subsets", ENDLESS["game"], judged)["answer"]["complete"]
    assert notes[0].startswith("This game may be too large to enumerate")
    assert notes[0].endswith("It goes on until you press Stop. A list then keeps what was found.")


def test_a_long_remark_is_cut(page):
    ask(page, "extreme")
    from_catalog(page, "ultimatum", 9)
    answered(page, 'Mixes of these form 1 continuum of equilibria. Choose "All, as sets"')
    assert max(map(len, page.locator("#panel p").all_inner_texts())) < 200


def test_best_says_when_others_tie(page):
    ask(page, "best welfare")
    answered(page, "Other equilibria tie with it.")
    ask(page, "best row")
    answered(page, "only best row")
    expect(page.locator("#panel")).not_to_contain_text("tie with")


def test_ties_against_brute_force():
    for seed in range(60):
        A, B = games.general(seed, most=4, spread=1)
        pairs = oracle.brute_force(A, B)
        for task, (u, v) in (("best welfare", (1, 1)), ("worst row", (-1, 0))):
            worths = [u * oracle.earned(A, *pair) + v * oracle.earned(B, *pair) for pair in pairs]
            verdict = performed(task, source(A, B))["answer"]["verdict"]
            assert ("tie with it" in verdict) == (worths.count(max(worths)) > 1), seed


def test_the_indices_follow_the_answer(page):
    expect(page.locator("#panel th small")).to_have_text(["index +1", "index +1", "index -1"])
    ended(page)
    assert json.loads(saved(page, "JSON"))["index"] == [1, 1, -1]

    game = source(*[[[1, 0], [0, 1]]] * 2)
    events = performed("subsets", game, lambda event: "indices" in event.get("phase", ""))
    assert [text for _, text in events["indices"]["lines"]] == ["index ?"] * 3
    assert (
        list(events).index("answer") < list(events).index("files") < list(events).index("indices")
    )


def test_a_picture_is_enlarged_and_saved(page):
    ask(page, "pictures")
    press(page, "Enlarge: What the equilibria pay")
    small = page.locator("#panel img").first.bounding_box()["width"]
    assert page.locator("dialog[open] img").bounding_box()["width"] > 1.5 * small
    page.keyboard.press("Escape")
    assert "Correlated equilibria" in saved(page, "SVG: What the equilibria pay")


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="LaTeX is not installed")
def test_latex_downloads_compile(tmp_path):
    game, parts = source([[3, 0], [0, 2], [1, -1]], [[2, 0], [0, 3], [1, 1]]), []
    game["table"]["rows"] = ["50% & up", "a_b #1", "$x^2$"]
    tasks = (
        "subsets",
        "extreme",
        "correlated",
        "stackelberg row",
        "most entropy",
        "strict dominance",
    )
    for task in (*tasks, "worked solution"):
        parts.append(performed(task, game)["files"]["rounded tex"])
    start, end = r"\documentclass{article}\begin{document}", r"\end{document}"
    (tmp_path / "all.tex").write_text("\n".join([start, *parts, end]), encoding="utf-8")
    command = ["pdflatex", "-halt-on-error", "-interaction=nonstopmode", "all.tex"]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, timeout=60)
    assert done.returncode == 0, done.stdout
