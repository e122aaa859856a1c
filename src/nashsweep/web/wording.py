"""The library advises flags and commands. The page says what to do on the page instead."""

import re

_ADVICE = {
    # A run's pace and limits
    r"Use --one \(.*": "It goes on until you press Stop. A list then keeps what was found.",
    r"The time limit was reached\.": "It was stopped before the end.",
    # Rounded payoffs
    r"A tolerance of 0 forbids this\.": "Give the payoffs as fractions to avoid this.",
    r", or restore the ties with --tolerance \S+ \(tolerance=\)": "",
    r"; --exact-floats keeps it\.": ". Give the payoffs as fractions to avoid this.",
    r"give exact payoffs \(Game\.from_factors\), or a tolerance of 0": (
        "give the payoffs as fractions"
    ),
    # Games that are too large
    r"solve without --steps lists": "the tab Equilibria lists",
    r"nashsweep dominance may make it smaller": "The tab Steps shows which strategies can go",
    r"; trace and polyhedra give the same as tables": "",
    # Trees
    r"use nashsweep outcomes --refine subgame-perfect": "go back to the tree with Undo",
    r"nashsweep outcomes \(read_tree and outcomes\) solves a tree in its own size": (
        "the tree is solved as it is, and can be downloaded as .efg"
    ),
    r" \(knows=\)": "",
    r"nashsweep outcomes \(read_tree and outcomes\)": "choosing “Who knows the type” in “Open…”",
    r"nashsweep outcomes(?= gives| solves)": "The tree's own view",
    r"nashsweep subsets solves": "“Show as a table” solves",
    r"--refine ([a-z-]+)": r'the refinement "\1"',
    r"(?<=\. )the refinement": "The refinement",
    r" (--format json|Python's \.play) has it\.": "",
    r" A longer --timeout, or Python's \.play, gives them\.": "",
}


def for_page(text: str) -> str:
    for advice, instead in _ADVICE.items():
        text = re.sub(advice, instead, text)
    return text
