"""The game of `tables.py`, as consoles print it and as papers set it."""

CONSOLES = {
    "nashpy": """>>> game = nash.Game(A, B)
>>> game
Bi matrix game with payoff matrices:

Row player:
[[ 4.  -1.   0.5]
 [ 3.   0.   9. ]]

Column player:
[[ 7  8  1]
 [-2  1  6]]
""",
    "quantecon": """2-player NormalFormGame with payoff profile array:
[[[ 4. ,  7. ],  [-1. ,  8. ],  [ 0.5,  1. ]],
 [[ 3. , -2. ],  [ 0. ,  1. ],  [ 9. ,  6. ]]]
""",
    "r printed": """> A
     [,1] [,2] [,3]
[1,]    4   -1  0.5
[2,]    3    0  9.0
> B
     [,1] [,2] [,3]
[1,]    7    8    1
[2,]   -2    1    6
""",
    "r in slices": """> A
     [,1] [,2]
[1,]    4   -1
[2,]    3    0
     [,3]
[1,]  0.5
[2,]  9.0
> B
     [,1] [,2] [,3]
[1,]    7    8    1
[2,]   -2    1    6
""",
    "r typed": """> A <- matrix(c(4, -1, 1/2,
+   3, 0, 9), nrow = 2, byrow = TRUE)
> B <- matrix(c(7, -2, 8, 1, 1, 6), ncol=3)
""",
    "r bound": "A <- rbind(c(4, -1, .5), c(3, 0, 9))\nB <- cbind(c(7, -2), c(8, 1), c(1, 6))\n",
    "python": """>>> import numpy as np
>>> A = np.array([[4, -1, 0.5],
...               [3, 0, 9]])
>>> B = [[7, 8, 1], [-2, 1, 6]]
>>> game = nash.Game(A, B)
>>> row, column = game.lemke_howson(0)
>>> row
array([1., 0.])
""",
    "ipython": """In [1]: A
Out[1]:
array([[ 4. , -1. ,  0.5],
       [ 3. ,  0. ,  9. ]])

In [2]: B
Out[2]:
array([[ 7,  8,  1],
       [-2,  1,  6]])
""",
    "swapped": "P = [[7, 8, 1], [-2, 1, 6]]\nQ = [[4, -1, .5], [3, 0, 9]]\ng = nash.Game(Q, P)\n",
    "sage typed": """sage: A = matrix(QQ, [[4, -1, 1/2], [3, 0, 9]])
sage: B = matrix([[7, 8, 1],
....:             [-2, 1, 6]])
sage: g = NormalFormGame([A, B])
""",
    "sage printed": "sage: A\n[  4  -1 1/2]\n[  3   0   9]\nsage: B\n[ 7  8  1]\n[-2  1  6]\n",
    "julia typed": "A = [4 -1 1//2; 3//1 0 9]\nB = [7 8 1; -2 1 6]\n",
    "julia printed": """julia> A
2×3 Matrix{Rational{Int64}}:
 4//1  -1//1  1//2
 3//1   0//1  9//1

julia> B
2×3 Matrix{Int64}:
  7  8  1
 -2  1  6
""",
    "matlab": "clear; clc\nA = [4 -1 .5; 3 0 9];  % mine\nB = [7 8 1; -2 1 6]  % yours\n",
    "script": """\"\"\"Homework.\"\"\"
rows = ["Go", "Wait"]
P = np.array([[7, 8, 1], [-2, 1, 6]], dtype=int)
Q = [[4, -1, .5], [3, 0, 9]]
print(list(nash.Game(Q, P).support_enumeration()))
""",
    "r dotted": "u.2 <- matrix(c(7,-2,8,1,1,6), 2)\nu.1 <- matrix(c(4,3,-1,0,.5,9), 2)\n"
    'rownames(u.1) <- c("a", "b")\ng <- Game(u.1, u.2)',
    "knitr": "##      [,1] [,2] [,3]\n## [1,]    4   -1  0.5\n## [2,]    3    0  9.0\n\n"
    "##      [,1] [,2] [,3]\n## [1,]    7    8    1\n## [2,]   -2    1    6\n",
    "r integers": "A <- rbind(c(4L, -1L, .5), c(3L, 0L, 9L))\n"
    "B <- matrix(c(7L, -2L, 8L, 1L, 1L, 6L), 2L)",
    "julia columns": "A = [4; 3;; -1; 0;; 1//2; 9]\nB = [7; -2;;\n 8; 1;;\n 1; 6]\n",
    "julia comments": "#= old:\n#= B = [0 0] =#\nA = [1 1]\n=#\nA = [4 -1 #= 2 =# .5; 3 0 9]\n"
    "B = [7 8 1; -2 1 6]",
    "matlab comments": "A = [4 -1 .5 % first row\n 3 0 9];\n%{\nB = [0 0 0; 0 0 0];\n  %{\n>> x\n"
    "  %}\nB = -A\n%}\nB = [7 8 1; -2 1 6];\n#{\nA = B\n#}\n",
    "python comments": "#=====\nA = [[4, -1, .5], [3, 0, 9]]\n'''\nB = [[0]]\n'''\n"
    'old = """\nB = -A\n"""\nB = [[7, 8, 1], [-2, 1, 6]]  # not """ this\n',
    "matlab continued": "A = [4 -1 ... and\n .5; ... % next\n 3 0 9];\nB = ...\n [...\n"
    "7, 8, ...\n 1\n -2, 1, 6];",
    "matlab transposed": "A = [4 3; -1 0; .5 9].';\nB = 1.0e-01 * [70 -20; 80 10; 10 60]'  % mine",
    "matlab factors": ">> A\n\nA =\n\n   1.0e+03 *\n\n    0.0040   -0.0010    0.0005\n"
    "    0.0030         0    0.0090\n\n>> B\n\nB =\n\n   1.0e-03 *\n\n"
    " 7000 8000 1000\n -2000 1000 6000\n",
    "octave factor": "A =\n\nCommon scale factor is 1.0e+01\n\n 0.4 -0.1 0.05\n 0.3 0 0.9\n\n"
    "B =\n\n 7 8 1\n -2 1 6\n",
    "matlab cells": "u = {[4,7], [-1 8], ...\n [.5; 1];\n [3,-2], [0,1], [9,6]};",
    "matlab two cells": "{[4 -1 .5; 3 0 9], [7 8 1; -2 1 6]}",
    "matlab cells printed": "u =\n\n  2×3 cell array\n\n    {[ 4 7]}    {[-1 8]}    {[0.5000 1]}\n"
    "    {[3 -2]}    {[ 0 1]}    {[     9 6]}\n",
    "sympy": "Matrix([[4, -1, 1/2], [3, 0, 9]])\nMatrix([\n[ 7, 8, 1],\n[-2, 1, 6]])",
    "words before": "Seller's gains - [[ 4. -1. 0.5]\n [ 3. 0. 9.]]\nBuyer's: [7 8 1; -2 1 6]",
    "words swapped": "Zoe\u0308, the column\u00a0player: [7 8 1; -2 1 6]\n"
    "Al, the row player: [4 -1 .5; 3 0 9]",
    "words above": "A trade, part 2.\n\nPayoffs of player 2 (column):\n[[7, 8, 1], [-2, 1, 6]]\n"
    "Player 1 payoffs\narray([[4, -1, .5], [3, 0, 9]])\n",
    "pairs": "payoffs = [[(4, 7), (-1, 8), (0.5, 1)],\n  [(3, -2), (0, 1), (9, 6)]]\n",
}
TITLES = {"matlab factors": "A", "matlab cells printed": "u"}

