"""What a diagnosis finds, and the test that every suspected mistake must pass."""

from collections.abc import Callable
from typing import NamedTuple

from fintui.features.check.study.equations import Equations
from fintui.features.check.study.mesh import Mesh
from fintui.features.check.study.methods import Method
from fintui.physics.fin import Fin

INTERIOR, BASE, TIP = "interior", "base", "tip"
WRONG_VALUE, OFF_BY_ONE = "wrong value", "off by one"  # varieties of a cause that have words of their own


class Slip(NamedTuple):
    """A mistake: a wrong fin, and anything that is wrong with its equations besides."""

    fin: Fin
    alter: Callable[[Equations], Equations] = lambda equations: equations

    def equations(self, mesh: Mesh, method: Method) -> Equations:
        """The wrong equations, by an otherwise sound method."""
        return self.alter(method.equations(self.fin, mesh.edges))


class Finding(NamedTuple):
    """One cause that would give the student's numbers."""

    cause: str
    where: str
    method: Method
    misfit: float  # the most that is left unexplained, in last digits
    effect: float  # the most that the mistake changes a node, in last digits
    number: float | None = None  # the factor, temperature or radius that was fitted
    uncertainty: float = 0.0  # of the number
    detail: str = ""  # which term or which variety it is, where a cause has several
    marked: bool = True  # the number is too far from the right one to come from another form of the scheme
    definite: bool = False  # nothing was fitted: the mistake gives just one set of numbers

    @property
    def convincing(self) -> bool:
        """Whether it gives every digit, or leaves far too little to be chance."""
        return self.misfit <= 1 or self.effect > self.misfit * (50 if self.definite else 1000)
