"""For many vertices x at once: is there a y on x's best replies that makes x a best reply?"""

import numpy as np

from nashsweep.exact.arrays import IntArray, bits, ordinal, positive, to_floats
from nashsweep.exact.enclosure import enclose

_MOST_COMPARISONS = 4_000_000


class Replies:
    def __init__(self, A: IntArray) -> None:
        d, n = A.shape
        self.M = positive(A.T)
        # A last column of zeros stands for no column, and pads short supports.
        self._floats = np.vstack([to_floats(self.M, bits(self.M)), np.zeros(d)])
        self._holds_up = None
        if d * d * n <= _MOST_COMPARISONS:
            order = ordinal(A)
            self._holds_up = (order[:, None] >= order).reshape(d * d, n).T.astype(np.float32)

    def screen(self, labels: IntArray) -> tuple[IntArray, IntArray]:
        """Which vertices may have a partner, and which surely have one on all their replies."""
        d = self.M.shape[1]
        played, replies = ~labels[:, :d], labels[:, d:]
        possible, single = np.ones(len(labels), dtype=bool), np.zeros(len(labels), dtype=bool)
        if self._holds_up is not None:
            # A played row is no best reply if another beats it on all of these columns.
            counts = (replies.astype(np.float32) @ self._holds_up).reshape(-1, d, d)
            possible = ~((counts == 0) & played[:, :, None]).any(axis=(1, 2))
        square = np.flatnonzero(possible & (labels.sum(axis=1) == d))
        if len(square):
            possible[square], single[square] = self._bounded(played[square], replies[square])
        return possible, single

    def _bounded(self, played: IntArray, replies: IntArray) -> tuple[IntArray, IntArray]:
        """With as many replies as played rows, y solves a square system. Bound its slacks."""
        count, d = played.shape
        sizes = played.sum(axis=1)
        k = int(sizes.max())
        real = np.arange(k) < sizes[:, None]
        columns = np.full((count, k), -1)
        columns[real] = np.nonzero(replies)[1]
        # In the variables (y, 1): each row's slack, each y_j, and the constant 1.
        G = np.zeros((count, d + k + 1, k + 1))
        G[:, :d, :k], G[:, :d, k] = -self._floats[columns].transpose(0, 2, 1), 1
        G[:, d:] = np.eye(k + 1)
        tight = np.column_stack([played, ~real, np.ones(count, dtype=bool)])
        order = np.argsort(~tight, axis=1, kind="stable")
        T, radius = enclose(G[np.arange(count)[:, None], order])
        slacks = T[:, :, k]
        possible, single = (slacks >= -radius).all(axis=1), (slacks > radius).all(axis=1)
        return np.asarray(possible), np.asarray(single)