_CELLS = [("4, 7", "-1, 8", "0.5, 1"), ("3, -2", "0, 1", "9, 6")]
_LONG = [
    (row, column, pair)
    for row, pairs in zip(("Go", "Wait"), _CELLS, strict=True)
    for column, pair in zip(("Low", "Mid", "High"), pairs, strict=True)
]

WITH_NAMES = {
    "tuples": "".join(f"('{row}', '{column}', {pair})\n" for row, column, pair in _LONG),
    "dictionary": "u = {" + ",\n".join(f"('{r}', '{c}'): ({p})" for r, c, p in _LONG) + "}",
    "r names": """A <- matrix(c(4, 3, -1, 0, .5, 9), 2,
  dimnames = list(c("Go", "Wait"), c("Low", "Mid", "High")))
B <- matrix(c(7, -2, 8, 1, 1, 6), 2)
""",
    "tabular": r"""\documentclass{article} % \begin{tabular}{cc} 1 & 2 \end{tabular}
\begin{document} The game is
\begin{tabular}{cc|c|c|c|}
  & \multicolumn{1}{c}{} & \multicolumn{3}{c}{Buyer} \\
  & & $Low$ & \textbf{Mid} & High \\ \cline{3-5}
  \multirow{2}*{Seller} & Go & $(4,7)$ & $(-1,\underline{8})$ & $(\frac12, 1)$ \\[2pt] \hline
  & Wait & $(3,-2)$ & $(0,1)$ & $(9^*,\dfrac{12}{2})$ \\ % best & 1, 1
\end{tabular}
\end{document}
""",
    "game": r"""\begin{game}{2}{3}[Seller][Buyer]
     \> Low \> Mid \> High \\
Go   \> $4,7$ \> $-1,8$ \> $\tfrac{1}{2},1$ \\
Wait \> $3,-2$ \> $0,1$ \> $9,6$
\end{game}""",
    "html": """<!DOCTYPE html><html><style>td { color: red }</style><body><table>
<tr><th colspan=2 rowspan=2></th><th colspan="3">Buyer</th></tr>
<tr><th>Low<th>Mid<th><i>High</i>
<tr><th rowspan=2>Seller<th>Go<td>4, 7<td>&minus;1, 8<td><b>0.5</b>, 1 <!-- <td>7, 7 -->
<tr><th>Wait<td>3,&nbsp;-2<td>0, 1<td>9, 6<sup>[1]</sup>
<tr><td colspan=5>Fig. 2: A trade
</table></body></html>""",
    "gte": """<?xml version="1.0"?><gte version="0.1">
<players><player playerId="1">Seller</player><player playerId="2">Buyer</player></players>
<strategicForm size="{ 2 3 }">
<strategy player="Seller">{ "Go" "Wait" }</strategy>
<strategy player="Buyer">{ "Low" "Mid" "High" }</strategy>
<payoffs player="Buyer">7 -2
8 1
1 6</payoffs>
<payoffs player="Seller">4 3
-1 0
1/2 9</payoffs>
</strategicForm></gte>""",
    "markdown": "| | Low | Mid | High |\n|-|-|-|-|\n| **Go** | $4, 7$ | -1, **8** | .5, 1 |\n"
    "| **Wait** | 3, -2 | 0, 1 | **9**, **6** |",
    "margin": """               Player 2
               Low     Mid     High
Player 1  Go    4, 7   -1, 8   .5, 1
          Wait  3, -2  0, 1    9, 6
""",
    "pandas": "   row  col  u  v\n"
    + "".join(f"{k}  {r}  {c}  {p.replace(',', ' ')}\n" for k, (r, c, p) in enumerate(_LONG)),
    "money": ',Low,Mid,High\nGo,"$4, $7","-$1, $8","$0.50,$1"\nWait,"$3, -$2","$0, $1","$9, $6"',
    "euros": ";Low;Mid;High\nGo;4 €;-1 €;0,5 €\nWait;3 €;0 €;9 €\n\n"
    ";Low;Mid;High\nGo;7 €;8 €;1 €\nWait;-2 €;1 €;6 €\n",
    "headed": "Seller's action,Buyer's action,u,v\n" + "\n".join(map(", ".join, _LONG)),
}
WITH_PLAYERS = ("tabular", "game", "html", "gte", "headed")

MATRICES = r"""$$B = \begin{pmatrix} 7 & 8 & 1 \\ -2 & 1 & 6 \end{pmatrix}, \quad
A = \left[\begin{array}{rrr} 4 & -1 & \frac{1}{2} \\ 3 & 0 & 9 \end{array}\right]$$"""

WITH_NOTES = {
    "'comment'": "r,c,a,b,comment\n" + "\n".join(f"{r},{c},{p},seen once" for r, c, p in _LONG),
    "names of the rows": "Low;Mid;High;\n4,7;-1,8;(.5,1);Go\n3,-2;0,1;9,6;Wait\n",
    "'Note'": ";Low;Mid;High;Note\nGo;4, 7;-1, 8;.5, 1;a bold move\nWait;3, -2;0, 1;9, 6;\n",
}
