"""A real Dask cluster on this machine, which loses a worker."""

import logging
import os

import dask
from distributed import Client, LocalCluster

import wheelover


def sweep_losing_a_worker(ship, vary, out, share, **more):
    """Sweep on two worker processes, and kill one for good once `share` is done.

    Returns the cases that were done by then, and the workers that were left at the end.
    """
    killed_at = []
    # The scheduler serves its status pages even with no dashboard, so they too are kept to a free loopback port.
    quiet = {"dashboard_address": "127.0.0.1:0", "scheduler_kwargs": {"dashboard": False}}
    with (
        dask.config.set({"distributed.worker.profile.enabled": False}),
        LocalCluster(
            n_workers=2, threads_per_worker=1, host="127.0.0.1", silence_logs=logging.CRITICAL, **quiet
        ) as own,
        Client(own, set_as_default=False) as client,
    ):
        nanny = own.workers[0]

        async def no_restart():
            """A nanny would otherwise start her worker again."""

        def kill(done, total, words):
            if done >= share * total and not killed_at:
                killed_at.append(done)
                nanny.instantiate = no_restart
                os.kill(nanny.pid, 9)

        wheelover.sweep(ship, vary, out, scheduler=own.scheduler_address, progress=kill, **more)
        return killed_at[0], len(client.nthreads())
