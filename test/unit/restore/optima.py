"""Writes optima.json: small restoration problems, with the optima that cvxopt's interior-point method finds.

Run it with a Python that has NumPy, SciPy and cvxopt: python3 test/unit/restore/optima.py
"""
import json
from pathlib import Path

import numpy as np
from cvxopt import matrix, solvers
from scipy import fft, ndimage

solvers.options.update(show_progress=False, abstol=1e-7, reltol=1e-7, feastol=1e-7)
random = np.random.default_rng(7)


def matrix_of(linear_map, shape):
    units = np.eye(np.prod(shape))
    return np.stack([np.ravel(linear_map(unit.reshape(shape))) for unit in units], axis=1)


def gradients(shape, weights=(1,), periodic=False, isotropic=True):
    """The matrices whose products with x have the norms that add up to its total variation."""

    def along(axis):
        ahead = lambda x: np.take(x, range(1, shape[axis] + 1), axis, mode='wrap' if periodic else 'clip')
        return matrix_of(lambda x: ahead(x) - x, shape)

    axes = [[np.kron(np.diag(weights), row) for row in along(axis)] for axis in range(len(shape))]
    groups = [np.vstack(rows) for rows in zip(*axes)] if isotropic else sum(axes, [])
    return [group for group in groups if group.any()]


def minimum(norms, squares=None, ball=None, box=None, equal=None):
    """Minimises sum |N x| + |S x - s|^2 / 2, subject to |B x - b| <= radius, bounds on x's first entries, and E x = e."""
    size, count = norms[0].shape[1], len(norms)
    wide = lambda rows: np.hstack([rows, np.zeros((len(rows), count))])
    S, s = squares or (np.zeros((1, size)), np.zeros(1))
    G, h, cones = [], [], []
    if box:
        entries, least, most = box
        G += [wide(np.eye(entries, size)), wide(-np.eye(entries, size))]
        h += [np.full(entries, most), np.full(entries, -least)]
    for index, rows in enumerate(norms):
        G += [-np.eye(1, size + count, size + index), wide(rows)]
        h += [np.zeros(len(rows) + 1)]
        cones += [len(rows) + 1]
    if ball:
        B, b, radius = ball
        G += [np.zeros((1, size + count)), wide(B)]
        h += [[radius], b]
        cones += [len(B) + 1]
    cost = np.concatenate([-S.T @ s, np.ones(count)])
    dims = {'l': 2 * box[0] if box else 0, 'q': cones, 's': []}
    equalities = (matrix(wide(equal[0])), matrix(equal[1])) if equal else ()
    terms = (wide(S).T @ wide(S), cost, np.vstack(G), np.concatenate(h))
    found = solvers.coneqp(*map(matrix, terms), dims, *equalities)
    assert found['status'] == 'optimal'
    return {'optimum': round(found['primal objective'] + s @ s / 2, 6)}


def rounded(array):
    return np.round(array, 2)


def tensor(array):
    return {'shape': array.shape, 'values': array.ravel().tolist()}


def noisy_step(*shape):
    return rounded((np.arange(shape[-1]) > 2) * 0.6 + 0.2 + 0.15 * random.normal(size=shape))


def huber_least_squares(shape, periodic, alpha=0.3, tau=0.05):
    """The Huber function of d is the least |v| + |d - v|^2 / 2 tau over v, so each v joins the unknowns."""
    size = int(np.prod(shape))
    A = rounded(random.normal(size=(12, size)))
    data = rounded(A @ noisy_step(*shape).ravel())
    groups = gradients(shape, periodic=periodic)
    D = np.vstack(groups)
    split = np.hstack([np.zeros((len(D), size)), np.eye(len(D))])
    S = np.vstack([np.hstack([A, np.zeros((len(A), len(D)))]), np.sqrt(alpha / tau) * np.hstack([D, -np.eye(len(D))])])
    found = minimum(np.split(alpha * split, len(groups)), (S, np.append(data, np.zeros(len(D)))), box=(size, 0.25, 0.75))
    options = {'alpha': alpha, 'tau': tau, 'periodic': periodic, 'range': [0.25, 0.75]}
    return {'shape': shape, 'matrix': tensor(A), 'data': tensor(data), 'options': options, **found}


