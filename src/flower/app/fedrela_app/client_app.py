"""A client: it reads only its own share of the data, and re-labels it once."""

from typing import cast

import numpy as np
from flwr.app import ArrayRecord, ConfigRecord, Context, Message, MetricRecord, RecordDict
from flwr.clientapp import ClientApp

from fedrela import Labels, reallocate
from fedrela_app.checkpoints import hash_of
from fedrela_app.data import Share, load_share, share_file
from fedrela_app.device import choose_device, name_of
from fedrela_app.network import load_network, predict
from fedrela_app.training import train_locally

app = ClientApp()


def labels_for(message: Message, share: Share, context: Context) -> Labels:
    """All that FedReLa adds to a client. The new labels are drawn once, and stay on this node."""
    config, models = message.content.config_records["config"], message.content.array_records
    if not config["relabel"]:
        return share.label
    settings, tau = context.run_config, cast(float, config["tau"])
    kept = f"new labels at {tau}"
    if kept not in context.state:
        is_fork = config.get("server-round") == int(settings["relabel-round"]) + 1
        network = load_network(models["arrays" if is_fork else "fork"], choose_device(context))
        posteriors = predict(network, share.x).softmax(1).numpy()
        drawn = reallocate(
            posteriors, share.label, tau, str(settings["variant"]), int(settings["seed"]), rows=share.sample
        )
        context.state[kept] = ArrayRecord([drawn.labels])
    return context.state.array_records[kept].to_numpy_ndarrays()[0]


@app.train()
def train(message: Message, context: Context) -> Message:
    config = message.content.config_records["config"]
    share = load_share(context)
    labels = labels_for(message, share, context)
    network = load_network(message.content.array_records["arrays"], choose_device(context))
    # Flower counts rounds from 1, and the Lab from 0.
    lab_round = cast(int, config["server-round"]) - 1
    proximal_mu = cast(float, config.get("proximal-mu", 0.0))
    train_locally(network, share, labels, context.run_config, lab_round, proximal_mu)
    metrics = MetricRecord({"num-examples": len(labels), "equal-share": 1})
    return Message(
        RecordDict({"arrays": ArrayRecord(network.state_dict()), "metrics": metrics}), reply_to=message
    )


@app.query("about")
def say_who(message: Message, context: Context) -> Message:
    """Asked once before training. By the hash the server tells whether its checkpoints are of this data."""
    clients = context.run_config["clients"]
    simulated = context.node_config.get("num-partitions", clients)
    if simulated != clients:
        raise ValueError(
            f"The simulation has {simulated} SuperNodes, and the experiment {clients} clients. "
            f"Add --federation-config num-supernodes={clients}."
        )
    about = ConfigRecord(
        {
            "client": load_share(context).client,
            "data-hash": hash_of(share_file(context)),
            "device": name_of(choose_device(context)),
        }
    )
    return Message(RecordDict({"about": about}), reply_to=message)


@app.query("changed")
def count_changed(message: Message, context: Context) -> Message:
    """Asked once after training, for the last line of the report. Training needs no answer to it."""
    share = load_share(context)
    changed = np.count_nonzero(labels_for(message, share, context) != share.label)
    return Message(RecordDict({"metrics": MetricRecord({"changed": int(changed)})}), reply_to=message)
