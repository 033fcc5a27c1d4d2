"""The fin's true solution, whatever the mesh: a closed form where one applies, and otherwise the reference."""

from fintui.solver.exact.solution import Exact, Joint, solve_exactly

__all__ = ["Exact", "Joint", "solve_exactly"]
