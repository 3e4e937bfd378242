"""Writes the test pictures into the current folder, with heif-enc 1.15 and avifenc 0.11. Their scene is that of heif_test.go."""

import subprocess
import tempfile

import cv2
import numpy as np
from PIL import Image, ImageCms


def scene(cols: int, rows: int) -> np.ndarray:
    """Red, green, blue and alpha."""
    y, x, c = np.ogrid[:rows, :cols, :4]
    return 0.5 + 0.3 * np.sin(x / (17 + 5 * c) + c) * np.cos(y / (23 - 3 * c) + 0.3)


def encode(name: str, flags: str, size: tuple[int, int] = (150, 90), channels: int = 3, kind: str = "u1") -> None:
    pixels = scene(*size)[..., {1: [0], 3: [2, 1, 0], 4: [2, 1, 0, 3]}[channels]]
    with tempfile.NamedTemporaryFile(suffix=".png") as png:
        cv2.imwrite(png.name, (pixels * np.iinfo(kind).max).round().astype(kind))
        run(name, flags, png.name)


def run(name: str, flags: str, source: str) -> None:
    tool = "heif-enc -q 70" if name.endswith(".heic") else "avifenc --min 4 --max 4"
    subprocess.run([*tool.split(), *flags.split(), source, "-o", name], check=True, capture_output=True)


encode("narrow.heic", "", size=(45, 31))
encode("deep.heic", "-b 10", kind="u2")
encode("deep444.heic", "-b 12 -p chroma=444", kind="u2")
encode("grey.heic", "-b 10", channels=1, kind="u2")
encode("alpha.heic", "", channels=4)
encode("narrow.avif", "-y 420", size=(45, 31))
encode("video.avif", "-y 422 -r limited --cicp 1/13/1")
encode("deep.avif", "-d 10 --cicp 9/16/9", kind="u2")
encode("rgb.avif", "-d 12 --cicp 12/13/0", kind="u2")
encode("grey.avif", "-y 400", channels=1)
encode("alpha.avif", "--premultiply --minalpha 0 --maxalpha 0 -d 10", channels=4, kind="u2")
encode("grid.avif", "-y 420 --grid 2x2", size=(160, 128))

with tempfile.NamedTemporaryFile(suffix=".jpg") as jpeg:
    exif = Image.Exif()
    exif[0x010F], exif[0x0112] = "Camera", 6
    profile = ImageCms.ImageCmsProfile(ImageCms.createProfile("sRGB")).tobytes()
    Image.fromarray((scene(96, 64)[..., :3] * 255).round().astype("u1")).save(jpeg.name, quality=98, exif=exif, icc_profile=profile)
    subprocess.run(["exiftool", "-q", "-overwrite_original", "-XMP-dc:Title=Moon", jpeg.name], check=True)
    run("camera.heic", "-t 32", jpeg.name)
    run("camera.avif", "", jpeg.name)
