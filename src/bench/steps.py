"""PyTorch's side of steps.ts. The first line describes the work; each later one asks for an epoch."""
import base64
import json
import sys
import time

import torch
from torch import nn

torch.set_flush_denormal(True)
work = json.loads(sys.stdin.readline())
architecture, sgd = work["architecture"], work["sgd"]
image = architecture["input"]
labels = torch.tensor(work["labels"])
pixels = torch.tensor(list(base64.b64decode(work["pixels"]))) / 255
images = pixels.view(-1, image["height"], image["width"], image["channels"]).permute(0, 3, 1, 2)


def build():
    layers, channels = [], image["channels"]
    for filters in architecture["filters"]:
        layers += [nn.Conv2d(channels, filters, 5), nn.MaxPool2d(2), nn.LeakyReLU(inplace=True)]
        channels = filters
    layers.append(nn.Flatten())
    width = nn.Sequential(*layers)(images[:1]).shape[1]
    activation = nn.LeakyReLU if architecture["filters"] else nn.ReLU
    for units in architecture["hidden"]:
        layers += [nn.Linear(width, units), activation(inplace=True)]
        width = units
    return nn.Sequential(*layers, nn.Linear(width, architecture["classes"]))


def trainer(layout, foreach):
    model = build().to(memory_format=layout)
    rows = images.contiguous(memory_format=layout)
    optimiser = torch.optim.SGD(model.parameters(), sgd["learningRate"], sgd["momentum"], foreach=foreach)

    def epoch():
        start = time.perf_counter()
        for batch in torch.randperm(len(labels)).split(sgd["batchSize"]):
            optimiser.zero_grad(set_to_none=True)
            logits = model(rows.index_select(0, batch))
            nn.functional.cross_entropy(logits, labels.index_select(0, batch)).backward()
            optimiser.step()
        return time.perf_counter() - start

    return epoch


# PyTorch gets whichever of its settings is quickest here.
layouts = (torch.contiguous_format, torch.channels_last)
trainers = [trainer(layout, foreach) for layout in layouts for foreach in (False, True)]
quickest = min(trainers, key=lambda epoch: min(epoch() for _ in range(5)))
print("null")
for _ in sys.stdin:
    print(quickest())
