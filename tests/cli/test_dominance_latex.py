from nashsweep import Game, catalog, write


def test_each_removal_has_a_row(cli):
    write(catalog.first_price(6), "g.nfg")
    out = cli("dominance", "g.nfg", "--format", "latex")[1]
    assert r"5 & Player 1 & 0 & 1: $\frac{2}{3}$, 3: $\frac{1}{3}$ \\" in out
    assert r"A 3$\times$4 game is left. It has the same equilibria." in out


def test_no_removal_gives_no_table(cli):
    write(Game([[1, 0], [0, 1]], row_names=["a_b", "50%"]), "g.nfg")
    out = cli("dominance", "g.nfg", "--weak", "--format", "latex")[1]
    assert "tabular" not in out and "No strategy is weakly dominated." in out
    assert r"keeps a\_b, 50\%." in out
