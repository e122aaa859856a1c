"""A table of floats, and the net effect of the pivots since it was last updated. It only guesses.

Most pivots undo earlier ones: a few hundred exchange only about sixty rows R for columns C. With
G the inverse of T[R, C], the table has then become T − T[:, C]·G·T[R, :] outside R and C. A pivot
needs just one row and one column of that, so only G is kept up to date. A variable that comes back
returns to its place, and so leaves no trace.

These functions run as they are, on NumPy, until `dual_compiled` is worth loading.
"""

from typing import NamedTuple

from nashsweep.kernels.vectors import (
    Floats,
    Indices,
    add_outer,
    assign,
    clear,
    dot,
    find,
    less_product,
    multiply,
    put,
)


class Exchanges(NamedTuple):
    """The variables of rows[t] and columns[t] have changed places, for each t below the size."""

    at_once: bool  # a small table is updated at each pivot instead, and the size stays 0
    size: Indices  # one number
    rows: Indices
    columns: Indices
    acrosses: Floats  # those rows of the table
    downs: Floats  # and those columns
    across: Floats  # the pivot's row, as it is now
    down: Floats  # and its column
    inverse: Floats  # G
    shares: Floats  # how much of each of `acrosses` and of `downs` those two lose; and room


def read_row(table: Floats, net: Exchanges, row: int) -> int:
    """Into `across`. Returns the row's place among the exchanges, or −1."""
    if net.at_once:
        assign(net.across, 1.0, table[row])
        return -1
    count = net.size[0]
    shares, place = net.shares[0][:count], find(net.rows[:count], row)
    if place < 0:
        assign(net.shares[2][:count], -1.0, net.downs[:count, row])
        less_product(shares, 0.0, shares, net.shares[2][:count], net.inverse)
    else:
        assign(shares, 1.0, net.inverse[place][:count])
    less_product(net.across, 1.0 if place < 0 else 0.0, table[row], shares, net.acrosses)
    put(net.across, net.columns[:count], 1.0, shares)
    return place


def read_column(table: Floats, net: Exchanges, column: int) -> int:
    """Into `down`. Returns the column's place among the exchanges, or −1."""
    if net.at_once:
        assign(net.down, 1.0, table[:, column])
        return -1
    count = net.size[0]
    shares, place = net.shares[1][:count], find(net.columns[:count], column)
    if place < 0:
        assign(net.downs[count], 1.0, table[:, column])
        assign(net.shares[2][:count], 1.0, net.acrosses[:count, column])
        multiply(shares, net.inverse, net.shares[2][:count])
    else:
        assign(shares, -1.0, net.inverse[:count, place])
    less_product(net.down, 1.0 if place < 0 else 0.0, net.downs[count], shares, net.downs)
    put(net.down, net.rows[:count], -1.0, shares)
    return place


def pivot_entry(
    table: Floats, net: Exchanges, row: int, column: int, leaving: int, entering: int
) -> float:
    """Once its row and column have been read. It has more digits than their 32-bit floats."""
    if net.at_once:
        return float(table[row, column])
    if leaving >= 0:
        return float(-net.shares[1, leaving])
    if entering >= 0:
        return float(net.shares[0, entering])
    return float(table[row, column] - dot(net.shares[0][: net.size[0]], net.shares[2]))


def set_row(table: Floats, net: Exchanges, place: int, row: int, scale: float) -> None:
    count = net.size[0]
    net.rows[place] = row
    assign(net.acrosses[place], 1.0, table[row])
    assign(net.inverse[:count, place], -scale, net.shares[1][:count])


def set_column(net: Exchanges, place: int, column: int, scale: float) -> None:
    count = net.size[0]
    net.columns[place] = column
    if place < count:
        assign(net.downs[place], 1.0, net.downs[count])
    assign(net.inverse[place][:count], -scale, net.shares[0][:count])


def move_row(net: Exchanges, old: int, new: int) -> None:
    net.rows[new] = net.rows[old]
    assign(net.acrosses[new], 1.0, net.acrosses[old])
    assign(net.inverse[:, new], 1.0, net.inverse[:, old])


def move_column(net: Exchanges, old: int, new: int) -> None:
    net.columns[new] = net.columns[old]
    assign(net.downs[new], 1.0, net.downs[old])
    assign(net.inverse[new], 1.0, net.inverse[old])


def note(
    table: Floats, net: Exchanges, row: int, column: int, leaving: int, entering: int, scale: float
) -> None:
    """A pivot on 1/scale, whose row and column have been read, and were at these places.

    Where the two meet, `down` must now have 1, and `across` −1.
    """
    if net.at_once:
        clear(table[row])
        clear(table[:, column])
        add_outer(table, -scale, net.down, net.across)
        return
    count = net.size[0]
    add_outer(net.inverse, scale, net.shares[1][:count], net.shares[0][:count])
    if leaving < 0 and entering < 0:
        set_row(table, net, count, row, scale)
        set_column(net, count, column, scale)
        net.inverse[count, count] = scale
        net.size[0] += 1
    elif leaving < 0:
        set_row(table, net, entering, row, scale)
    elif entering < 0:
        set_column(net, leaving, column, scale)
    else:  # both go back, so their partners become a pair
        move_column(net, entering, leaving)
        move_row(net, count - 1, entering)
        move_column(net, count - 1, entering)
        net.size[0] -= 1
