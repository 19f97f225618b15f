"""The files in data/. A node reads only its own, and Flower never sends one."""

import json
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
from flwr.app import Context
from numpy.typing import NDArray

from fedrela import Labels


@dataclass(frozen=True)
class Share:
    """One client's data. `client` and `sample` are its numbers in the Lab, and key its random draws."""

    client: int
    sample: Labels
    x: NDArray[Any]
    label: Labels


@dataclass(frozen=True)
class TestSet:
    x: NDArray[Any]
    label: Labels
    group: Labels | None
    """Each row's group, such as a patient, if any two rows share one."""
    layout: dict[str, Any]
    """The names and classes of the report's lines."""


def data_file(context: Context, name: str) -> Path:
    """A node's own `data-dir` goes before the run's."""
    file = Path(str(context.node_config.get("data-dir", context.run_config["data-dir"])), name).absolute()
    if not file.exists():
        raise FileNotFoundError(
            f"There is no {file}. Set data-dir to the full path of the app's data folder."
        )
    return file


def share_file(context: Context) -> Path:
    if "partition-id" not in context.node_config:
        raise ValueError("A SuperNode does not know its client. Start it with --node-config partition-id=N.")
    return data_file(context, f"partition-{context.node_config['partition-id']}.npz")


def load_share(context: Context) -> Share:
    with np.load(share_file(context)) as file:
        return Share(int(file["client"]), file["sample"], file["x"], file["label"])


def load_test_set(context: Context) -> TestSet:
    with np.load(data_file(context, "test.npz")) as file:
        return TestSet(file["x"], file["label"], file.get("group"), json.loads(str(file["report"])))
