"""Training, round by round: the shared rounds, and each arm that goes on from the fork."""

import time
from collections import Counter
from dataclasses import replace
from pathlib import Path
from typing import cast

import numpy as np
from flwr.app import ConfigRecord, Context, Message, RecordDict
from flwr.serverapp import Grid

import fedrela
from fedrela import Labels
from fedrela_app.chance import sampled_clients
from fedrela_app.checkpoints import (
    Arrays,
    Checkpoint,
    as_record,
    hash_of,
    load_checkpoint,
    save_arrays,
    save_checkpoint,
)
from fedrela_app.data import data_file, load_test_set
from fedrela_app.device import choose_device
from fedrela_app.network import DIVERGED, load_network, predict
from fedrela_app.nodes import Nodes
from fedrela_app.report import mean_recall
from fedrela_app.strategies import run_round
from fedrela_app.vetoes import needs_rare_classes

# A checkpoint is named by all that its numbers depend on, so a run finds only what it would have trained.
PACKAGE = Path(__file__).parent
CODE = [Path(fedrela.__file__), *sorted([*PACKAGE.glob("*.py"), *PACKAGE.glob("*.json")])]
NOT_TRAINING = {"data-dir", "results-dir", "at-once", "num-server-rounds"}
AFTER_TRAINING = {"remedy", "remedy-goal", "choose", "goal"}
RELABELLING = {"variant", "veto"}
# Healthy weights stay near 1. Far beyond that a network is ruined, even while its numbers are finite.
LARGEST_SANE_WEIGHT = 1e5


class Server:
    """What all arms share."""

    def __init__(self, grid: Grid, context: Context) -> None:
        self.settings, self.device = context.run_config, choose_device(context)
        self.test = load_test_set(context)
        with np.load(data_file(context, "first-weights.npz")) as first:
            self.start = Checkpoint(0, dict(first))
        self.results = Path(str(self.settings["results-dir"]))
        (self.results / "checkpoints").mkdir(parents=True, exist_ok=True)
        self.nodes = Nodes(grid, self.settings)
        files = (data_file(context, name) for name in ("test.npz", "first-weights.npz"))
        self.inputs_hash = hash_of(*CODE, *files, self.nodes.data_hashes)
        self.histories: dict[str, list[tuple[int, float, float]]] = {}

    def classify(self, weights: Arrays) -> Labels:
        return predict(load_network(as_record(weights), self.device), self.test.x).argmax(1).numpy()

    def save_models(self, models: dict[str, Arrays]) -> None:
        for name, weights in models.items():
            save_arrays(self.results / f"{name}.npz", weights)

    def show_history(self, arm: str, checkpoint: Checkpoint) -> None:
        self.histories[arm] = checkpoint.history
        lines = [
            f"{name},{done},{seconds:.3f},{overall:.2f}\n"
            for name, history in self.histories.items()
            for done, seconds, overall in history
        ]
        (self.results / "rounds.csv").write_text("".join(["arm,round,seconds,overall\n", *lines]))


class Arm:
    """Rounds from `start` up to `end`. With a τ, its clients re-label by the model at `start`."""

    def __init__(
        self, server: Server, name: str, start: Checkpoint, end: int, tau: float | None = None
    ) -> None:
        self.server, self.name, self.start, self.tau = server, name, start, tau
        self.relabelled: set[int] = set()
        ignored = {"tau"} | NOT_TRAINING | AFTER_TRAINING | (RELABELLING if tau is None else set())
        settings = {key: value for key, value in server.settings.items() if key not in ignored}
        key = hash_of(server.inputs_hash, settings, start.round, end, tau)
        self.last = self._train(server.results / "checkpoints" / f"{key}.npz", end)

    def ask(
        self, kind: str, content: RecordDict, clients: list[int], holds_fork: bool = False
    ) -> list[Message]:
        """A client re-labels by the fork's model. One that missed that round, or whose run has been started
        again since, gets that model once with its next message."""
        with_fork = content
        if self.tau is not None and not holds_fork:
            with_fork = RecordDict({**content, "fork": as_record(self.start.weights)})
        contents = {client: content if client in self.relabelled else with_fork for client in clients}
        self.relabelled.update(clients)
        return self.server.nodes.ask(kind, contents)

    def config(self) -> ConfigRecord:
        config = ConfigRecord({"relabel": self.tau is not None, "tau": self.tau or 0.0})
        if self.tau is not None and needs_rare_classes(self.server.settings):
            config["rare-classes"] = self.server.test.layout["rare"]
        return config

    def count_moves(self) -> Counter[str]:
        """The sum of the clients' `Relabelling.counts`."""
        total: Counter[str] = Counter()
        if self.tau is not None:
            question = RecordDict({"config": self.config()})
            for reply in self.ask("query.moves", question, self.server.nodes.clients):
                total.update(cast(dict[str, int], reply.content["counts"]))
        return total

    def _train(self, file: Path, end: int) -> Checkpoint:
        saved = load_checkpoint(file)
        if saved:
            print(f"{self.name}: {saved.round} of {end} rounds are saved in {file}, and not trained again.")
        now = saved or self._tested(replace(self.start, history=[]), 0)
        self.server.show_history(self.name, now)
        began = time.perf_counter() - now.history[-1][1]
        while now.round < end:
            now = self._tested(self._round(now), time.perf_counter() - began)
            save_checkpoint(file, now)
            self.server.show_history(self.name, now)
            print(f"{self.name}: {now.round} of {end} rounds done, {now.history[-1][2]:.1f}% overall")
        return now

    def _round(self, before: Checkpoint) -> Checkpoint:
        settings, nodes = self.server.settings, self.server.nodes
        clients = [client for client in sampled_clients(settings, before.round) if client in nodes.node_of]
        if not clients:
            return replace(before, round=before.round + 1)

        def ask(content: RecordDict) -> list[Message]:
            return self.ask("train", content, clients, holds_fork=before.round == self.start.round)

        after = run_round(before, settings, self.config(), len(clients), ask)
        trained = (values for name, values in after.weights.items() if name.endswith((".weight", ".bias")))
        if not all(np.all(np.abs(values) < LARGEST_SANE_WEIGHT) for values in trained):
            raise FloatingPointError(DIVERGED)
        return after

    def _tested(self, checkpoint: Checkpoint, seconds: float) -> Checkpoint:
        overall = mean_recall(self.server.test.label, self.server.classify(checkpoint.weights))
        return replace(checkpoint, history=[*checkpoint.history, (checkpoint.round, seconds, overall)])
