"""Fits the post-filter to the files of examples.ts, and rewrites src-core/filter/weights.ts.

The weights are part of the file format, so new ones need a new format version beside the old.
"""
import argparse
import base64
import textwrap
from pathlib import Path

import numpy as np
import torch
from torch import Tensor

from batches import CLIP, COUPLED, CUT, UNLAPPED, WAVELET, Batch, Examples
from muon import Muon
from network import Network

WEIGHTS = Path(__file__).parents[2] / "src-core/filter/weights.ts"
#: Patches in a batch, and their side in cells.
BATCH, PATCH = 8, 44
WEIGHT_RATE, BIAS_RATE, MOMENTUM, WEIGHT_DECAY = 0.008, 0.002, 0.95, 0.02
WARM_UP_STEPS = 100


def errors_left(corrections: Tensor | float, batch: Batch) -> Tensor:
    return ((corrections - batch.errors).square().mean((2, 3)) * batch.weights).sum(1)


def fit(network: Network, examples: Examples, steps: int) -> None:
    generator = np.random.default_rng(steps)
    muon = Muon([layer.weights for layer in network.layers], MOMENTUM, WEIGHT_DECAY)
    adam = torch.optim.Adam([layer.biases for layer in network.layers], betas=(0.9, 0.99))
    for step in range(steps):
        batch = examples.random(generator, BATCH, PATCH)
        network.zero_grad(set_to_none=True)
        errors_left(network(batch.cells, batch.traits), batch).mean().backward()
        torch.nn.utils.clip_grad_norm_(network.parameters(), 0.3)
        pace = min((step + 1) / WARM_UP_STEPS, 1 - step / steps)
        muon.step(pace * WEIGHT_RATE)
        adam.param_groups[0]["lr"] = pace * BIAS_RATE
        adam.step()


@torch.no_grad()
def report(network: Network, examples: Examples) -> None:
    gains: dict[str, list[float]] = {}
    for batch in map(examples.whole, range(len(examples.records))):
        traits = batch.traits[0]
        kind = "clip" if traits[CLIP] else "cut" if traits[CUT] else "side" if traits[COUPLED] else "single"
        before, after = errors_left(0, batch), errors_left(network(batch.cells, batch.traits), batch)
        dictionary = "wavelet" if traits[WAVELET] else "unlapped blocks" if traits[UNLAPPED] else "blocks"
        gains.setdefault(f"{dictionary}, {kind}", []).append(10 * np.log10(float(before / after)))
    for kind, own in sorted(gains.items()):
        print(f"{kind}: {len(own)} examples gain {np.mean(own):.3f} dB, median {np.median(own):.3f}, least {min(own):.3f}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("examples", nargs="+")
    parser.add_argument("--steps", type=int, required=True)
    parser.add_argument("--state", type=Path, help="go on from this file if it exists, and save to it")
    parser.add_argument("--check", help="other examples, on which to report the gain")
    options = parser.parse_args()

    torch.manual_seed(1)
    torch.set_flush_denormal(True)
    network = Network()
    if options.state and options.state.exists():
        network.load_state_dict(torch.load(options.state))
    fit(network, Examples(options.examples), options.steps)
    if options.state:
        torch.save(network.state_dict(), options.state)
    WEIGHTS.write_text(
        "/** Written by scripts/train-filter/fit.py, and part of the file format. docs/filter.md describes them. */\n"
        f"export const WEIGHTS: string = `\n{textwrap.fill(base64.b64encode(network.stored()).decode(), 120)}\n`;\n"
    )
    if options.check:
        report(network, Examples([options.check]))


if __name__ == "__main__":
    main()
