"""The server: the shared rounds once, then the baseline and FedReLa from the same fork."""

import json
from dataclasses import dataclass

from flwr.app import Context, UserConfig
from flwr.serverapp import Grid, ServerApp

from fedrela_app.arms import Arm, Server
from fedrela_app.checkpoints import Arrays
from fedrela_app.choosing import CANDIDATE_TAUS, GOALS, Polls, Trial, best_for, describe_choice
from fedrela_app.report import choice_report, report
from fedrela_app.rule import RULE
from fedrela_app.vetoes import selectors

app = ServerApp()


def check(settings: UserConfig) -> None:
    """The Lab checked what it wrote, but any of it may have been changed since."""
    rounds = int(settings["num-server-rounds"])
    demands = {
        "relabel-round": (
            0 <= int(settings["relabel-round"]) < rounds,
            f"less than num-server-rounds ({rounds})",
        ),
        "tau": (0 <= float(settings["tau"]) <= 100, "a percentage from 0 to 100"),
        "participation": (0 < float(settings["participation"]) <= 1, "above 0 and at most 1"),
        "local-epochs": (int(settings["local-epochs"]) >= 1, "at least 1"),
        "batch-size": (int(settings["batch-size"]) >= 1, "at least 1"),
        "variant": (settings["variant"] in ("paper", "authors"), "paper or authors"),
        "augment": (settings.get("augment", "none") in ("none", "crop-flip"), "none or crop-flip"),
        "remedy": (settings["remedy"] in ("none", "shift"), "none or shift"),
        "remedy-goal": (settings["remedy-goal"] in GOALS, "balanced or f1"),
        "goal": (settings["goal"] in GOALS, "balanced or f1"),
        "choose": (isinstance(settings["choose"], bool), "true or false"),
    }
    for name, (holds, demand) in demands.items():
        if not holds:
            raise ValueError(f"{name} must be {demand}, not {settings[name]}.")
    if settings["choose"] and not RULE["usesTau"]:
        raise ValueError(f"τ plays no part in the rule “{RULE['title']}”, so there is nothing to choose.")
    selectors(settings)


@dataclass(frozen=True)
class Branches:
    """The arms that go on from the fork."""

    server: Server
    shared: Arm
    baseline: Arm
    polls: Polls

    def at(self, tau: float, name: str) -> Arm:
        return Arm(self.server, name, self.shared.last, self.baseline.last.round, tau)

    def unless_baseline(self, tau: float, name: str) -> Arm:
        return self.baseline if tau == 0 and RULE["hasThreshold"] else self.at(tau, name)

    def trial(self, arm: Arm) -> Trial:
        """With the experiment's remedy."""
        settings = self.server.settings
        if settings["remedy"] == "shift":
            return self.polls.shifted(arm.last.weights, str(settings["remedy-goal"]))
        return self.polls.baseline if arm is self.baseline else self.polls.unshifted(arm.last.weights)


def choose(branches: Branches, goal: str) -> tuple[float, Arm, Trial, str]:
    """The best τ by the clients' own rows, its arm and model, and what to print of the choice."""
    tried: list[tuple[float, Arm, Trial]] = []
    diverged = []
    for tau in CANDIDATE_TAUS:
        try:
            arm = branches.unless_baseline(tau, f"tau={tau:g}")
            tried.append((tau, arm, branches.trial(arm)))
        except FloatingPointError:
            diverged.append(tau)
    if not tried:
        raise FloatingPointError("Training diverged at every τ.")
    chosen = tried[best_for([trial.own_rows for *_, trial in tried], goal)]

    choice = describe_choice(
        branches.polls, goal, chosen[0], {tau: trial for tau, _, trial in tried}, diverged
    )
    (branches.server.results / "choice.json").write_text(json.dumps(choice, indent=2) + "\n")
    return *chosen, choice_report(choice, GOALS[goal])


@app.main()
def main(grid: Grid, context: Context) -> None:
    settings = context.run_config
    check(settings)
    server = Server(grid, context)
    shared = Arm(server, "shared", server.start, int(settings["relabel-round"]))
    baseline = Arm(server, "baseline", shared.last, int(settings["num-server-rounds"]))
    branches = Branches(server, shared, baseline, Polls(server, baseline.last.weights))

    tau, trial, printed = float(settings["tau"]), None, []
    if settings["choose"]:
        tau, branch, trial, choice = choose(branches, str(settings["goal"]))
        printed.append(choice)
    elif settings["remedy"] == "shift":
        branch = branches.unless_baseline(tau, "fedrela")
        trial = branches.trial(branch)
    else:
        # Trained even at τ = 0, where it shows whether the arms are truly paired on these machines.
        branch = branches.at(tau, "fedrela")

    models: dict[str, Arrays] = {
        "shared": shared.last.weights,
        "baseline": baseline.last.weights,
        "fedrela": trial.weights if trial else branch.last.weights,
    }
    server.save_models(models)
    arms = server.classify(models["baseline"]), server.classify(models["fedrela"])
    strength = trial.strength if trial else None
    printed.append(report(server.test, arms, settings, tau, branch.count_moves(), strength))
    text = "\n\n".join(printed)
    (server.results / "table.txt").write_text(text + "\n", encoding="utf-8")
    print(text)