image, colour, volume = noisy_step(6, 7), noisy_step(3, 4, 5), noisy_step(3, 4, 5)
b, identity, tv = image.ravel(), np.eye(image.size), gradients(image.shape)
weights = [0.4, 1, 1]
mask = (random.random(image.shape) < 0.3).astype(int)
intact = mask.ravel() == 0

psf = np.outer([0.25, 0.5, 0.25], [0.1, 0.25, 0.3, 0.25, 0.1])
blur = matrix_of(lambda x: ndimage.convolve(x, psf, mode='reflect'), image.shape)
dct = matrix_of(lambda x: fft.dctn(x, norm='ortho'), image.shape)
kept = dct[np.abs(np.diag(dct @ blur @ dct.T)) > 0.05]

# One of each pair of opposite frequencies but for the first row, where both are measured.
sampled = np.zeros(image.shape, int)
sampled[0, [0, 1, 6]] = sampled[1, [0, 2, 3]] = sampled[2, [1, 5]] = 1
dft = matrix_of(lambda x: np.fft.fft2(x, norm='ortho'), image.shape)[sampled.ravel() > 0]
F = np.vstack([dft.real, dft.imag])
spanning = np.linalg.svd(F)[2][: np.linalg.matrix_rank(F)]
wrapped = gradients(image.shape, periodic=True, isotropic=False)
spectrum = np.fft.fft2(image, norm='ortho').round(6) * sampled

A = rounded(random.normal(size=(8, 20)))
data = rounded(random.normal(size=8))
entries = np.split(np.eye(20), 20)

problems = {
    'image': tensor(image),
    'denoise': {'delta': 0.7, **minimum(tv, ball=(identity, b, 0.7))},
    'colour': {
        'image': tensor(colour),
        'planeWeights': weights,
        'delta': 0.9,
        **minimum(gradients((4, 5), weights), ball=(np.eye(60), colour.ravel(), 0.9)),
    },
    'volume': {'image': tensor(volume), 'delta': 0.9, **minimum(gradients((3, 4, 5)), ball=(np.eye(60), volume.ravel(), 0.9))},
    'inpaint': {'mask': tensor(mask), 'delta': 0.4, **minimum(tv, ball=(identity[intact], b[intact], 0.4))},
    'exactInpaint': minimum(tv, equal=(identity[intact], b[intact])),
    'deblur': {'psf': tensor(psf), 'rho': 0.05, 'delta': 0.6, **minimum(tv, ball=(kept @ blur, kept @ b, 0.6))},
    'weighted': {'weight': 0.1, **minimum([0.1 * rows for rows in tv], (identity, b))},
    'anisotropic': minimum([0.1 * rows for rows in gradients(image.shape, isotropic=False)], (identity, b)),
    'leastSquares': [huber_least_squares((4, 5), False), huber_least_squares((2, 2, 5), True)],
    'fourier': {
        'samples': {'real': tensor(spectrum.real), 'imaginary': tensor(spectrum.imag), 'sampled': tensor(sampled)},
        'exact': minimum(wrapped, equal=(spanning, spanning @ b)),
        'noisy': {'delta': 0.3, **minimum(wrapped, ball=(F, F @ b, 0.3))},
    },
    'sparse': {
        'matrix': tensor(A),
        'data': tensor(data),
        'lasso': {'lambda': 0.8, **minimum([0.8 * row for row in entries], (np.sqrt(2) * A, np.sqrt(2) * data))},
        'bregman': {'mu': 2, **minimum(entries, (np.eye(20) / np.sqrt(2), np.zeros(20)), equal=(A, data))},
    },
}
Path(__file__).with_suffix('.json').write_text(json.dumps(problems) + '\n')
