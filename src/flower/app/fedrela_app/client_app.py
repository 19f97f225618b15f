"""A client: it reads only its own share of the data, and re-labels it once."""

from pathlib import Path
from typing import cast

import numpy as np
from flwr.app import ArrayRecord, ConfigRecord, Context, Message, MetricRecord, RecordDict
from flwr.clientapp import ClientApp
from torch import nn

from fedrela import Labels, reallocate, seeded_draws
from fedrela_app.network import load_network, predict
from fedrela_app.training import Share, train_locally

app = ClientApp()


def load_share(context: Context) -> Share:
    folder = Path(str(context.node_config.get("data-dir", context.run_config["data-dir"])))
    with np.load(folder / f"partition-{context.node_config['partition-id']}.npz") as file:
        return Share(int(file["client"]), file["sample"], file["x"], file["label"])


def new_labels(network: nn.Module, share: Share, context: Context) -> Labels:
    """All that FedReLa adds to a client. The labels are drawn once, and stay on this node."""
    if "new-labels" not in context.state:
        settings = context.run_config
        posteriors = predict(network, share.x).softmax(1).numpy()
        draws = seeded_draws(int(settings["seed"]), share.sample, posteriors.shape[1])
        drawn = reallocate(
            posteriors, share.label, float(settings["tau"]), str(settings["variant"]), draws=draws
        )
        context.state["new-labels"] = ArrayRecord([drawn.labels])
    return context.state.array_records["new-labels"].to_numpy_ndarrays()[0]


@app.train()
def train(message: Message, context: Context) -> Message:
    config = message.content.config_records["config"]
    network = load_network(message.content.array_records["arrays"])
    share = load_share(context)
    labels = new_labels(network, share, context) if config["relabel"] else share.label
    # Flower counts rounds from 1, and the Lab from 0.
    lab_round = cast(int, config["server-round"]) - 1
    proximal_mu = cast(float, config.get("proximal-mu", 0.0))
    train_locally(network, share, labels, context.run_config, lab_round, proximal_mu)
    reply = RecordDict(
        {
            "arrays": ArrayRecord(network.state_dict()),
            "metrics": MetricRecord({"num-examples": len(labels), "equal-share": 1}),
            "sender": ConfigRecord({"client": share.client}),
        }
    )
    return Message(reply, reply_to=message)


@app.query()
def count_changed(message: Message, context: Context) -> Message:
    """Asked once after training, for the last line of the report. Training needs no answer to it."""
    kept = context.state.array_records.get("new-labels")
    changed = np.count_nonzero(kept.to_numpy_ndarrays()[0] != load_share(context).label) if kept else 0
    return Message(RecordDict({"metrics": MetricRecord({"changed": int(changed)})}), reply_to=message)
