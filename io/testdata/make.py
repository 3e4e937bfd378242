"""Writes the HDF5 fixtures with h5py. Run it in this folder."""

import h5py
import numpy as np

PATIENT = "<subjectInformation><patientName>Erika Mustermann</patientName></subjectInformation>"


def ramp(dtype: str, *shape: int) -> np.ndarray:
    """Counts in C order up to 100 and again. Imaginary parts count downwards."""
    values = np.arange(np.prod(shape)).reshape(shape) % 101
    return (values * (1 - 1j) if "c" in dtype else values).astype(dtype)


def layouts(name: str, libver: str) -> None:
    """Every dataset is a ramp. Those under `refused` are named for what the error must mention."""
    with h5py.File(name, "w", libver=libver) as file:
        for dtype in "<f2", ">f4", "<f8", "<i2", ">i8", "<c8", ">c16":
            file["types/" + dtype.replace("<", "little_").replace(">", "big_")] = ramp(dtype, 3, 4)
        file["types/named"] = np.dtype("f4")
        file.create_dataset("types/shared", data=ramp("f4", 3, 4), dtype=file["types/named"])
        options = {
            "contiguous": {},
            "edges": {"chunks": (2, 4, 3)},
            "single": {"chunks": (3, 5, 7), "compression": "gzip"},
            "filtered": {"chunks": (1, 5, 4), "compression": "gzip", "shuffle": True, "fletcher32": True},
            "lzf": {"chunks": (3, 5, 7), "compression": "lzf", "shuffle": True},
            "many": {"chunks": (1, 1, 1)},
            "roomy": {"chunks": (2, 2, 2), "maxshape": (5, 9, 9)},
            "growing": {"chunks": (1, 1, 1), "maxshape": (3, None, 7)},
        }
        for key, option in options.items():
            file.create_dataset("layouts/" + key, data=ramp("c8", 3, 5, 7), **option)
        file["layouts/link"] = h5py.SoftLink("/layouts/edges")
        file["text"] = "not numbers"
        file.create_dataset("refused/scale-offset", data=ramp("i4", 3, 4), scaleoffset=0)
        file.create_dataset("refused/external", (3, 4), "f4", external=[("elsewhere", 0, 48)])
        file.create_dataset("refused/fill value", (3, 4), "f4", chunks=(1, 4), fillvalue=7)
        file["refused/records"] = np.zeros((3, 4), [("a", "f4"), ("b", "i2")])


def header(trajectory: str) -> str:
    """A matrix of 16 × 8 that covers 400 × 120 × 5 mm, with its readout oversampled twice."""
    def space(x: int) -> str:
        return f"<matrixSize><x>{x}</x><y>8</y><z>1</z></matrixSize><fieldOfView_mm><x>{25 * x}</x><y>120</y><z>5</z></fieldOfView_mm>"

    limits = "<encodingLimits><kspace_encoding_step_1><center>4</center></kspace_encoding_step_1></encodingLimits>"
    encoding = f"<encodedSpace>{space(16)}</encodedSpace><reconSpace>{space(8)}</reconSpace>{limits}<trajectory>{trajectory}</trajectory>"
    return f'<?xml version="1.0"?><ismrmrdHeader xmlns="http://www.ismrm.org/ISMRMRD">{PATIENT}<encoding>{encoding}</encoding></ismrmrdHeader>'


def point(slice_: int, coil: int) -> np.ndarray:
    """The k-space, readout first, of a point in the middle."""
    return np.full((16, 8), 1 + coil + 10j * slice_, "c8")


def fastmri() -> None:
    with h5py.File("fastmri.h5", "w") as file:
        file["kspace"] = [[point(s, c) for c in range(2)] for s in range(3)]
        file["mask"] = np.arange(8) != 1
        file["ismrmrd_header"] = header("cartesian").encode()
        file.attrs.update(acquisition="AXT2", patient_id="Mustermann")


