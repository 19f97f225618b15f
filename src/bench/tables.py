"""Times numpy.loadtxt on the file named in each line of input."""

import json
import sys
import time

import numpy as np


def load_ms(path: str) -> float:
    start = time.perf_counter()
    np.loadtxt(path, delimiter=",", skiprows=1, quotechar='"')
    return 1000 * (time.perf_counter() - start)


for line in sys.stdin:
    print(json.dumps(load_ms(json.loads(line))))
