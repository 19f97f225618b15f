"""What the server saves after every round, so that a run which is stopped can go on."""

import hashlib
import json
import os
import zipfile
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import numpy as np
from flwr.app import Array, ArrayRecord
from numpy.typing import NDArray

Arrays = dict[str, NDArray[Any]]


@dataclass(frozen=True)
class Checkpoint:
    round: int
    """The number of rounds done."""
    weights: Arrays
    first_moments: Arrays = field(default_factory=dict)
    """FedAdam's. Other strategies keep nothing."""
    second_moments: Arrays = field(default_factory=dict)
    history: list[tuple[int, float, float]] = field(default_factory=list)
    """This arm's rounds: the number done, the seconds taken so far, and the overall accuracy."""


def as_record(arrays: Arrays) -> ArrayRecord:
    return ArrayRecord({name: Array(values) for name, values in arrays.items()})


def hash_of(*parts: Path | object) -> str:
    """Of files' contents and plain values."""
    digest = hashlib.sha256()
    for part in parts:
        digest.update(
            part.read_bytes() if isinstance(part, Path) else json.dumps(part, sort_keys=True).encode()
        )
    return digest.hexdigest()[:16]


def save_arrays(file: Path, arrays: Arrays) -> None:
    """Whenever the server dies, the file is whole: the old one or the new."""
    unfinished = file.with_name(f"{file.name}.{os.getpid()}.part")
    with unfinished.open("wb") as output:
        np.savez(output, allow_pickle=False, **arrays)
        output.flush()
        os.fsync(output.fileno())
    unfinished.replace(file)


PARTS = ("weights", "first_moments", "second_moments")


def save_checkpoint(file: Path, checkpoint: Checkpoint) -> None:
    arrays = {
        f"{part}:{name}": values for part in PARTS for name, values in getattr(checkpoint, part).items()
    }
    save_arrays(file, {**arrays, "history": np.array(checkpoint.history)})


def load_checkpoint(file: Path) -> Checkpoint | None:
    if not file.exists():
        return None
    try:
        with file.open("rb") as source, np.load(source) as saved:
            history = [(int(done), seconds, overall) for done, seconds, overall in saved["history"].tolist()]
            parts = {
                part: {name.partition(":")[2]: saved[name] for name in saved if name.startswith(f"{part}:")}
                for part in PARTS
            }
    except (zipfile.BadZipFile, EOFError, KeyError, ValueError) as error:
        raise ValueError(f"{file} is damaged. Delete it to train those rounds again.") from error
    return Checkpoint(history[-1][0], history=history, **parts)
