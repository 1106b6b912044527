"""Writes meshes with meshio, pictures with Pillow and arrays with NumPy into a folder, and prints what each holds."""
import itertools, json, os, sys
import meshio, numpy as np
from PIL import Image, ImageOps

os.chdir(sys.argv[1])
random = np.random.default_rng(1)
meshes, images = [], []

SQUARE = [(0, 0, 0), (1, 0, 0), (1, 1, 0), (0, 1, 0)]
CUBE = SQUARE + [(x, y, 1) for x, y, _ in SQUARE]
TRIANGLE = [(0, 0, 0), (1, 0, 0), (0, 1, 0)]
EDGES = "01 12 23 30 45 56 67 74 04 15 26 37"
CELLS = {
    "triangle": (TRIANGLE, ""),
    "triangle6": (TRIANGLE, "01 12 20"),
    "quad": (SQUARE, ""),
    "quad8": (SQUARE, "01 12 23 30"),
    "quad9": (SQUARE, "01 12 23 30 0123"),
    "tetra": (TRIANGLE + [(0, 0, 1)], ""),
    "tetra10": (TRIANGLE + [(0, 0, 1)], "01 12 20 03 13 23"),
    "hexahedron": (CUBE, ""),
    "hexahedron20": (CUBE, EDGES),
    "hexahedron27": (CUBE, EDGES + " 0374 1265 0154 3267 0123 4567 01234567"),
}
WRITERS = {
    **{f"{version}-{binary}.msh": (lambda name, mesh, v=version, b=binary: meshio.gmsh.write(name, mesh, fmt_version=v, binary=b))
       for version in ("2.2", "4.1") for binary in (False, True)},
    **{f"{version}-{binary}.vtk": (lambda name, mesh, v=version, b=binary: meshio.vtk.write(name, mesh, fmt_version=v, binary=b))
       for version in ("4.2", "5.1") for binary in (False, True)},
    "text.vtu": lambda name, mesh: meshio.vtu.write(name, mesh, binary=False),
    "plain.vtu": lambda name, mesh: meshio.vtu.write(name, mesh, compression=None),
    "zlib.vtu": lambda name, mesh: meshio.vtu.write(name, mesh, header_type="UInt64"),
    "deck.inp": meshio.abaqus.write,
}

for kind, (corners, groups) in CELLS.items():
    corners = np.array(corners, float)
    one = np.vstack([corners] + [corners[[int(c) for c in group]].mean(0) for group in groups.split()])
    placed = np.vstack([one + [shift, 0, 0] for shift in range(3)]) * [0.5, 0.25, 2]
    points, inverse = np.unique(placed, axis=0, return_inverse=True)
    cells = inverse.reshape(3, -1)
    dimension = 3 if corners[:, 2].any() else 2
    for ending, write in WRITERS.items():
        if ending.endswith(".inp") and kind == "hexahedron27":
            continue  # meshio has no such Abaqus element.
        blocks, tags = [(kind, cells[:1]), (kind, cells[1:])], [np.array([7]), np.array([3, 3])]
        mesh = meshio.Mesh(points, blocks, cell_data={"gmsh:physical": tags, "gmsh:geometrical": tags})
        if ending.endswith(".inp"):
            mesh.cell_sets = {"b3": [np.array([], int), np.array([0, 1])], "a7": [np.array([0]), np.array([], int)]}
        if ending.startswith("4.1"):
            mesh.point_data["gmsh:dim_tags"] = np.array([[dimension, 7 if n in cells[0] else 3] for n in range(len(points))])
        write(f"{kind}-{ending}", mesh)
        meshes.append({"file": f"{kind}-{ending}", "cells": points[cells][:, :, :dimension].tolist(), "regions": ["7", "3", "3"]})


def note(file, rows, slack=0):
    """`rows` are those of the picture from the top, or a list of such pages."""
    rows = np.asarray(rows, float)
    images.append({"file": file, "size": rows.shape[::-1], "grey": rows[..., ::-1, :].ravel().tolist(), "slack": slack})