def ismrmrd(name: str, trajectory: str, slices: int) -> None:
    counters = "kspace_encode_step_1 kspace_encode_step_2 average slice contrast phase repetition set segment".split()
    counts = "number_of_samples active_channels discard_pre discard_post center_sample encoding_space_ref".split()
    head = [("flags", "u8"), *((c, "u2") for c in counts), ("position", "f4", 3), ("idx", [(c, "u2") for c in counters])]
    records = np.zeros(slices * 9, [("head", head), ("traj", h5py.vlen_dtype("f4")), ("data", h5py.vlen_dtype("f4"))])
    for i, record in enumerate(records):
        slice_, line = divmod(i, 9)
        navigator = line == 8
        record["head"] = (navigator << 22, 16, 2, 0, 0, 8, 0, (0, 0, 6 * slice_), (line % 8, 0, 0, slice_, 0, 0, 0, 0, 0))
        record["traj"] = np.zeros(0, "f4")
        record["data"] = np.array([point(slice_, c)[:, 0] + 99 * navigator for c in range(2)]).view("f4").ravel()
    with h5py.File(name, "w") as file:
        file.create_dataset("dataset/data", data=records, maxshape=(None,), chunks=(1,))
        file["dataset/xml"] = [header(trajectory).encode()]


def habits() -> None:
    """A group for each habit of a converter. The right k-space is 8 × 8 for 2 coils, and holds 1 + line + 10j·sample + 100·coil."""
    counters = "kspace_encode_step_1 kspace_encode_step_2 average slice contrast phase repetition set segment".split()
    counts = "number_of_samples active_channels discard_pre discard_post center_sample encoding_space_ref".split()
    head = [("flags", "u8"), *((c, "u2") for c in counts), ("position", "f4", 3), ("idx", [(c, "u2") for c in counters])]

    def lines(which=range(8), flag=0, offset=0, encoding=0, gain=1, discard=0, first=0):
        for line in which:
            data = gain * (1 + line + 10j * np.arange(first, 8) + 100 * np.arange(2)[:, None])
            data = np.pad(data, [(0, 0), (discard, 0)], constant_values=999).astype("c8")
            fields = (flag and 1 << flag - 1, data.shape[1], 2, discard, 0, 4 + discard - first, encoding, (0, 0, 0), (line + offset, *[0] * 8))
            yield fields, np.zeros(0, "f4"), data.view("f4").ravel()

    def encoding(trajectory="cartesian", centre=4, height=80):
        space = f"<matrixSize><x>8</x><y>8</y><z>1</z></matrixSize><fieldOfView_mm><x>80</x><y>{height}</y><z>5</z></fieldOfView_mm>"
        limits = f"<encodingLimits><kspace_encoding_step_1><center>{centre}</center></kspace_encoding_step_1></encodingLimits>"
        return f"<encoding><encodedSpace>{space}</encodedSpace><reconSpace>{space}</reconSpace>{limits}<trajectory>{trajectory}</trajectory></encoding>"

    sparse = [*lines(flag=20, encoding=1, gain=2), *lines(range(0, 8, 2))]
    with h5py.File("habits.h5", "w") as file:
        for name, (records, encodings) in {
            "capital": (lines(), encoding("Cartesian")),
            "offset": (lines(offset=32), encoding(centre=36)),
            "discarded": (lines(discard=3), encoding()),
            "marked": ([*lines(range(3), flag=29), *lines(range(3, 8))], encoding()),
            "correction": ([*lines(range(2, 6), flag=29, gain=5), *lines()], encoding()),
            "auxiliary": ([r for flag in (23, 24, 26, 27, 28, 30, 31) for r in lines([4], flag, gain=5)] + [*lines()], encoding()),
            "echo": (lines(first=2), encoding()),
            "reference": (sparse, encoding() * 2),
            "wider": (sparse, encoding() + encoding(height=160)),
            "compressed": (lines(flag=53), encoding()),
        }.items():
            file[f"{name}/data"] = np.array(list(records), [("head", head), ("traj", h5py.vlen_dtype("f4")), ("data", h5py.vlen_dtype("f4"))])
            file[f"{name}/xml"] = [f"<ismrmrdHeader>{encodings}</ismrmrdHeader>".encode()]


