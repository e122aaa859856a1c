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


def test_a_refinement_is_drawn_with_its_beliefs(cli, tmp_path):
    (axes,) = plot.tree(tree := trees.two_entries(), refine="sequential").axes
    assert {"left: 1", "yield: 1", "[1]", "[0]"} <= {text.get_text() for text in axes.texts}
    assert axes.get_title() == "Refinement: sequential"
    with pytest.raises(InputError, match="not both"):
        plot.tree(tree, nashsweep.outcomes(tree)[0], refine="sequential")
    nashsweep.write(tree, tmp_path / "tree.efg")
    arguments = "plot", "tree.efg", "--refine", "sequential", "-o", "tree.svg"
    assert "has 1 component" in cli(*arguments, "--component", 2).err
    assert "go with --kind tree" in cli(*arguments, "--kind", "payoffs").err
    assert cli(*arguments).status == 0 and "left: 1" in (tmp_path / "tree.svg").read_text()
