#!/usr/bin/python3
"""Times single-precision FFTW as BenchmarkRoundTrip in recon/internal/fft times our transform.

Each figure is the quickest of many round trips, forward and back, on one thread, with plans
made by FFTW_MEASURE. Needs pyFFTW (Debian's python3-pyfftw). Arguments such as 320x320 replace the sizes.
"""

import sys
import time

import numpy as np
import pyfftw

SIZES = "256x256 320x320 512x512 1024x1024 360x360 480x480 600x600 640x640 230x218 368x368 180x168 640x368"


def round_trip(rows: int, cols: int, real: bool, seconds: float = 0.5) -> float:
    """Returns the least time in microseconds."""
    plane = pyfftw.empty_aligned((rows, cols), "float32" if real else "complex64")
    spectrum = pyfftw.empty_aligned((rows, cols // 2 + 1 if real else cols), "complex64")
    forward = pyfftw.FFTW(plane, spectrum, axes=(0, 1))
    inverse = pyfftw.FFTW(spectrum, plane, axes=(0, 1), direction="FFTW_BACKWARD")
    plane[:] = np.random.default_rng(1).uniform(-1, 1, plane.shape)
    least, end = float("inf"), time.perf_counter() + seconds
    while (start := time.perf_counter()) < end:
        forward.execute()
        inverse.execute()
        least = min(least, time.perf_counter() - start)
        plane *= 1 / plane.size  # FFTW does not normalise, and is not charged for it
    return least * 1e6


def main() -> None:
    for size in sys.argv[1:] or SIZES.split():
        rows, cols = map(int, size.split("x"))
        for kind in ("real", "complex"):
            print(f"{kind}/{size}\t{round_trip(rows, cols, kind == 'real'):.0f} least-µs")


if __name__ == "__main__":
    main()
