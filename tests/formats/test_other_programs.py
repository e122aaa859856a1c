"""Files in the forms that other programs write, for a game neither square nor symmetric."""

import pytest
from tables import COLUMNS, ROWS, A, B, payoffs

from nashsweep import InputError, NashsweepWarning

pytestmark = pytest.mark.filterwarnings("error::nashsweep.NashsweepWarning")


def gte_table(first, second, size='size="{ 2 3 }"', columns='"Low" "Mid" "High"'):
    return f"""<gte version="0.1">
  <gameDescription/>
  <display><color player="1">#FF0000</color></display>
  <players><player playerId="1">I</player><player playerId="2">II</player></players>
  <strategicForm {size}>
    <strategy player="I">{{ "Go" "Wait" }}</strategy>
    <strategy player="II">{{ {columns} }}</strategy>
    <payoffs player="I">{first}</payoffs>
    <payoffs player="II">{second}</payoffs>
  </strategicForm>
</gte>"""


@pytest.mark.parametrize("size", ['size="{ 2 3 }"', ""])
@pytest.mark.parametrize("end", ["\n", " "])
def test_gte_writes_a_line_for_each_strategy_of_player_2(read, size, end):
    game = read(gte_table(f"4 3{end}-1 0{end}1/2 9", f"7 -2{end}8 1{end}1 6{end}", size))
    assert (payoffs(game), game.row_names, game.column_names) == ((A, B), ROWS, COLUMNS)


def test_a_square_game_of_gte(read):
    game = read(gte_table("3 5\n0 1", "3 0\n5 1", 'size="{ 2 2 }"', '"go" "wait"'))
    assert payoffs(game) == ([[3, 0], [5, 1]], [[3, 5], [0, 1]])


def test_gte_lines_that_fit_only_as_rows_get_a_note(read):
    with pytest.warns(NashsweepWarning, match="a line for each strategy of player 2"):
        assert payoffs(read(gte_table("4 -1 .5\n3 0 9", "7 8 1\n-2 1 6"))) == (A, B)
    with pytest.raises(InputError, match=r"line 8: .*expected 3 lines of 2"):
        read(gte_table("4 3\n-1 0", "7 -2\n8 1"))
