"""The post-filter in floating point, and its stored form. docs/filter.md specifies both."""
import math

import torch
from torch import Tensor, nn
from torch.nn import functional

TRAITS, INPUTS, CHANNELS, OUTPUTS, RESIDUAL_BLOCKS = 10, 16, 24, 12, 2
MARGIN = 2 * RESIDUAL_BLOCKS + 2
WEIGHT_ONE, BIAS_ONE = 1 << 12, 1 << 10


def whitened_basis() -> Tensor:
    """The 35 cosines of a 6×6 window that ignore its mean, as [cosine][sample of the cell][row][column].

    Each is scaled by its frequency, so that pictures excite them about equally. Training is far slower on bare samples.
    """
    index = torch.arange(6.0)
    cosines = functional.normalize(torch.cos(math.pi / 6 * index[:, None] * (index + 0.5)), dim=1)
    scales = (torch.hypot(index[:, None], index) / 6).clamp(max=1) ** 1.5
    basis = torch.einsum("uv,uy,vx->uvyx", scales, cosines, cosines).reshape(36, 1, 6, 6)[1:]
    return functional.pixel_unshuffle(basis, 2)


class Layer(nn.Module):
    """A 3×3 convolution without padding. Its weights are kept as one matrix, and count `gain` times."""

    def __init__(self, taps: int, outputs: int, spread: float, gain: float = 1) -> None:
        super().__init__()
        self.gain = gain
        self.weights = nn.Parameter(spread / math.sqrt(taps) * torch.randn(outputs, taps))
        self.biases = nn.Parameter(torch.zeros(outputs))

    def forward(self, cells: Tensor) -> Tensor:
        kernel = self.gain * self.weights.view(len(self.weights), 3, 3, -1).permute(0, 3, 1, 2)
        return functional.conv2d(cells, kernel.bfloat16(), (self.gain * self.biases).bfloat16())

    def stored(self) -> Tensor:
        return (self.gain * torch.cat([BIAS_ONE * self.biases[:, None], WEIGHT_ONE * self.weights], 1)).round()


class FirstLayer(nn.Module):
    """It has a bias for each trait, and is blind to the mean of each plane."""

    def __init__(self) -> None:
        super().__init__()
        self.basis = whitened_basis()
        self.weights = nn.Parameter(0.125 * torch.randn(CHANNELS, 3 * 35 + 4 * 9))
        self.biases = nn.Parameter(torch.zeros(CHANNELS, TRAITS))

    def kernel(self) -> Tensor:
        planes = torch.einsum("opk,ksyx->opsyx", self.weights[:, :105].view(-1, 3, 35), self.basis)
        return torch.cat([planes.reshape(-1, 12, 3, 3), 0.3 * self.weights[:, 105:].reshape(-1, 4, 3, 3)], 1)

    def forward(self, cells: Tensor, traits: Tensor) -> Tensor:
        """Only this layer needs single precision, to see small ripples on large levels."""
        return (functional.conv2d(cells, self.kernel()) + (traits @ self.biases.T)[:, :, None, None]).bfloat16()

    def stored(self) -> Tensor:
        weights = (WEIGHT_ONE * self.kernel()).round().permute(0, 2, 3, 1)
        # Rounding must leave each plane's weights with a sum of exactly zero.
        for first in (0, 4, 8):
            weights[:, 1, 1, first] -= weights[..., first : first + 4].sum((1, 2, 3))
        return torch.cat([(BIAS_ONE * self.biases).round(), weights.flatten(1)], 1)


class Trim(torch.autograd.Function):
    """Takes two cells off each side. The gradient of a plain slice would lose the fast, channels-last layout."""

    @staticmethod
    def forward(_: object, cells: Tensor) -> Tensor:
        return cells[:, :, 2:-2, 2:-2]

    @staticmethod
    def backward(_: object, slope: Tensor) -> Tensor:
        return functional.pad(slope.permute(0, 2, 3, 1), (0, 0, 2, 2, 2, 2)).permute(0, 3, 1, 2)


class Network(nn.Module):
    def __init__(self) -> None:
        super().__init__()
        hidden = [Layer(9 * CHANNELS, CHANNELS, spread) for spread in (1.4, 0.3) * RESIDUAL_BLOCKS]
        self.layers = nn.ModuleList([FirstLayer(), *hidden, Layer(9 * CHANNELS, OUTPUTS, 0, 0.25)])

    def forward(self, cells: Tensor, traits: Tensor) -> Tensor:
        trunk = self.layers[0](cells, traits)
        for first, second in zip(self.layers[1:-1:2], self.layers[2:-1:2]):
            trunk = second(first(trunk).relu_()) + Trim.apply(trunk)
        return self.layers[-1](trunk).float()

    @torch.no_grad()
    def stored(self) -> bytes:
        numbers = torch.cat([layer.stored().flatten() for layer in self.layers])
        if numbers.abs().max() >= 1 << 15:
            raise ValueError("A weight does not fit in 16 bits.")
        return numbers.numpy().astype("<i2").tobytes()