def luminance(image):
    return np.floor(np.asarray(image.convert("RGB"), float) @ [0.299, 0.587, 0.114] + 0.5)


noise = random.integers(0, 256, (67, 131), dtype=np.uint8)
colour = Image.fromarray(random.integers(0, 256, (21, 34, 3), dtype=np.uint8))
PICTURES = {
    "bit": (Image.fromarray(noise > 100), noise > 100),
    "grey": (Image.fromarray(noise), noise),
    "deep": (Image.fromarray(noise.astype(np.uint16) * 255), noise.astype(int) * 255),
    "signed": (Image.fromarray(noise.astype(np.int32) * -70000), noise.astype(int) * -70000),
    "real": (Image.fromarray(noise.astype(np.float32) / 64 - 1), noise / 64 - 1),
    "colour": (colour, luminance(colour)),
    "palette": (colour.quantize(13), luminance(colour.quantize(13))),
}
for name, (image, values) in PICTURES.items():
    slack = 1 if name in ("colour", "palette") else 0
    for compression in ("raw", "tiff_lzw", "tiff_adobe_deflate", "packbits"):
        image.save(f"{name}-{compression}.tif", compression=compression)
        note(f"{name}-{compression}.tif", values, slack)
    if name in ("grey", "deep", "signed", "real", "colour"):
        image.save(f"{name}-predicted.tif", compression="tiff_lzw", tiffinfo={317: 3 if name == "real" else 2, 278: 5})
        note(f"{name}-predicted.tif", values, slack)
    if name not in ("signed", "real"):
        image.save(f"{name}.png")
        note(f"{name}.png", values, slack)

# Runs of every length that has a code word of its own, in both colours, above rows that follow each other closely.
lengths = list(range(64)) + list(range(64, 2700, 64))
runs = np.vstack([(np.arange(5400) >= n) & (np.arange(5400) < 2 * n + 1) for n in lengths])
for name, bits in {"runs": runs, "turned": ~runs[::9], "noise": noise > 100}.items():
    for compression, info in (("tiff_ccitt", {}), ("group3", {}), ("group3", {292: 5}), ("group4", {})):
        if name == "runs" and compression not in ("tiff_ccitt", "group4"):
            continue
        file = f"fax-{name}-{compression}-{len(info)}.tif"
        Image.fromarray(bits).save(file, compression=compression, tiffinfo=info)
        note(file, bits)

pages = [np.roll(noise[:9, :14], page, 1) for page in range(4)]
Image.fromarray(pages[0]).save("stack.tif", save_all=True, append_images=[Image.fromarray(page) for page in pages[1:]])
note("stack.tif", pages)

slope = Image.fromarray(np.add.outer(3 * np.arange(24), 4 * np.arange(40)).astype(np.uint8))
for mode in ("L", "RGB", "YCbCr"):
    slope.convert(mode).save(f"jpeg-{mode}.tif", compression="jpeg", quality=98)
    note(f"jpeg-{mode}.tif", slope, 3)
for orientation in range(1, 9):
    exif = Image.Exif()
    exif[274] = orientation
    slope.convert("RGB" if orientation % 2 else "L").save(f"turned{orientation}.jpg", exif=exif, quality=98, progressive=orientation > 4)
    note(f"turned{orientation}.jpg", ImageOps.exif_transpose(Image.open(f"turned{orientation}.jpg")).convert("L"), 3)

volume = random.integers(0, 2, (3, 4, 5))
for kind, order, version in itertools.product("? u1 i1 >u2 <i2 >i4 <u4 >i8 <u8 <f2 >f4 <f8".split(), "CF", (1, 2, 3)):
    file = f"array{len(images)}.npy"
    values = volume if kind == "?" else volume * (-100 if "u" not in kind else 200)
    with open(file, "wb") as stream:
        np.lib.format.write_array(stream, np.array(values, kind, order=order), (version, 0))
    note(file, values.T[:, ::-1])
np.savez_compressed("arrays.npz", small=np.zeros(2), labels=volume)
note("arrays.npz", volume.T[:, ::-1])

print(json.dumps({"meshes": meshes, "images": images}))
