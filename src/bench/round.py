"""PyTorch's side of rounds.ts. The first line holds the federation; each later one asks for a round."""

import base64
import json
import multiprocessing
import sys
from multiprocessing.connection import Connection
from typing import Any

import numpy
import torch
from torch import Tensor, nn

Samples = tuple[Tensor, Tensor]


def tensors(part: dict[str, Any]) -> Samples:
    pixels = numpy.frombuffer(base64.b64decode(part["pixels"]), numpy.uint8).reshape(-1, 784)
    return torch.from_numpy(pixels.astype(numpy.float32) / 255), torch.tensor(part["labels"])


def network() -> nn.Module:
    return nn.Sequential(nn.Linear(784, 128), nn.ReLU(inplace=True), nn.Linear(128, 10))


class Host:
    """Some of the clients and a share of the test set. Weights come and go through shared memory."""

    def __init__(
        self, clients: list[Samples], test: Samples, shared: list[Tensor], sgd: dict[str, Any]
    ) -> None:
        self.clients, self.test, self.shared, self.sgd = clients, test, shared, sgd
        self.model = network()
        self.parameters = list(self.model.parameters())
        self.total = [torch.zeros_like(weight).share_memory_() for weight in shared]

    @torch.no_grad()
    def load(self) -> None:
        for parameter, weight in zip(self.parameters, self.shared, strict=True):
            parameter.copy_(weight)

    def train(self) -> None:
        sgd = self.sgd
        for part in self.total:
            part.zero_()
        for images, labels in self.clients:
            self.load()
            optimiser = torch.optim.SGD(
                self.parameters,
                sgd["learningRate"],
                sgd["momentum"],
                weight_decay=sgd["weightDecay"],
                fused=True,
            )
            for batch in torch.split(torch.randperm(len(labels)), sgd["batchSize"]):
                optimiser.zero_grad()
                logits = self.model(images.index_select(0, batch))
                torch.autograd.backward(nn.functional.cross_entropy(logits, labels.index_select(0, batch)))
                optimiser.step()
            for part, parameter in zip(self.total, self.parameters, strict=True):
                part.add_(parameter.detach(), alpha=len(labels))

    @torch.no_grad()
    def count_right(self) -> int:
        self.load()
        return int((self.model(self.test[0]).argmax(1) == self.test[1]).sum())

    def serve(self, pipe: Connection) -> None:
        while True:
            pipe.send(getattr(self, pipe.recv())())


def deal(clients: list[Samples], processes: int) -> list[list[Samples]]:
    """Largest first, each to the process with the least so far, as our workers get theirs."""
    dealt: list[list[Samples]] = [[] for _ in range(processes)]
    for client in sorted(clients, key=lambda samples: -len(samples[1])):
        min(dealt, key=lambda own: sum(len(labels) for _, labels in own)).append(client)
    return dealt


def main() -> None:
    torch.set_flush_denormal(True)
    work = json.loads(sys.stdin.readline())
    torch.set_num_threads(work["threads"])
    processes = work["processes"]
    clients = [tensors(part) for part in work["clients"]]
    images, labels = tensors(work["test"])
    samples = sum(len(own) for _, own in clients)
    shared = [parameter.detach().share_memory_() for parameter in network().parameters()]
    tests = zip(images.chunk(processes), labels.chunk(processes), strict=True)
    hosts = [
        Host(own, test, shared, work["sgd"])
        for own, test in zip(deal(clients, processes), tests, strict=True)
    ]

    pipes = []
    for host in hosts[1:]:
        ours, theirs = multiprocessing.Pipe()
        multiprocessing.get_context("fork").Process(target=host.serve, args=(theirs,), daemon=True).start()
        pipes.append(ours)

    def ask_all(task: str) -> list[Any]:
        for pipe in pipes:
            pipe.send(task)
        return [getattr(hosts[0], task)(), *(pipe.recv() for pipe in pipes)]

    print("null")
    for _ in sys.stdin:
        ask_all("train")
        for at, weight in enumerate(shared):
            weight.zero_()
            for host in hosts:
                weight.add_(host.total[at], alpha=1 / samples)
        print(sum(ask_all("count_right")) / len(labels))


main()
