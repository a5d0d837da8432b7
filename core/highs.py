"""Starting HiGHS so that it works beside any other use of it in the same program.

HiGHS sizes a pool of workers at a thread's first solve, and refuses a later solve that asks for
another size. So no solve here asks for one.
"""

import highspy
import pulp


def quiet_highs() -> highspy.Highs:
    """A solver that prints nothing, and starts no workers unless the caller's program has."""
    solver = highspy.Highs()  # type: ignore[no-untyped-call]
    solver.setOptionValue("output_flag", False)
    solver.setOptionValue("threads", 1)
    solver.run()  # an empty solve sizes the pool, and is refused if it has another size already
    solver.setOptionValue("threads", 0)
    return solver


def linear_solver() -> pulp.LpSolver:
    """HiGHS for PuLP. Our programs are small, and presolving one can take ten times its solve."""
    quiet_highs()  # to size the pool, since PuLP makes a solver of its own
    return pulp.HiGHS(msg=False, gapRel=0, presolve="off")
