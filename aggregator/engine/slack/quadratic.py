"""Solving a convex quadratic program whose constraints tie each slot to the next."""

from dataclasses import dataclass

import highspy
import numpy as np

from aggregator.engine.slack.day import Floats
from aggregator.engine.slack.ring import solve_ring, spread
from core.highs import quiet_highs
from core.units import Ints

_PIVOTS_PER_VARIABLE = 2  # about one is usual
_MOST_STEPS = 200  # about 40 are usual
_TOLERANCE = 1e-8
_DAMPING = 1e-8  # keeps the Newton system from turning singular near the optimum


@dataclass(frozen=True, eq=False)
class Quadratic:
    """Minimise Σ x[t] `hessians`[t] x[t] ÷ 2 + `costs`[t] x[t] over a ring of slots t.

    In every slot, x[t] ≥ 0 and `here` x[t] + `following` x[t + 1] ≤ `limits`.

    >>> row = np.ones((1, 2))
    >>> program = Quadratic(np.eye(2)[None], np.array([[-3.0, -2.0]]), row, 0 * row, np.array([3]))
    >>> program.by_highs().round(5).tolist(), program.by_interior_point().round(5).tolist()
    ([[2.0, 1.0]], [[2.0, 1.0]])
    """

    hessians: Floats
    costs: Floats
    here: Floats
    following: Floats
    limits: Floats

    def solve(self) -> Floats:
        """HiGHS's active-set method can cycle where many constraints meet, as on real data."""
        found = self.by_highs()
        return self.by_interior_point() if found is None else found

    def by_highs(self) -> Floats | None:
        solver = quiet_highs()
        slots, count = len(self.costs), self.costs.size
        solver.setOptionValue("qp_iteration_limit", 20 + _PIVOTS_PER_VARIABLE * count)
        solver.addVars(count, np.zeros(count), np.full(count, np.inf))
        solver.changeColsCost(count, np.arange(count, dtype=np.int32), self.costs.ravel())
        here, following = (np.tile(each, (slots, 1, 1)) for each in (self.here, self.following))
        rows, limits = spread(here) + spread(following, shift=1), np.tile(self.limits, slots)
        solver.addRows(len(rows), np.full(len(rows), -np.inf), limits, *_sparse(rows))
        size, starts, columns, entries = _sparse(spread(np.triu(self.hessians)))
        triangular = int(highspy.HessianFormat.kTriangular)
        solver.passHessian(count, size, triangular, starts, columns, entries)
        solver.run()
        if solver.getModelStatus() != highspy.HighsModelStatus.kOptimal:
            return None
        return np.reshape(solver.getSolution().col_value, self.costs.shape)

    def by_interior_point(self) -> Floats:
        """Newton steps along the central path, until the duality gap and the residuals vanish."""
        size = np.abs(self.costs).max() or 1.0
        hessians, costs = self.hessians / size, self.costs / size
        rows, limits = self._unit_rows()
        x, centring = np.zeros_like(costs), 0.5
        room = np.tile(np.maximum(limits, 1), (len(x), 1))
        duals = 1 / room
        for _ in range(_MOST_STEPS):
            slope = np.matvec(hessians, x) + costs + rows.weighed(duals)
            excess, gap = rows.at(x) + room - limits, (room * duals).sum()
            errors = gap / (1 + abs((costs * x).sum())), excess / (1 + limits), slope / 10
            if max(np.abs(each).max() for each in errors) < _TOLERANCE:
                return x
            weights = 1 / (room / duals + _DAMPING)
            aim = centring * max(gap, _TOLERANCE / 10) / room.size / duals - room
            pull = weights * (aim + excess)
            own, links = rows.squared(weights)
            own += hessians + 10 * _DAMPING * np.eye(x.shape[1])
            move = solve_ring(own, links, -slope - rows.weighed(pull))
            duals_move = pull + weights * rows.at(move)
            room_move = aim - duals_move * room / duals
            step = 0.99 / max(0.99, (-room_move / room).max(), (-duals_move / duals).max())
            x, room, duals = x + step * move, room + step * room_move, duals + step * duals_move
            centring = max(0.05, (1 - step) ** 2)
        raise ArithmeticError("The quadratic program did not converge.")

    def _unit_rows(self) -> tuple["_Rows", Floats]:
        """Every constraint, x ≥ 0 included, at a length of 1 so that damping treats all alike."""
        count = self.costs.shape[1]
        here = np.vstack([-np.eye(count), self.here])
        following = np.vstack([np.zeros((count, count)), self.following])
        lengths = np.linalg.norm(np.hstack([here, following]), axis=1)
        limits = np.concatenate([np.zeros(count), self.limits]) / lengths
        return _Rows(here / lengths[:, None], following / lengths[:, None]), limits


@dataclass(frozen=True, eq=False)
class _Rows:
    """The day's constraint matrix A, kept as the two blocks that every slot repeats."""

    here: Floats
    following: Floats

    def at(self, x: Floats) -> Floats:
        """A x."""
        return x @ self.here.T + np.roll(x, -1, axis=0) @ self.following.T

    def weighed(self, y: Floats) -> Floats:
        """Aᵀ y."""
        return y @ self.here + np.roll(y, 1, axis=0) @ self.following

    def squared(self, weights: Floats) -> tuple[Floats, Floats]:
        """Aᵀ diag(weights) A, as `solve_ring` takes it."""
        here, following = (each.T * weights[:, None] for each in (self.here, self.following))
        own = here @ self.here + np.roll(following @ self.following, 1, axis=0)
        return own, here @ self.following


def _sparse(matrix: Floats) -> tuple[int, Ints, Ints, Floats]:
    rows, columns = matrix.nonzero()
    return len(rows), np.searchsorted(rows, np.arange(len(matrix))), columns, matrix[rows, columns]
