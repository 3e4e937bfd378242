#!/usr/bin/python3
"""Makes the pictures of docs/guides from generated scenes, with the resolvent that its argument names.

Needs NumPy and Pillow (Debian's python3-numpy and python3-pil).
"""

import contextlib
import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np
from PIL import Image

GUIDES = Path(__file__).resolve().parent.parent / "docs/guides"
PROGRAM = Path(sys.argv[1]).resolve()


def resolvent(arguments: str) -> None:
    subprocess.run([PROGRAM, *arguments.split()], check=True)


def save(name: str, *pictures: np.ndarray, zoom: int = 1) -> None:
    """Saves pictures from 0 to 1 side by side."""
    gap = np.ones_like(pictures[0][:, :4])
    row = np.hstack([part for picture in pictures for part in (gap, picture)][1:]).repeat(zoom, 0).repeat(zoom, 1)
    Image.fromarray(np.uint8(255 * row.clip(0, 1) + 0.5)).save(GUIDES / f"{name}.jpg", quality=90, subsampling=0)


def photograph() -> None:
    resolvent("simulate blur -o shaken.npy")
    resolvent("deblur shaken.npy -o sharp.npy")
    save("photographer", *(np.load(f"{name}.npy")[100:400, 220:640] for name in ("shaken", "sharp")))
    algorithms = ("palm", "cpalm", "admm")
    for name in algorithms:
        resolvent(f"deblur shaken.npy --psf motion:15,25 --reg tv --algo {name} --iters 10 --tol 0 -o {name}.npy")
    save("algorithm", *(np.load(f"{name}.npy")[100:400, 360:640] for name in algorithms))


def scan() -> None:
    resolvent("simulate mri -o k.npy --truth-out truth.npy")
    resolvent("mri k.npy -o image.npy")
    k = np.load("k.npy")
    coils = np.fft.fftshift(np.fft.ifft2(np.fft.ifftshift(k, (1, 2)), axes=(1, 2), norm="ortho"), (1, 2))
    save("mri", np.load("truth.npy"), np.linalg.norm(coils, axis=0), np.load("image.npy"))


def stack() -> None:
    random = np.random.default_rng(1)
    z, y, x = np.ogrid[-16:16, -48:48, -48:48]
    cell = 400.0 * (abs(np.sqrt((2 * z) ** 2 + y**2 + x**2) - 22) < 1)
    cell[16, random.integers(8, 88, 14), random.integers(8, 88, 14)] = 8000
    options = "--axes z,row,col --psf widefield:1.4,520,1.515,100,200"
    np.save("cell.npy", np.float32(random.poisson(cell + 20)))
    resolvent(f"deblur cell.npy {options} --iters 1 --psf-out psf.npy -o unused.npy")
    psf = np.load("psf.npy")
    size = np.add(cell.shape, psf.shape)
    blurred = np.fft.irfftn(np.fft.rfftn(cell, size) * np.fft.rfftn(psf / psf.sum(), size), size)
    blurred = blurred[tuple(slice(m // 2, m // 2 + n) for m, n in zip(psf.shape, cell.shape))]
    np.save("stack.npy", np.float32(random.poisson(blurred + 20)))
    resolvent(f"deblur stack.npy {options} -o sharp.npy")
    views = [np.vstack([v[16], v[:, 48].repeat(2, 0)]) for v in (np.load("stack.npy"), np.load("sharp.npy"))]
    save("microscopist", *(view / np.quantile(view, 0.997) for view in views), zoom=3)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder, contextlib.chdir(folder):
        photograph()
        scan()
        stack()
