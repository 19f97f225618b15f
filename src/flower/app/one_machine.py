"""Runs this app on one machine: a SuperLink, and a SuperNode for each client, all on 127.0.0.1.

Arguments go on to `flwr run`:  python one_machine.py --run-config tau=20
"""

import os
import signal
import socket
import subprocess
import sys
import sysconfig
import tempfile
import time
from collections.abc import Callable
from contextlib import ExitStack
from pathlib import Path

HOST = "127.0.0.1"
APP = Path(__file__).resolve().parent
TABLE = APP / "results" / "table.txt"
AT_ONCE = 2 * (os.cpu_count() or 1)
# What Flower logs when a turn took so long to start that its token expired. It would go on starting more.
STARTED_LATE = b"push-task-output][ApiError:1008]"
ENVIRONMENT = {
    "FLWR_TELEMETRY_ENABLED": "0",
    "FLWR_DISABLE_UPDATE_CHECK": "1",
    "FLWR_DISABLE_RUNTIME_DEPENDENCY_INSTALLATION": "1",
    # Older servers that listen on every address.
    "FLWR_INTERNAL_GRPC_CONTROL_API": "0",
    "FLWR_INTERNAL_GRPC_FLEET_API": "0",
    "no_proxy": HOST,
    "PYTHONUTF8": "1",
    # Flower's programs start one another by name.
    "PATH": sysconfig.get_path("scripts") + os.pathsep + os.environ.get("PATH", ""),
}


def free_ports(count: int) -> list[int]:
    with ExitStack() as held:
        return [held.enter_context(socket.create_server((HOST, 0))).getsockname()[1] for _ in range(count)]


def is_listening(port: int) -> bool:
    with socket.socket() as probe:
        return probe.connect_ex((HOST, port)) == 0


def stop(process: subprocess.Popen[bytes]) -> None:
    process.terminate()
    try:
        process.wait(10)
    except subprocess.TimeoutExpired:
        process.kill()


def run(home: Path, stack: ExitStack) -> None:
    clients = len(list(APP.glob("data/partition-*.npz")))
    link_port, *node_ports = free_ports(1 + clients)
    link = f"{HOST}:{link_port}"
    os.environ.update(ENVIRONMENT)
    os.environ.setdefault("OMP_NUM_THREADS", str(max(1, AT_ONCE // 2 // max(clients, 1))))
    servers: dict[Path, subprocess.Popen[bytes]] = {}

    def serve(name: str, port: int, *command: str) -> None:
        log = TABLE.with_name(f"{name}.log")
        with log.open("wb") as output:
            servers[log] = subprocess.Popen(
                [*command, "--insecure", "--host", HOST, "--port", str(port)],
                cwd=APP,
                env={**os.environ, "FLWR_HOME": str(home / name)},
                stdout=output,
                stderr=output,
            )
        stack.callback(stop, servers[log])

    def wait_until(is_done: Callable[[], bool]) -> None:
        while not is_done():
            for log, server in servers.items():
                if server.poll() is not None:
                    sys.exit(f"The {log.stem} stopped. See {log}.")
                if STARTED_LATE in log.read_bytes():
                    sys.exit(f"This machine is too busy for Flower. Try --run-config at-once=1. See {log}.")
            time.sleep(1)

    serve("superlink", link_port, "flower-superlink")
    wait_until(lambda: is_listening(link_port))
    for at, port in enumerate(node_ports):
        serve(
            f"supernode-{at}",
            port,
            "flower-supernode",
            "--superlink",
            link,
            "--node-config",
            f"partition-id={at}",
        )

    (home / "config.toml").write_text(f'[superlink.here]\naddress = "{link}"\ninsecure = true\n')
    command = [
        "flwr",
        "run",
        str(APP),
        "here",
        "--stream",
        "--run-config",
        f"at-once={AT_ONCE}",
        *sys.argv[1:],
    ]
    flwr = subprocess.Popen(command, env={**os.environ, "FLWR_HOME": str(home)}, stdout=sys.stderr)
    stack.callback(stop, flwr)
    wait_until(lambda: flwr.poll() is not None)


def main() -> None:
    signal.signal(signal.SIGTERM, lambda *_: sys.exit("Stopped."))
    TABLE.parent.mkdir(exist_ok=True)
    earlier = TABLE.exists() and TABLE.stat().st_mtime_ns
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as home, ExitStack() as stack:
        run(Path(home), stack)
    # `flwr run` succeeds even if the run fails.
    if not TABLE.exists() or TABLE.stat().st_mtime_ns == earlier:
        sys.exit(f"The run wrote no {TABLE}. The lines above say why.")
    sys.stdout.buffer.write(TABLE.read_bytes())


if __name__ == "__main__":
    main()
