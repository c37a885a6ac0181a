"""Reads what examples.ts wrote, and cuts it into batches."""
from typing import NamedTuple

import numpy as np
import torch
from torch import Tensor

from network import INPUTS, MARGIN, OUTPUTS, TRAITS

SIDE, PARTS = 128, 64
EXAMPLE = np.dtype([("traits", "<i2", TRAITS), ("cells", "<i2", (SIDE, SIDE, INPUTS)), ("error", "<i2", (SIDE, SIDE, INPUTS))])
GREY, SUBSAMPLED, CLIP, WAVELET, COUPLED, CUT, UNLAPPED = range(1, 8)
TRANSPOSED = [0, 2, 1, 3, 4, 6, 5, 7, 8, 10, 9, 11, 13, 12, 15, 14]


class Batch(NamedTuple):
    cells: Tensor
    traits: Tensor
    errors: Tensor
    #: For each example and channel, so that an example's whole error counts as 1.
    weights: Tensor


class Examples:
    def __init__(self, paths: list[str]) -> None:
        self.records = [record for path in paths for record in np.memmap(path, EXAMPLE, "r").view(np.ndarray)]
        self.weights = np.stack([self.channel_weights(record) for record in self.records])

    @staticmethod
    def channel_weights(record: np.void) -> np.ndarray:
        chroma = 0 if record["traits"][GREY] else 0.25 if record["traits"][SUBSAMPLED] else 1
        weights = np.repeat(np.float32([1, chroma, chroma]), 4)
        energies = np.square(record["error"][::2, :, :OUTPUTS] / np.float32(PARTS)).mean((0, 1))
        return weights / (weights @ energies + 0.1)

    def whole(self, index: int) -> Batch:
        record = self.records[index]
        return self.batch([index], [record["cells"]], [record["error"]])

    def random(self, generator: np.random.Generator, count: int, side: int) -> Batch:
        """Patches, in any of the forms that are as likely as the original: transposed, negative, or with red for blue."""
        chosen = generator.integers(len(self.records), size=count)
        cells, errors = [], []
        for index in chosen:
            (top, left), (transpose, negate, swap) = generator.integers(SIDE - side + 1, size=2), generator.integers(2, size=3)
            signs = np.repeat(np.int16([1, 1 - 2 * swap, 1, 1]) * np.int16([1 - 2 * negate] * 3 + [1]), 4)
            for patches, field in (cells, "cells"), (errors, "error"):
                patch = self.records[index][field][top : top + side, left : left + side]
                patches.append(signs * (patch.transpose(1, 0, 2).take(TRANSPOSED, 2) if transpose else patch))
        return self.batch(list(chosen), cells, errors)

    def batch(self, chosen: list[int], cells: list[np.ndarray], errors: list[np.ndarray]) -> Batch:
        def planes(patches: np.ndarray) -> Tensor:
            return torch.from_numpy(patches * np.float32(1 / PARTS)).permute(0, 3, 1, 2)

        inner = np.stack(errors)[:, MARGIN:-MARGIN, MARGIN:-MARGIN, :OUTPUTS]
        traits = np.stack([self.records[index]["traits"] for index in chosen]) / np.float32(8)
        return Batch(planes(np.stack(cells)), torch.from_numpy(traits), planes(inner), torch.from_numpy(self.weights[chosen]))
