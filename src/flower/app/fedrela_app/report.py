"""The tables that `fedrela-lab run` prints, from both arms' predictions on the same test rows."""

import re
from collections import Counter
from decimal import ROUND_HALF_UP, Decimal
from typing import Any, SupportsFloat

import numpy as np
from flwr.app import UserConfig

from fedrela import Labels
from fedrela_app.data import TestSet
from fedrela_app.interval import gain_interval
from fedrela_app.rule import RULE
from fedrela_app.vetoes import needs_rare_classes, selectors

# An interval of more points than this that holds zero is put down to a want of test rows.
TOO_WIDE = 20
TENTH = Decimal("0.1")
# Names come from users' files, and must not be able to steer the terminal.
UNPRINTABLE = re.compile("[\x00-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069\ud800-\udfff]")


def rounded(value: SupportsFloat) -> Decimal:
    return Decimal(float(value)).quantize(TENTH, ROUND_HALF_UP)


def points(gain: Decimal) -> str:
    return f"{gain:+}".replace("-", "−") if gain else "0.0"


def mean_recall(labels: Labels, predicted: Labels) -> float:
    return float(np.mean([100 * np.mean(predicted[labels == label] == label) for label in np.unique(labels)]))


def cells(line: dict[str, Any], test: TestSet, arms: tuple[Labels, Labels]) -> tuple[list[str], list[str]]:
    """A class or group's row in the table of accuracy, and in that of its costs."""
    labels = test.label

    def count(values: Labels) -> Labels:
        return np.array([np.count_nonzero(values == label) for label in line["classes"]])

    rows = count(labels)
    tested, start = rows > 0, [line["name"], str(line["trainRows"]), str(rows.sum())]
    if not tested.any():
        return [*start, "", "", "", "", "no test rows"], []

    def scores(predicted: Labels) -> tuple[Decimal, str, str, str]:
        hits, calls = count(labels[predicted == labels]), count(predicted)
        precision = f"{rounded(100 * hits.sum() / calls.sum())}%" if calls.any() else "–"
        f1 = rounded(np.mean(200 * hits[tested] / (rows + calls)[tested]))
        return (
            rounded(np.mean(100 * hits[tested] / rows[tested])),
            precision,
            f"{f1}%",
            str((calls - hits).sum()),
        )

    (before, *costs_before), (after, *costs_after) = map(scores, arms)
    own = np.isin(labels, line["classes"])
    was, now = ((predicted == labels)[own].astype(np.int64) for predicted in arms)
    low, high = gain_interval(labels[own], now - was, None if test.group is None else test.group[own])
    unclear = "too few test rows to tell" if high - low > TOO_WIDE else "cannot tell"
    verdict = "gain" if low > 0 else "loss" if high < 0 else unclear
    # No end rounds to zero, so the text holds zero only if the interval does.
    span = " to ".join(points(rounded(np.sign(end) * max(abs(end), 0.1))) for end in (low, high))
    costs = [f"{old} → {new}" for old, new in zip(costs_before, costs_after, strict=True)]
    return [*start, f"{before}%", f"{after}%", points(after - before), span, verdict], [line["name"], *costs]


def text_table(rows: list[list[str]], left: set[int]) -> str:
    rows = [[UNPRINTABLE.sub("\ufffd", cell.replace("\n", " ")) for cell in row] for row in rows]
    widths = [max(map(len, column)) for column in zip(*filter(None, rows), strict=True)]
    padded = [[(c.ljust if at in left else c.rjust)(widths[at]) for at, c in enumerate(row)] for row in rows]
    return "\n".join("  ".join(row).rstrip() for row in padded)


def arm_name(settings: UserConfig, tau: float) -> str:
    """A rival or an ablation must never pass for the method."""
    vetoes = len(selectors(settings))
    own = RULE["title"] + ("" if vetoes == 0 else " with a veto" if vetoes == 1 else " with vetoes")
    if settings["remedy"] == "none":
        return str(own)
    return "Logit shift" if tau == 0 and RULE["hasThreshold"] else f"Logit shift + {own}"


def report(
    test: TestSet,
    arms: tuple[Labels, Labels],
    settings: UserConfig,
    tau: float,
    moves: Counter[str],
    strength: float | None,
) -> str:
    classes, groups = (
        [cells(line, test, arms) for line in test.layout[part]] for part in ("byClass", "byGroup")
    )
    name = arm_name(settings, tau)
    head = ["Accuracy (recall)", "Train", "Test", "Baseline", name, "Gain", "95% interval", "Verdict"]
    accuracy = [head, *(row for row, _ in classes), [], *(row for row, _ in groups)]
    costs = [[f"Baseline → {name}", "Precision", "F1", "False alarms"]]
    costs += [row for _, row in classes + groups[:-1] if row]

    notes = [f"{moves['changed']} of {test.layout['trainRows']} labels changed at τ = {tau:g}."]
    if moves["vetoed"]:
        notes.append(f"Vetoes forbade {moves['vetoed']} more.")
    if needs_rare_classes(settings):
        notes.append("For the veto by kind, the server told the clients which classes are rare.")
    if moves["clamped"]:
        notes.append(f"{moves['clamped']} of the formula's values lay outside 0 to 1, and were clamped.")
    if moves["not-numbers"]:
        notes.append(f"{moves['not-numbers']} of the formula's values were no number, and counted as 0.")
    if strength is not None:
        notes.append(f"The shift's strength is {strength:g}. Choosing it told the server each class's size.")
    return "\n\n".join([text_table(accuracy, left={0, 7}), text_table(costs, left={0}), "\n".join(notes)])


def choice_report(choice: dict[str, Any], score: str) -> str:
    def row(name: str, scored: dict[str, float], note: str) -> list[str]:
        return [name, f"{rounded(scored['estimate'])}%", f"{rounded(scored['test'])}%", note]

    rows = [[score, "Estimate", "Test set", ""]]
    for each in choice["candidates"]:
        rows.append(row(f"τ = {each['tau']:g}", each, "chosen" if each["tau"] == choice["chosen"] else ""))
    rows += [row("Logit shift alone", each, f"strength {each['strength']:g}") for each in choice["rivals"]]
    notes = [
        f"τ = {choice['chosen']:g} does best on the clients' own rows. The test set had no say.",
        f"The counts took {choice['bytes']['up']:,} bytes, and the models that were counted "
        f"{choice['bytes']['down']:,}. The counts told the server each class's size.",
        *(
            f"Training diverged at τ = {tau:g}, so it could not be chosen."
            for tau in choice["diverged"]["taus"]
        ),
    ]
    if choice["fitsTrainingRows"]:
        notes[0] = (
            "The estimate says nothing here: the baseline already fits its training rows, "
            f"so τ = {choice['chosen']:g} is no better a choice than another."
        )
    return "\n\n".join([text_table(rows, left={0, 3}), "\n".join(notes)])
