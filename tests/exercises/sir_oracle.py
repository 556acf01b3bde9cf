"""The SIR model by brute force, with none of the workbook's own mathematics."""

from scipy.integrate import solve_ivp


def follow(beta, alpha, S, I, until=None, days=2000):
    """(t, S, I, R) when `until(S, I)` first falls through 0, or else after `days`."""

    def rates(t, state):
        infections, recoveries = beta * state[0] * state[1], alpha * state[1]
        return -infections, infections - recoveries, recoveries

    def event(t, state):
        return until(state[0], state[1]) if until else 1

    event.terminal, event.direction = True, -1
    solution = solve_ivp(rates, (0, days), (S, I, 0), "LSODA", events=event, rtol=1e-9, atol=1e-14)
    return solution.t[-1], *solution.y[:, -1]


def peak(beta, alpha, S, I):
    return follow(beta, alpha, S, I, until=lambda S, I: beta * S * I - alpha * I)
