#!/usr/bin/python3
"""Counts the arm64 instructions of a command, with the NEON kernels and without them.

Emulated times mean nothing, so this has qemu-user (Debian's) log every block that it runs.
The arguments are those of resolvent. Keep the input small: logging is slow, about a minute for 100 million instructions.
"""

import os
import subprocess
import sys
import tempfile
from collections import Counter
from collections.abc import Iterable


def count(log: Iterable[bytes]) -> int:
    """Adds up the lengths of the blocks in a log of in_asm and exec."""
    lengths: Counter[int] = Counter()
    runs: Counter[bytes] = Counter()
    start = None
    for line in log:
        if line.startswith(b"Trace"):
            runs[line.split(b"/", 2)[1]] += 1
        elif line.startswith(b"IN:"):
            start = None
        elif line.startswith(b"0x"):
            address = int(line.split(b":")[0], 16)
            start = start or address
            lengths[start] = (address - start) // 4 + 1
    return sum(lengths[int(address, 16)] * times for address, times in runs.items())


def main() -> None:
    environment = os.environ | {"GOARCH": "arm64", "CGO_ENABLED": "0"}
    with tempfile.TemporaryDirectory() as folder:
        for tags in ("nogui,nodynamic", "nogui,nodynamic,purego"):
            program = os.path.join(folder, "resolvent")
            subprocess.run(["go", "build", "-tags", tags, "-o", program, "resolvent"], env=environment, check=True)
            command = ["qemu-aarch64", "-d", "in_asm,exec,nochain", program, *sys.argv[1:]]
            with subprocess.Popen(command, env=environment | {"GOMAXPROCS": "1"}, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE) as qemu:
                instructions = count(qemu.stderr or [])
            if qemu.returncode:
                sys.exit(f"resolvent ended with {qemu.returncode}")
            print(f"{tags}: {instructions / 1e6:.0f} million instructions")


if __name__ == "__main__":
    main()
