"""The server: the shared rounds once, then the baseline and FedReLa from the same fork."""

import copy
import json
import random
import time
from collections.abc import Iterable
from pathlib import Path
from typing import cast

import numpy as np
from flwr.app import Array, ArrayRecord, ConfigRecord, Context, Message, MetricRecord, RecordDict, UserConfig
from flwr.serverapp import Grid, ServerApp
from flwr.serverapp.strategy import Strategy

from fedrela import Labels
from fedrela_app.network import load_network, predict
from fedrela_app.report import mean_recall, report
from fedrela_app.strategies import Resumed, all_answered, choose_strategy

# Flower's default of an hour is too short for a round of a large network on a CPU.
PATIENCE_SECONDS = 12 * 3600

app = ServerApp()


class InWaves:
    """A Grid that asks only so many nodes at once. Flower gives each 30 seconds to start its turn, and
    then starts it again, so nodes that share a machine could otherwise crowd each other out for good."""

    def __init__(self, grid: Grid, size: int) -> None:
        self.grid, self.size, self.get_node_ids = grid, size, grid.get_node_ids

    def send_and_receive(self, messages: Iterable[Message], timeout: float) -> Iterable[Message]:
        waiting = list(messages)
        waves = [waiting[at : at + self.size] for at in range(0, len(waiting), self.size)]
        return [reply for wave in waves for reply in self.grid.send_and_receive(wave, timeout=timeout)]


class Experiment:
    def __init__(self, grid: Grid, settings: UserConfig) -> None:
        self.grid = cast(Grid, InWaves(grid, int(settings["at-once"] or settings["clients"])))
        self.seed = int(settings["seed"])
        self.results = Path(str(settings["results-dir"]))
        self.results.mkdir(parents=True, exist_ok=True)
        self.history = ["arm,round,seconds,overall"]
        folder = Path(str(settings["data-dir"]))
        with np.load(folder / "test.npz") as file:
            self.x, self.labels, self.layout = file["x"], file["label"], json.loads(str(file["report"]))
        with np.load(folder / "first-weights.npz") as file:
            self.first_weights = ArrayRecord({name: Array(file[name]) for name in file})

    def classify(self, arrays: ArrayRecord) -> Labels:
        return predict(load_network(arrays), self.x).argmax(1).numpy()

    def train(self, arm: str, strategy: Strategy, arrays: ArrayRecord, start: int, end: int) -> ArrayRecord:
        print(f"Training {arm}: rounds {start} to {end}")
        began = time.perf_counter()

        def test(done: int, weights: ArrayRecord) -> MetricRecord:
            overall = mean_recall(self.labels, self.classify(weights))
            self.history.append(f"{arm},{start + done},{time.perf_counter() - began:.3f},{overall:.2f}")
            (self.results / "rounds.csv").write_text("\n".join([*self.history, ""]))
            return MetricRecord({"overall": overall})

        # Flower samples clients and draws noise from these. Both arms get the same: no real privacy.
        random.seed(f"{self.seed} {start}")
        np.random.seed([self.seed, start])
        config = ConfigRecord({"relabel": arm == "fedrela"})
        result = Resumed(strategy, start).start(
            self.grid, arrays, end - start, PATIENCE_SECONDS, train_config=config, evaluate_fn=test
        )
        trained = result.arrays if end > start else arrays
        state_dict = {name: array.numpy() for name, array in trained.items()}
        np.savez(self.results / f"{arm}.npz", allow_pickle=False, **state_dict)
        return trained

    def count_changed(self) -> int:
        questions = [Message(RecordDict(), node, "query") for node in self.grid.get_node_ids()]
        replies = all_answered(
            self.grid.send_and_receive(questions, timeout=PATIENCE_SECONDS), len(questions)
        )
        return sum(cast(int, reply.content["metrics"]["changed"]) for reply in replies)


@app.main()
def main(grid: Grid, context: Context) -> None:
    settings = context.run_config
    fork, rounds = int(settings["relabel-round"]), int(settings["num-server-rounds"])
    if not 0 <= fork < rounds:
        raise ValueError(f"relabel-round must be less than num-server-rounds ({rounds}), not {fork}.")
    experiment, strategy = Experiment(grid, settings), choose_strategy(settings)

    shared = experiment.train("shared", strategy, experiment.first_weights, 0, fork)
    # Each arm gets its own copy of what the strategy has gathered, such as FedAdam's moments.
    baseline, fedrela = (
        experiment.classify(experiment.train(arm, copy.deepcopy(strategy), shared, fork, rounds))
        for arm in ("baseline", "fedrela")
    )

    changed = experiment.count_changed()
    table = report(experiment.layout, experiment.labels, baseline, fedrela, changed, float(settings["tau"]))
    (experiment.results / "table.txt").write_text(table + "\n", encoding="utf-8")
    print(table)
