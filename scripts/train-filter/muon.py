"""Muon (Jordan and others, 2024): momentum, with each matrix's step made nearly orthogonal."""
import torch
from torch import Tensor


def orthogonalised(matrix: Tensor) -> Tensor:
    """Five Newton–Schulz steps bring the singular values of a wide matrix close to 1."""
    x = matrix / (matrix.norm() + 1e-12)
    for _ in range(5):
        gram = x @ x.T
        x = 3.4445 * x + (2.0315 * gram @ gram - 4.775 * gram) @ x
    return x


class Muon:
    def __init__(self, matrices: list[Tensor], momentum: float, decay: float) -> None:
        self.matrices, self.momentum, self.decay = matrices, momentum, decay
        self.velocities = [torch.zeros_like(matrix) for matrix in matrices]

    @torch.no_grad()
    def step(self, rate: float) -> None:
        for matrix, velocity in zip(self.matrices, self.velocities):
            velocity.lerp_(matrix.grad, 1 - self.momentum)
            matrix.mul_(1 - rate * self.decay).sub_(orthogonalised(matrix.grad.lerp(velocity, self.momentum)), alpha=rate)
