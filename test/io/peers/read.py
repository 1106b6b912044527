"""Reads each file with meshio or NumPy, and prints what they make of it."""
import json, runpy, sys
import meshio, numpy as np


def describe(file):
    if file.endswith(".npy"):
        return np.load(file).tolist()
    if file.endswith(".py"):
        return runpy.run_path(file)["C"].tolist()
    mesh = meshio.read(file, "gmsh" if file.endswith(".msh") else None)
    return {
        "points": mesh.points.tolist(),
        "blocks": [{"type": block.type, "cells": block.data.tolist()} for block in mesh.cells],
        "pointData": {name: np.nan_to_num(values).tolist() for name, values in mesh.point_data.items()},
        "cellData": {name: np.nan_to_num(np.concatenate(parts)).tolist() for name, parts in mesh.cell_data.items()},
        "groups": {name: entry.tolist() for name, entry in mesh.field_data.items()},
    }


print(json.dumps([describe(file) for file in sys.argv[1:]]))
