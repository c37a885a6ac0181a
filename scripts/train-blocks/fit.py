"""Fits the block coder's networks to traced decisions, by AdamW on the code length.

Usage: fit.py DECISIONS WEIGHTS. src-core/spiht/blocks/network.ts describes both files.
"""
import math
import sys

import numpy as np
import torch
from torch.nn.functional import binary_cross_entropy_with_logits

NETWORKS, INPUTS, HIDDEN, BIAS_ROWS = 11, 64, 32, 136
EPOCHS, MOST_DRAWS = 10, 14e6
LEARNING_RATE = 0.015
# Keeps a network with few decisions from learning them by heart.
PRIOR = 4000


def fit(decisions: torch.Tensor) -> tuple[bytes, float]:
    """Returns the stored weights, and the mean cost of a decision in bits over the last tenth of the run."""
    weights = torch.randn(INPUTS, HIDDEN) * 0.05
    biases = torch.randn(BIAS_ROWS, HIDDEN) * 0.02
    output = torch.randn(HIDDEN) * 0.1
    offset = torch.zeros(1)
    # Each parameter, with how many of its stored units make 1.
    stored = [(weights, 32), (biases, 16), (output, 64), (offset, 8)]
    parameters = [parameter.requires_grad_() for parameter, _ in stored]
    optimiser = torch.optim.AdamW(parameters, betas=(0.9, 0.99), weight_decay=0.01 + PRIOR / len(decisions))
    size = 1024 if len(decisions) > 200_000 else 256
    steps = math.ceil(min(EPOCHS * len(decisions), MOST_DRAWS) / size)
    late = []
    for step in range(steps):
        optimiser.param_groups[0]["lr"] = LEARNING_RATE * (1 - step / steps)
        batch = decisions[torch.randint(len(decisions), (size,))]
        rows = torch.zeros(size, BIAS_ROWS).scatter_(1, (batch[:, INPUTS:-1].long() & 255) - INPUTS, 1.0)
        logits = torch.relu(batch[:, :INPUTS] / 16 @ weights + rows @ biases) @ output + offset
        loss = binary_cross_entropy_with_logits(logits, (batch[:, -1] & 1).float())
        optimiser.zero_grad()
        loss.backward()
        optimiser.step()
        with torch.no_grad():
            for parameter, unit in stored:
                parameter.clamp_(-127 / unit, 127 / unit)
        if step >= 0.9 * steps:
            late.append(loss.item() / math.log(2))
    rounded = [(parameter.detach() * unit).round().to(torch.int8).numpy().tobytes() for parameter, unit in stored]
    return b"".join(rounded), float(np.mean(late))


def main(source: str, target: str) -> None:
    torch.manual_seed(1)
    torch.set_num_threads(1)
    decisions = np.fromfile(source, np.int8).reshape(-1, INPUTS + 5)
    with open(target, "wb") as file:
        for network in range(NETWORKS):
            own = torch.from_numpy(decisions[decisions[:, -1] >> 1 == network])
            stored, bits = fit(own)
            file.write(stored)
            print(f"network {network}: {len(own)} decisions, {bits:.4f} bits each", file=sys.stderr)


if __name__ == "__main__":
    main(*sys.argv[1:])
