"""scikit-image's denoise_tv_chambolle on two PGM or PPM files: `chambolle.py best|timed CLEAN NOISY SIGMA_OR_WEIGHT`."""
import json
import sys
import time

import numpy as np
from PIL import Image
from scipy.optimize import minimize_scalar
from skimage.restoration import denoise_tv_chambolle

clean, noisy = (np.asarray(Image.open(path), np.float32) for path in sys.argv[2:4])
level = float(sys.argv[4])


def denoise(weight, **options):
    return denoise_tv_chambolle(noisy, weight, channel_axis=2 if noisy.ndim == 3 else None, **options)


def error(log_weight):
    return np.mean((denoise(np.exp(log_weight)).round().clip(0, 255) - clean) ** 2)


def timed(eps):
    seconds = []
    for _ in range(3):
        start = time.process_time()
        x = denoise(level, eps=eps, max_num_iter=10_000).astype(float)
        seconds.append(time.process_time() - start)
    lengths = np.hypot(np.diff(x, axis=0, append=x[-1:]), np.diff(x, axis=1, append=x[:, -1:]))
    return {'eps': eps, 'seconds': min(seconds), 'objective': np.sum((x - noisy) ** 2) / 2 + level * lengths.sum()}


if sys.argv[1] == 'best':
    best = minimize_scalar(error, bounds=np.log([0.15 * level, 1.5 * level]), method='bounded', options={'xatol': 0.04})
    print(json.dumps({'psnr': float(10 * np.log10(255**2 / best.fun))}))
else:
    print(json.dumps([timed(eps) for eps in (2e-4, 2e-5, 2e-6)]))
