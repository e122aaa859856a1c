"""What the checks of a matrix game and of a tree have in common."""

from fractions import Fraction

from nashsweep.answers.shown import Shown


class WithLosses(Shown):
    """It is true if neither player loses."""

    losses: tuple[Fraction, Fraction]

    @property
    def loss(self) -> Fraction:
        """The paper's ℓ(x, y): the sum of the two losses."""
        return self.losses[0] + self.losses[1]

    @property
    def is_equilibrium(self) -> bool:
        return not any(self.losses)

    def __bool__(self) -> bool:
        return self.is_equilibrium
