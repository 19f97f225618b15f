"""PyTorch's side of rounds.ts. The first line holds the federation; each later one asks for a round."""
import base64
import json
import sys

import numpy
import torch
from torch import nn

torch.set_flush_denormal(True)
work = json.loads(sys.stdin.readline())
torch.set_num_threads(work["threads"])
sgd = work["sgd"]


def tensors(part):
    pixels = numpy.frombuffer(base64.b64decode(part["pixels"]), numpy.uint8).reshape(-1, 784)
    return torch.from_numpy(pixels.astype(numpy.float32) / 255), torch.tensor(part["labels"])


clients = [tensors(part) for part in work["clients"]]
test_images, test_labels = tensors(work["test"])
total = sum(len(labels) for _, labels in clients)
model = nn.Sequential(nn.Linear(784, 128), nn.ReLU(inplace=True), nn.Linear(128, 10))
parameters = list(model.parameters())
shared = [parameter.detach().clone() for parameter in parameters]


def load(weights):
    with torch.no_grad():
        for parameter, weight in zip(parameters, weights):
            parameter.copy_(weight)


print("null")
for _ in sys.stdin:
    average = [torch.zeros_like(weight) for weight in shared]
    for images, labels in clients:
        load(shared)
        optimiser = torch.optim.SGD(
            parameters, sgd["learningRate"], sgd["momentum"], weight_decay=sgd["weightDecay"]
        )
        for batch in torch.randperm(len(labels)).split(sgd["batchSize"]):
            optimiser.zero_grad(set_to_none=True)
            logits = model(images.index_select(0, batch))
            nn.functional.cross_entropy(logits, labels.index_select(0, batch)).backward()
            optimiser.step()
        for part, parameter in zip(average, parameters):
            part.add_(parameter.detach(), alpha=len(labels) / total)
    shared = average
    load(shared)
    with torch.no_grad():
        print((model(test_images).argmax(1) == test_labels).float().mean().item())
