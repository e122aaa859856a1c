"""A statement by cases, as a paper has it."""

from collections.abc import Iterable, Iterator, Mapping, Sequence

from nashsweep.present.document import Block, Equations, Paragraph, name

Lines = list[tuple[str, str]]


def proposition(
    scope: str, subject: str, complete: bool, cases: Mapping[str, Lines]
) -> Iterator[Block]:
    """The keys are the conditions. An empty one always holds, and a case without lines has none."""
    if cases:
        extent = "are as follows" if complete else "include the following"
        yield Paragraph(f"Proposition. For {scope}, the {subject} {extent}.")
    for where, lines in cases.items():
        opening = f"If {where}" if where else "For all values"
        yield Paragraph(f"{opening}:" if lines else f"{opening}, there is none.")
        yield from [Equations(lines)] * bool(lines)


def play_line(player: str, play: str, payoff: str) -> str:
    does = f"plays {play}, and " if play else ""
    return f"{name(player)} {does}gets {payoff}."


def and_listed(items: Iterable[str]) -> str:
    texts: Sequence[str] = list(items)
    return " and ".join(filter(None, [", ".join(texts[:-1]), *texts[-1:]]))
