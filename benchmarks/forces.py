"""The force model: its check values, its estimates, its tolerance, its robustness, and its speed beside shipmmg."""

import statistics

import numpy as np
from shipmmg import mmg_3dof

import wheelover
from benchmarks.timing import command_cost, seconds
from tests.support.force_ships import CHECKS, is_sound, main_figures, particulars_only, random_flight
from tests.support.ships import changed
from wheelover.models.forces.model import ForceModel
from wheelover.trials.imo.standard import IMO_TRIALS


def figures():
    for name, (turns, ten, twenty) in CHECKS.items():
        got = main_figures(wheelover.run_trials(wheelover.load_ship(name), only=IMO_TRIALS))
        result = f"{np.abs(got[0] / turns - 1).max():.2%}, {np.abs(got[1] - [*ten, twenty]).max():.2f}°"
        yield f"`{name}` against separate programs: worst turn figure, worst overshoot", "0.5 %, 0.3°", result
    for name in ("kvlcc2", "kcs"):
        full, bare = (
            main_figures(wheelover.run_trials(ship, only=IMO_TRIALS))
            for ship in (wheelover.load_ship(name), particulars_only(name))
        )
        errors = bare[0] / full[0] - 1
        result = ", ".join(f"{each[np.abs(each).argmax()]:+.1%}" for each in errors.T)
        yield f"`{name}` from particulars alone, against her full set: advance, tactical diameter", "15 %", result
        yield (
            "The same: 10/10 overshoots, first 20/20 overshoot",
            "reported",
            ", ".join(f"{each:+.1f}°" for each in bare[1] - full[1]),
        )
    uelen = changed("uelen", {"conditions.loaded.braking": {"law": "constant"}})
    estimated = wheelover.make_model(uelen, "mmg", match_figures=False)
    stop = wheelover.run_trials(uelen, only=["stopping"], model=estimated).stopping
    yield (
        "*Uelen*'s crash stop on `mmg` as it is estimated, against her trial",
        "reported",
        f"{stop.track_reach_m / 1215 - 1:+.0%} in distance, {stop.time_s / 294 - 1:+.0%} in time",
    )
    worst = 0.0
    for name in CHECKS:
        usual, tight = (
            [each.value for each in wheelover.run_trials(wheelover.load_ship(name), tolerance=size).criteria]
            for size in (None, 1e-12)
        )
        worst = max(worst, np.abs(np.divide(usual, tight) - 1).max())
    yield "Default tolerance against 10⁻¹²: worst IMO figure of those three ships", "0.01 %", f"{worst:.4%}"
    times, faults = [], 0
    for seed in range(10_000):
        flown = []
        times.append(seconds(lambda seed=seed, flown=flown: flown.append(random_flight(seed))))
        faults += not is_sound(flown[0])
    yield (
        "10,000 random ships, orders and weather: unsound runs, slowest run",
        "none, no hang",
        f"{faults}, {max(times):.2f} s",
    )
    yield from _beside_shipmmg()
    yield "The whole `trials kvlcc2` command", "3 s, 300 MB", command_cost("trials kvlcc2")


def _beside_shipmmg():
    ship = wheelover.load_ship("kvlcc2")
    c, k = ForceModel(ship.loading()).fields, ship.loading().condition.mmg
    basic = mmg_3dof.Mmg3DofBasicParams(
        *(320, 58, 20.8, 11.2, 9.86, c["mass"], c["mass"] * 80**2, 112.5, 9.86 / 15.8, c["m_x"], c["m_y"], c["j_z"]),
        *(
            k.f_alpha,
            k.epsilon,
            k.t_r,
            -160,
            k.a_h,
            320 * k.x_h,
            k.gamma_minus,
            k.gamma_plus,
            k.l_r,
            k.kappa,
            k.t_p,
            k.w_p0,
            k.x_p,
        ),
    )
    hull = mmg_3dof.Mmg3DofManeuveringParams(
        *ship.propeller.kt, k.r_0, k.x_vv, k.x_vr, k.x_rr, k.x_vvvv, *c["hull_y"][:6], *c["hull_n"][:6]
    )
    t_s = np.linspace(0, 1350, 2001)
    rudder, revolutions = np.radians(np.minimum(1.76 * t_s, 35)), np.full_like(t_s, 1.75)

    def theirs():
        return mmg_3dof.simulate_mmg_3dof(basic, hull, t_s, rudder, revolutions, u0=15.5 * 1852 / 3600, rtol=1e-6).sol(
            t_s
        )

    def ours():
        orders = [wheelover.Order(t_s=0, rudder_deg=35)]
        return wheelover.simulate(ship, orders, speed_kn=15.5, duration_s=1350, step_s=0.675, model="mmg")

    assert abs(theirs()[4].max() / ours().east_m.max() - 1) < 0.1, "the two programs must fly much the same turn"
    rounds = [(seconds(theirs), statistics.median(seconds(ours) for _ in range(50))) for _ in range(21)]
    slow, quick = np.median(rounds, axis=0)
    yield (
        "One 35° KVLCC2 turn through `simulate`, beside shipmmg 0.0.11",
        "150 times faster",
        f"{1000 * quick:.2f} ms against {1000 * slow:.0f} ms: {slow / quick:.0f} times",
    )
