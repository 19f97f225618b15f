"""Flower's own strategies, and a wrapper that lets one go on from the fork."""

from collections.abc import Iterable
from typing import Any, cast

from flwr.app import ArrayRecord, ConfigRecord, Message, MetricRecord, UserConfig
from flwr.serverapp import Grid
from flwr.serverapp.strategy import (
    DifferentialPrivacyServerSideFixedClipping,
    FedAdam,
    FedAvg,
    FedProx,
    Strategy,
)


def choose_strategy(settings: UserConfig) -> Strategy:
    clients, participation = int(settings["clients"]), float(settings["participation"])
    sampled = max(1, int(participation * clients + 0.5))
    sampling: dict[str, Any] = {
        "fraction_train": participation,
        "min_train_nodes": sampled,
        "min_available_nodes": clients,
        # The server holds the test set.
        "fraction_evaluate": 0.0,
    }
    match settings["algorithm"]:
        case "fedavg":
            return FedAvg(**sampling)
        case "fedprox":
            return FedProx(**sampling, proximal_mu=float(settings["mu"]))
        case "fedadam":
            return FedAdam(**sampling, eta=float(settings["server-rate"]), beta_1=0.9, beta_2=0.99, tau=1e-3)
        case "dp-fedavg":
            equally = FedAvg(**sampling, weighted_by_key="equal-share")
            noise, clip = float(settings["noise"]), float(settings["clip"])
            return DifferentialPrivacyServerSideFixedClipping(equally, noise, clip, sampled)
    raise ValueError(f"algorithm must be fedavg, fedprox, fedadam or dp-fedavg, not {settings['algorithm']}.")


def all_answered(replies: Iterable[Message], expected: int) -> list[Message]:
    """Flower goes on without a client that fails, which would make the two arms unequal."""
    answers = list(replies)
    for reply in answers:
        if reply.has_error():
            raise RuntimeError(f"A client failed: {reply.error.reason}")
    if len(answers) < expected:
        raise TimeoutError(f"Only {len(answers)} of {expected} clients answered.")
    return answers


class Resumed(Strategy):
    """`Strategy.start` always counts from round 1, but FedAdam's rate and the batches depend on the round."""

    def __init__(self, strategy: Strategy, rounds_done: int) -> None:
        self.strategy, self.rounds_done, self.asked = strategy, rounds_done, 0

    def configure_train(
        self, server_round: int, arrays: ArrayRecord, config: ConfigRecord, grid: Grid
    ) -> Iterable[Message]:
        messages = list(self.strategy.configure_train(self.rounds_done + server_round, arrays, config, grid))
        self.asked = len(messages)
        return messages

    def aggregate_train(
        self, server_round: int, replies: Iterable[Message]
    ) -> tuple[ArrayRecord | None, MetricRecord | None]:
        answers = all_answered(replies, self.asked)
        by_client = {cast(int, reply.content["sender"]["client"]): reply for reply in answers}
        if len(by_client) < len(answers):
            raise ValueError("Two SuperNodes hold the same data. Give each its own partition-id.")
        # A fixed order of adding makes the two arms differ in their labels alone.
        in_order = [by_client[client] for client in sorted(by_client)]
        return self.strategy.aggregate_train(self.rounds_done + server_round, in_order)[0], None

    def configure_evaluate(
        self, server_round: int, arrays: ArrayRecord, config: ConfigRecord, grid: Grid
    ) -> Iterable[Message]:
        return []

    def aggregate_evaluate(self, server_round: int, replies: Iterable[Message]) -> MetricRecord | None:
        return None

    def summary(self) -> None:
        self.strategy.summary()
