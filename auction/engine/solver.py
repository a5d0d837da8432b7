"""The linear program: which nodes each lot and step uses in an optimum."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
import pulp

from auction.engine.market import WIDEST_GAP, ClearingError, Market, Masks
from auction.engine.narrowing import narrow
from core.highs import linear_solver

_Flows = dict[tuple[int, int, int], pulp.LpVariable]  # by side, column and node

_USED = 0.01  # vertices are whole tenths, so anything less is the solver's noise


@dataclass(frozen=True)
class Method:
    """How a clearing is computed, which never changes its result.

    Narrowing stops once `enough` distinct lots and steps are left for the solver.
    """

    solver: Callable[[], pulp.LpSolver] = linear_solver
    enough: int = 40


DEFAULT_METHOD = Method()


def nodes_used(market: Market, method: Method) -> tuple[Masks, Masks]:
    """For supply and for demand, the set of nodes on which each column has MW."""
    narrowed = narrow(market, method.enough)
    supply, demand = narrowed.widen(*_solve(narrowed.market, method.solver()))
    # A step of no MW, such as a target of zero, has a best node but must not bound any price.
    return supply * (market.supply.tenths > 0), demand * (market.demand.tenths > 0)


def _solve(market: Market, solver: pulp.LpSolver) -> tuple[Masks, Masks]:
    problem, flows = _formulate(market)
    used = [np.zeros(len(side.tenths), dtype=np.int16) for side in market.sides]
    if flows:
        try:
            problem.solve(solver)
        except pulp.PulpSolverError as error:
            raise ClearingError(f"The solver failed: {error}") from error
        # `status` says Optimal at an iteration limit too.
        if problem.sol_status != pulp.LpSolutionOptimal:
            raise ClearingError("The solver found no optimum.")
    for (side, column, node), flow in flows.items():
        if flow.value() > _USED:
            used[side][column] |= 1 << node
    return used[0], used[1]


def _formulate(market: Market) -> tuple[pulp.LpProblem, _Flows]:
    """Minimise cost, with every column's MW placed and every node in balance."""
    problem = pulp.LpProblem("clearing", pulp.LpMinimize)
    cost = pulp.LpAffineExpression()
    net_supply = [pulp.LpAffineExpression() for _ in range(market.nodes)]
    flows: _Flows = {}
    for index, side in enumerate(market.sides):
        for column, costs in enumerate(side.costs.T.tolist()):
            placed = pulp.LpAffineExpression()
            for node in (node for node, gap in enumerate(costs) if gap <= WIDEST_GAP):
                flow = problem.add_variable(f"flow_{index}_{column}_{node}", lowBound=0)
                flows[index, column, node] = flow
                cost[flow], placed[flow], net_supply[node][flow] = costs[node], 1, side.sign
            problem += placed == int(side.tenths[column])
    problem += cost
    for net, balance in zip(net_supply, market.balance.tolist(), strict=True):
        if len(net):
            problem += net == balance
    return problem, flows
