"""A worked solution as JSON. Players, strategies and equilibria are counted from 1."""

from collections.abc import Iterable, Iterator
from typing import Any

from nashsweep.answers.stored.solutions import name_fields
from nashsweep.formats.documents import document, texts
from nashsweep.questions.explain.steps import Found, Mix, Round, Steps


def steps_json(steps: Steps) -> Iterator[str]:
    rows, columns = steps.kept
    fields = {
        "nearby": steps.nearby,
        "A": map(texts, steps.payoffs[0]),
        "B": map(texts, zip(*steps.payoffs[1], strict=True)),
        "rounds": map(_round, steps.rounds),
        "rows": _counted(rows),
        "columns": _counted(columns),
        "best_rows": [_counted(steps.best_responses(0, j)) for j in columns],
        "best_columns": [_counted(steps.best_responses(1, i)) for i in rows],
        "equilibria": map(_equilibrium, steps.equilibria),
        "components": [list(map(_counted, subsets)) for subsets in steps.grouping],
    }
    return document("steps", name_fields(steps.names) | fields)


def _counted(indices: Iterable[int]) -> list[int]:
    return [index + 1 for index in indices]


def _round(step: Round) -> dict[str, Any]:
    drops = [{"strategy": strategy + 1, "by": texts(by)} for strategy, by in step.beaten]
    return {"player": step.player + 1, "against": _counted(step.against), "drops": drops}


def _equilibrium(found: Found) -> dict[str, Any]:
    x, y = map(texts, found.strategies)
    working = found.working and dict(zip("xy", map(_mix, found.working), strict=True))
    return {"x": x, "y": y, "payoffs": texts(found.payoffs), "working": working}


def _mix(mix: Mix) -> dict[str, Any]:
    return {
        "support": _counted(mix.support),
        "indifferent": _counted(mix.indifferent),
        "ties": _counted(mix.ties),
        "earnings": texts(mix.earnings),
    }
