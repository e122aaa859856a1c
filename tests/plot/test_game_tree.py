import pytest

import nashsweep
from nashsweep import InputError, UnsupportedError, plot
from nashsweep.catalog import trees


def test_the_moves_have_the_probabilities_and_the_path_is_heavy():
    found = nashsweep.outcomes(tree := trees.beer_quiche())
    (axes,) = plot.tree(tree, found.components[1]).axes
    words = [text.get_text() for text in axes.texts]
    assert (words.count("quiche: 1"), words.count("beer: 0")) == (2, 2)
    assert {"strong: 9/10", "3, 1"} <= set(words)
    assert sum(line.get_linewidth() > 2 for line in axes.lines) == 6
    assert sum(bool(getattr(text, "arrow_patch", None)) for text in axes.texts) == 2
    assert "beer: 1" in [text.get_text() for text in plot.tree(found).axes[0].texts]


def test_what_cannot_be_drawn():
    with pytest.raises(UnsupportedError, match="up to 80 ends"):
        plot.tree(trees.first_price())
    with pytest.raises(InputError, match="of this tree"):
        plot.tree(trees.beer_quiche(), nashsweep.outcomes(trees.one_card_poker())[0])


def test_the_command(cli, tmp_path):
    nashsweep.write(trees.beer_quiche(), tmp_path / "tree.efg")
    arguments = "plot", "tree.efg", "--kind", "tree", "-o", "tree.svg", "--component"
    status, _, err = cli(*arguments, 3)
    assert status == 2 and "has 2 components" in err and not (tmp_path / "tree.svg").exists()
    assert cli(*arguments, 2).status == 0 and "quiche: 1" in (tmp_path / "tree.svg").read_text()
