"""The catalog's trees, as `nashsweep generate` names them."""

import inspect

from nashsweep import catalog
from nashsweep.errors import InputError
from nashsweep.games.tree import Tree

TREES = {
    name.replace("_", "-") + "-tree" * (name in catalog.__all__): getattr(catalog.trees, name)
    for name in catalog.trees.__all__
}


def usage(name: str) -> str:
    parameters = inspect.signature(TREES[name]).parameters.values()
    return " ".join([name, *(f"[{each.name.upper()}={each.default}]" for each in parameters)])


LISTING = "\n\n\b\nTrees, with their numbers in order:\n" + "\n".join(
    f"  {usage(name)}\n      {(make.__doc__ or '').splitlines()[0]}" for name, make in TREES.items()
)


def generated_tree(name: str, given: dict[str, int], more: tuple[str, ...]) -> Tree:
    numbers: list[int | str] = [given[key] for key in given.keys() & {"n"}]
    numbers += [int(word) if word.isdecimal() and len(word) < 20 else word for word in more]
    if given.keys() - {"n"} or len(numbers) > len(inspect.signature(TREES[name]).parameters):
        raise InputError(f"this game takes nothing more than {usage(name)}")
    tree: Tree = TREES[name](*numbers)
    return tree
