"""The server: the shared rounds once, then the baseline and FedReLa from the same fork."""

from flwr.app import Context
from flwr.serverapp import Grid, ServerApp

from fedrela_app.arms import Arm, Server
from fedrela_app.report import report

app = ServerApp()


@app.main()
def main(grid: Grid, context: Context) -> None:
    settings = context.run_config
    fork, rounds, tau = (
        int(settings["relabel-round"]),
        int(settings["num-server-rounds"]),
        float(settings["tau"]),
    )
    if not 0 <= fork < rounds:
        raise ValueError(f"relabel-round must be less than num-server-rounds ({rounds}), not {fork}.")
    if not 0 <= tau <= 100:
        raise ValueError(f"tau must be a percentage from 0 to 100, not {tau:g}.")
    if not 0 < float(settings["participation"]) <= 1:
        raise ValueError(f"participation must be above 0 and at most 1, not {settings['participation']}.")
    server = Server(grid, context)

    shared = Arm(server, "shared", server.start, fork)
    baseline = Arm(server, "baseline", shared.last, rounds)
    fedrela = Arm(server, "fedrela", shared.last, rounds, tau)

    for arm in (shared, baseline, fedrela):
        arm.save_model(arm.name)
    before, after = server.classify(baseline.last), server.classify(fedrela.last)
    table = report(server.test, before, after, fedrela.count_changed(), tau)
    (server.results / "table.txt").write_text(table + "\n", encoding="utf-8")
    print(table)
