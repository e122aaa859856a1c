"""One game, in the layouts that the tests of the readers share."""

import io
from fractions import Fraction as F

import openpyxl

A, B = [[4, -1, F(1, 2)], [3, 0, 9]], [[7, 8, 1], [-2, 1, 6]]
ROWS, COLUMNS = ("Go", "Wait"), ("Low", "Mid", "High")


def payoffs(game):
    return game.A.tolist(), game.B.tolist()


NAMED = [
    'Title,,,\n,,,\n,Low,Mid,High,,\nGo,"(4, 7)","(-1, 8)","(.5, 1)"\n'
    'Wait,"3,-2","0,1","9,6"\n,,\n',
    "Low,Mid,High\nGo,(4, 7),(−1, 8),(1/2, 1)\n\nWait,(3, -2),(0, 1),(9, 6)\n\nSource: a book",
    "\tLow\tMid\tHigh\rGo\t4,7\t-1,8\t0.5,1\rWait\t3,-2\t0,1\t9,6\r",
    ";Low;Mid;High\nGo;4, 7;-1, 8;0,5, 1\nWait;3, -2;0, 1;9, 6\n",
    ",,Buyer\n,,Low,Mid,High\nSeller,Go,(4;7),(-1;8),(.5;1)\n,Wait,(3;-2),(0;1),(9;6)\n",
    "| | Low | Mid | High |\n|--|--|--|--|\n| Go | 4, 7 | -1, 8 | .5, 1 |\n|Wait|3, -2|0, 1|9, 6|",
    "X;Low;Mid;High\nGo;4;-1;0,5\nWait;3;0;9\nY;High;Low;Mid\nWait;6;-2;1\nGo;1;7;8\n",
    "B\n,Low,Mid,High\nGo,7,8,1\nWait,-2,1,6\nA\n,Low,Mid,High\nGo,4,-1,5e-1\nWait,3,0,9\n",
    ",Low,Mid,High,,,Low,Mid,High\nGo,4,-1,.5,,Go,7,8,1\nWait,3,0,9,,Wait,-2,1,6\n",
    ",Low,Mid,High\nGo,4,-1,.5\nWait,3,0,9\n\n,Go,Wait\nLow,7,-2\nMid,8,1\nHigh,1,6\n",
    "Go,Low,4,7\nGo,Mid,-1,8\nWait,Mid,0,1\nGo,High,.5,1\nWait,Low,3,-2\nWait,High,9,6\n",
    "a,r,c,b\n4,Go,Low,7\n-1,Go,Mid,8\n.5,Go,High,1\n3,Wait,Low,-2\n0,Wait,Mid,1\n9,Wait,High,6",
    "Col;Row;B;A\n"
    "Low;Go;7;4\nMid;Go;8;-1\nHigh;Go;1;0,5\nLow;Wait;-2;3\nMid;Wait;1;0\nHigh;Wait;6;9",
]
NAMED += [
    ',,Buyer,\n,,Low,Mid,High\nSeller,Go,"4,7","-1,8",".5,1"\n,Wait,"3,-2","0,1","9,6"\n',
    ",Low,,Mid,,High,\nGo,4,7,-1,8,.5,1\nWait,3,-2,0,1,9,6\n",
    "   Low   Mid   High\nGo   4, 7   -1, 8   .5, 1\nWait   3, -2   0, 1   9, 6\n",
]
NAMED += [
    "A trade:\n\n> | | Low | Mid | High |\n> |:-:|:-:|:-:|:-:|\n> | Go | 4, 7 | -1, 8 | .5, 1 |\n"
    "> | Wait | 3, -2 | 0, 1 | 9, 6 |\n",
    "| | **Low** | *Mid* | `High` |\n|-|-|-|-|\n| **Go** | 4, 7 | -1, 8 | .5, 1 |\n"
    "| __Wait__ | 3, -2 | 0, 1 | 9, 6 |",
]
PLAIN = [
    "| **4, 7** | -1, 8 | .5, 1 |\n|-|-|-|\n| **3, -2** | 0, 1 | 9, 6 |",
    "| p | **3** | **2** | **1** |\n|-|-|-|-|\n| **9** | 4, 7 | -1, 8 | .5, 1 |\n"
    "| **8** | 3, -2 | 0, 1 | 9, 6 |",
    "Payoff matrix for player 2\n7 8 1\n-2 1 6\nPayoff matrix for player 1\n4 -1 .5\n3 0 9\n",
    "What Ann gets\n4 -1 .5\n3 0 9\n\nWhat Bob gets\n7 8 1\n-2 1 6\n",
    "A = 2×3\n    4  -1  .5\n    3   0   9\nB = 2×3\n    7   8   1\n   -2   1   6\n",
    "Gains\u00a0of\u00a0player\u00a02 in all\n7 8 1\n-2 1 6\n\nGains of player 1\n4 -1 .5\n3 0 9",
    "Seller gains\n4 -1 .5\n3 0 9\n\nBuyer gains\n7 8 1\n-2 1 6\n",
    "Player L M R\n5 4 -1 .5\n6 3 0 9\n\nOther L M R\n5 7 8 1\n6 -2 1 6\n",
    "Player 2\n7 8 1\n-2 1 6\n\nPlayer 1\n4 -1 .5\n3 0 9\n",
    "A =\n\n 4 -1 .5\n 3 0 9\n\nB =\n\n 7 8 1\n -2 1 6\n",
    "Column player\n7,8,1\n-2,1,6\nRow player\n4,-1,.5\n3,0,9\n",
    ",,1,2,4\nAnn,5,4,-1,.5\n,6,3,0,9\n\nB\n,,1,2,4\nAnn,5,7,8,1\n,6,-2,1,6\n",
    "Al,Bo,Bo gets,Al gets\nu,l,7,4\nu,m,8,-1\nu,r,1,.5\nd,l,-2,3\nd,m,1,0\nd,r,6,9\n",
    "4,-1,.5\n3,0,9\n\n7,8,1\n-2,1,6\n",
    "# A\n4 -1 .5\n3 0 9\n# B\n7 8 1\n-2 1 6\n",
    "4,7 -1,8 .5,1\n3,-2 0,1 9,6\n",
    "sep=;\n4;-1;0,5\n3;0;9\n;;\n7;8;1\n-2;1;6\n",
    ",10,20,30\n5,4,-1,.5\n6,3,0,9\n\n,10,20,30\n5,7,8,1\n6,-2,1,6\n",
    "i,j,a,b\n1,1,4,7\n1,2,-1,8\n1,3,.5,1\n2,1,3,-2\n2,2,0,1\n2,3,9,6\n",
]


def workbook(cells=(), **sheets):
    book, file = openpyxl.Workbook(), io.BytesIO()
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append([float(cell) if isinstance(cell, F) else cell for cell in row])
    for place, value in cells:
        sheet[place] = value
    book.save(file)
    return file.getvalue()


def mutated(rng, content):
    data = bytearray(content.encode() if isinstance(content, str) else content)
    for _ in range(rng.randint(1, 3)):
        start = rng.randrange(len(data) + 1)
        insert = rng.choice([b"", b"", bytes([rng.choice(b',;\n\t "()[]{}-/.e019#x\0\xff')])])
        data[start : start + rng.choice([0, 1, 1, 5, 30])] = insert
    return bytes(data)
