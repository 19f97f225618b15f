"""What can be checked of the GPU's path on a machine that has none."""

import importlib
import json
import shutil
import sys
from pathlib import Path
from typing import Any

import numpy as np
import pytest
import torch
from flwr.app import ArrayRecord, Context, RecordDict, UserConfig

from fedrela_app.data import Share
from fedrela_app.device import choose_device


def context_with(run: str, **node: str) -> Context:
    return Context(1, 1, dict(node), RecordDict(), {"device": run})


def test_takes_a_gpu_when_there_is_one_and_makes_it_repeatable(monkeypatch: pytest.MonkeyPatch) -> None:
    asked = []
    monkeypatch.setattr(torch.cuda, "device_count", lambda: 2)
    monkeypatch.setattr(torch, "use_deterministic_algorithms", lambda mode, **_: asked.append(mode))
    assert str(choose_device(context_with("cpu"))) == "cpu"
    assert asked == []
    assert str(choose_device(context_with("auto"))) == "cuda"
    assert str(choose_device(context_with("auto", device="cuda:1"))) == "cuda:1"
    assert asked == [True, True]
    with pytest.raises(ValueError, match="cuda:1, .*not cuda:2"):
        choose_device(context_with("cuda:2"))


@pytest.fixture
def resnet_app(tmp_path: Path, monkeypatch: pytest.MonkeyPatch) -> list[Any]:
    """The app's package under another folder, with a network.json beside it."""
    conv = {"kind": "norm-conv", "inputs": 3, "outputs": 3, "side": 3, "stride": 1, "activated": True}
    layers = [
        {"kind": "standardise", "means": [0, 0, 0], "deviations": [1, 1, 1]},
        {"kind": "residual", "path": [conv], "shortcut": []},
        {"kind": "average-pool"},
        {"kind": "dense", "inputs": 3, "outputs": 2},
    ]
    package = sys.modules["fedrela_app"]
    shutil.copy(Path(package.__path__[0], "network.py"), tmp_path)
    (tmp_path / "network.json").write_text(json.dumps({"pixelShift": 0, "leak": 0, "layers": layers}))
    monkeypatch.setattr(package, "__path__", [str(tmp_path), *package.__path__])
    return [importlib.import_module(f"fedrela_app.{name}") for name in ("network", "training")]


class OneDevice(torch.overrides.TorchFunctionMode):
    """Refuses what CUDA would: an operation on tensors that lie on two devices."""

    def __torch_function__(self, func: Any, types: Any, args: Any = (), kwargs: Any = None) -> Any:  # noqa: ANN401
        given = [*args, *(kwargs or {}).values()]
        assert len({each.device for each in given if isinstance(each, torch.Tensor) and each.ndim}) < 2, func
        return func(*args, **(kwargs or {}))


def test_a_turn_leaves_no_tensor_behind_on_the_cpu(resnet_app: list[Any]) -> None:
    networks, training = resnet_app
    weights = ArrayRecord(networks.build(networks.DESCRIPTION["layers"]).state_dict())
    # PyTorch's device without numbers stands in for a GPU.
    network = networks.load_network(weights, torch.device("meta"))
    share = Share(0, np.arange(6), np.zeros((6, 5, 5, 3), np.uint8), np.arange(6) % 2)
    settings: UserConfig = {"seed": 0, "local-epochs": 1, "batch-size": 4, "augment": "crop-flip"}
    settings |= {"learning-rate": 0.1, "momentum": 0.9, "weight-decay": 0.1}
    with OneDevice():
        training.train_locally(network, share, share.label, settings, 0, 0.5)
    assert {weight.grad.device.type for weight in network.parameters()} == {"meta"}
