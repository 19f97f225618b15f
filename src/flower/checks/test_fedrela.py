"""fedrela.py against the cases that the TypeScript re-allocator passes."""

import json
import subprocess
import sys
from pathlib import Path
from typing import Any

import numpy as np
import pytest

import fedrela
from fedrela import reallocate

SOURCE = Path(__file__).parents[2]
CASES = json.loads((SOURCE / "relabel/fixtures/reallocator-cases.json").read_text(encoding="utf-8"))
GOOD: dict[str, Any] = {"posteriors": [[0.9, 0.1], [0.4, 0.6]], "labels": [0, 1], "tau": 5}


@pytest.mark.parametrize("variant", ["paper", "authors"])
@pytest.mark.parametrize("case", CASES, ids=[case["name"] for case in CASES])
def test_reference_case(case: dict[str, Any], variant: str) -> None:
    result = reallocate(case["posteriors"], case["labels"], case["tau"], variant, draws=case["draws"])
    expected = case["expected"][variant]
    assert result.labels.tolist() == expected["labels"]
    for step in ("z", "thresholds", "weights", "rates"):
        np.testing.assert_allclose(getattr(result, step), expected[step], rtol=0, atol=1e-5, err_msg=step)


def test_leaves_its_input_alone() -> None:
    posteriors, labels = np.array(CASES[0]["posteriors"]), np.array(CASES[0]["labels"])
    assert reallocate(posteriors, labels, 50).labels.tolist() != CASES[0]["labels"]
    assert [posteriors.tolist(), labels.tolist()] == [CASES[0]["posteriors"], CASES[0]["labels"]]


def test_an_empty_client_sits_out() -> None:
    assert reallocate([], [], 5).labels.tolist() == []


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"tau": 101}, "tau must be a percentage"),
        ({"tau": float("nan")}, "tau must be a percentage"),
        ({"variant": "ours"}, "paper or authors, not ours"),
        ({"seed": -1}, "seed must be"),
        ({"posteriors": [[0.9, 0.1], [2.0, -1.0]]}, r"posteriors\[1\].*softmax"),
        ({"posteriors": [[0.2, 0.1], [0.4, 0.6]]}, r"posteriors\[0\].*sum to 1"),
        ({"posteriors": [[0.9, 0.1], [float("nan"), 0.6]]}, r"posteriors\[1\]"),
        ({"posteriors": [0.9, 0.1]}, r"\[sample, class\]"),
        ({"labels": [0]}, "each of the 2 samples"),
        ({"labels": [0, 2]}, r"labels\[1\] is 2"),
        ({"labels": [0.5, 1]}, r"labels\[0\] is 0.5"),
        ({"labels": ["cat", "dog"]}, r"labels\[0\] is cat"),
        ({"draws": [0.5, 0.5]}, "draws must have the shape"),
        ({"rows": [4]}, "one number for each of the 2 samples"),
        ({"rows": [True, True]}, "flatnonzero"),
        ({"rows": [-1, 2]}, "rows must be whole numbers"),
        ({"rows": [0.5, 2]}, "rows must be whole numbers"),
        ({"rows": ["a", "b"]}, "rows must be whole numbers"),
        ({"rows": [0, 1], "draws": [[0.5, 0.5], [0.5, 0.5]]}, "either draws or rows"),
    ],
)
def test_bad_input_is_named(change: dict[str, Any], message: str) -> None:
    with pytest.raises(ValueError, match=message):
        reallocate(**{**GOOD, **change})


def test_needs_only_numpy() -> None:
    probe = "import sys, fedrela; print({'torch', 'flwr', 'fedrela_app'} & set(sys.modules))"
    loaded = subprocess.check_output(
        [sys.executable, "-c", probe], cwd=Path(fedrela.__file__).parent, text=True
    )
    assert loaded.strip() == "set()"