def radial() -> None:
    """Four slices of 5 spokes, as such and as a stack of stars. The trajectory runs from −0.5 to 0.5, beside density weights or alone."""
    counters = "kspace_encode_step_1 kspace_encode_step_2 average slice contrast phase repetition set segment".split()
    counts = "number_of_samples active_channels discard_pre discard_post center_sample encoding_space_ref".split()
    head = [("flags", "u8"), *((c, "u2") for c in counts), ("position", "f4", 3), ("idx", [(c, "u2") for c in counters])]
    slice_, coil, sample, spoke = np.ogrid[:4, :2, :16, :5]
    slices = 1 + slice_ + 10 * coil + 1j * (sample * spoke % 7)
    stack = np.fft.fftshift(np.fft.fft(np.fft.ifftshift(slices, 0), axis=0, norm="ortho"), 0)
    with h5py.File("radial.h5", "w") as file:
        for name, data, depth in ("slices", slices, 1), ("stack", stack, 4):
            records = []
            for line, z in np.ndindex(5, 4):
                k = (np.arange(-1, 16) - 8) / 16 * np.exp(1j * np.pi * line / 5)
                points = np.stack([k.imag, k.real, abs(k)][: 3 if depth == 1 else 2], 1).astype("f4").ravel()
                fields = (0, 17, 2, 1, 0, 9, 0, (0, 0, 0), (line, z % depth, 0, z // depth, *[0] * 5))
                records.append((fields, points, np.pad(data[z, :, :, line], [(0, 0), (1, 0)]).astype("c8").view("f4").ravel()))
            space = f"<matrixSize><x>16</x><y>16</y><z>{depth}</z></matrixSize><fieldOfView_mm><x>160</x><y>160</y><z>{5 * depth}</z></fieldOfView_mm>"
            encoding = f"<encodedSpace>{space}</encodedSpace><reconSpace>{space}</reconSpace><trajectory>goldenangle</trajectory>"
            file[f"{name}/data"] = np.array(records, [("head", head), ("traj", h5py.vlen_dtype("f4")), ("data", h5py.vlen_dtype("f4"))])
            file[f"{name}/xml"] = [f"<ismrmrdHeader><encoding>{encoding}</encoding></ismrmrdHeader>".encode()]


def matlab() -> None:
    """Version 7.3 stores the axes in reverse, and the items of a cell or of an array of structs apart."""
    with h5py.File("matlab.mat", "w", userblock_size=512) as file:
        def add(name: str, data: np.ndarray, kind: str) -> h5py.Reference:
            file[name] = data
            file[name].attrs["MATLAB_class"] = np.bytes_(kind)
            return file[name].ref

        add("scan/raw", np.ascontiguousarray(ramp("c16", 3, 5, 7).T).view([("real", "f8"), ("imag", "f8")]), "double")
        add("scan/name", np.array([[72], [105]], "u2"), "char")
        add("list", np.array([[add("#refs#/a", ramp("f4", 3, 4).T, "single")]], h5py.ref_dtype), "cell")
        file["series/a"] = np.array([[add(f"#refs#/s{n}", ramp("f8", n, 3).T, "double")] for n in (1, 2)], h5py.ref_dtype)
    with open("matlab.mat", "r+b") as raw:
        raw.write(b"MATLAB 7.3 MAT-file".ljust(124) + b"\x00\x02IM")


layouts("earliest.h5", "earliest")
layouts("latest.h5", "latest")
fastmri()
ismrmrd("ismrmrd.h5", "cartesian", 3)
ismrmrd("spiral.h5", "spiral", 1)
habits()
radial()
matlab()
