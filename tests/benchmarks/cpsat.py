"""The plain integer program for independent set, in CP-SAT. Run it with `harness.isolated`."""


def independent_set(size, edges, weights, seconds):
    """The best cut and the bound after `seconds` in the solver, on all processors."""
    from ortools.sat.python import cp_model

    model = cp_model.CpModel()
    x = [model.new_bool_var(f"x{v}") for v in range(size)]
    z = {pair: model.new_bool_var(f"z{pair}") for pair in weights}
    for u, v in edges:
        model.add(x[u] + x[v] <= 1)
    for (u, v), is_cut in z.items():
        model.add(is_cut <= x[u] + x[v])
        model.add(is_cut <= 2 - x[u] - x[v])
    model.maximize(sum(weights[pair] * z[pair] for pair in weights))
    solver = cp_model.CpSolver()
    solver.parameters.max_time_in_seconds = seconds
    if solver.solve(model) not in (cp_model.OPTIMAL, cp_model.FEASIBLE):
        return 0, solver.best_objective_bound
    value = sum(w for (u, v), w in weights.items() if solver.value(x[u]) != solver.value(x[v]))
    return value, solver.best_objective_bound
