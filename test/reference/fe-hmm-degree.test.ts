// The two problems of Laishram et al., against independent converged computations.
import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { range } from "../../src/base/arrays.ts";
import { patternOfSpace } from "../../src/fem/assembly.ts";
import { kinematicsOf } from "../../src/fem/kinematics.ts";
import { Space } from "../../src/fem/space.ts";
import { assembleStiffness, materialPointsOf } from "../../src/macro/continuous/steady.ts";
import { symmetricSpectrum } from "../../src/linalg/dense.ts";
import { MACRO_ELEMENTS } from "../../src/macro/elements.ts";
import { buildMesh } from "../../src/macro/mesh-spec.ts";
import { box, drawing, SECTOR } from "../macro/parts.ts";
import { expectClose, run, tensorOf } from "../support.ts";

const [COOK, PLATE] = ["cook-membrane", "holed-plate"].map((name) => {
  const { compare: _compare, checks: _checks, ...keys } = JSON.parse(readFileSync(`public/demos/${name}.json`, "utf8"));
  return keys;
});

async function solved(keys, element, mapped, resolution = keys.resolution) {
  const macro = { ...keys.macro, element, mesh: { ...keys.macro.mesh, mapped } };
  const { values, converged, warnings } = await run("hmm", { ...keys, macro, resolution });
  expect(converged).toBe(true);
  expect(warnings).toEqual([]);
  return values;
}

test.each([
  ["Q2", 32],
  ["Q1", 64],
  ["P4", 8],
])("cook-membrane, %s on a grid of %i", async (element, n) => {
  const { energy, probes } = await solved(COOK, element, [n, n], [128, 2]);
  expectClose(energy, 5.3098, 5e-3);
  expectClose(probes[0][1], 3.515, 5e-3);
});

test("holed-plate-tensor", async () => {
  const C = await tensorOf({ physics: "elasticity", micro: PLATE.micro, resolution: 32, at: [0, 0] });
  [100770000, 12044200, 107973000, 36541800].forEach((entry, at) =>
    expectClose([C[0][0], C[0][1], C[1][1], C[2][2]][at], entry, 2e-3),
  );
});

test.each(["Q3", "Q4"])("holed-plate, 32 curved %s", async (element) => {
  const { energy, probes, mesh } = await solved(PLATE, element, [4, 8], 10);
  expect(mesh.cells).toBe(32);
  expectClose(energy, 12.54, 1e-2);
  expectClose(probes[0][0], -0.001205, 1e-2);
  expectClose(probes[1][0], -0.001145, 1e-2);
});

test("on 32 curved quads the holed plate's energy norm is low by 5.2, 0.27, 0.05 and 0.016 % for p = 1 to 4", async () => {
  // All share a coarse cell, so that its error cancels.
  const energyOf = async (element, mapped) => (await solved(PLATE, element, mapped, 4)).energy;
  const converged = await energyOf("Q4", [12, 24]);
  for (const [index, percent] of [5.2, 0.27, 0.05, 0.016].entries())
    expectClose(100 * (1 - (await energyOf(`Q${index + 1}`, [4, 8])) / converged), percent, 0.15);
});

test.each(MACRO_ELEMENTS)("with a homogeneous cell and any window, %s is the plain element", async (element) => {
  const boundary = [
    { on: "part:1", value: [0, 0] },
    { on: "part:3", traction: [1, 2] },
  ];
  const keys = {
    physics: "elasticity",
    micro: { kind: "formula", E: 3, nu: 0.3 },
    resolution: 2,
    macro: { mesh: drawing([SECTOR], 1, { mapped: [1, 2] }), element, boundary },
  };
  const plain = await run("hmm", { ...keys, materials: [{ in: "base", plain: { E: 3, nu: 0.3 } }] });
  for (const kind of ["periodic", "dirichlet"]) {
    const { structure, values } = await run("hmm", {
      ...keys,
      sampling: { size: 1.5, method: { kind }, reuse: false },
    });
    expect(values.windows.solved).toBe(structure.windows.solved.length);
    expectClose([...structure.displacement], [...plain.structure.displacement], 1e-10);
  }
});

test.each([...MACRO_ELEMENTS.map((element) => [element, 2]), ["P2", 3], ["P3", 3], ["Q2", 3]])(
  "a cell of %s in %iD has the rigid motions and no other mode without energy",
  (element, d) => {
    const whole = buildMesh(box(...range(d).map(() => 1)), d, element);
    const nodes = whole.cells.nodes.slice(0, whole.cells.start[1]);
    const space = new Space(
      { ...whole, cells: { start: whole.cells.start.slice(0, 2), nodes } },
      kinematicsOf("elasticity", d),
    );
    const { size } = space.kinematics;
    const tensors = new Float64Array(materialPointsOf(space).count * size ** 2).map((_, at) =>
      Number((at % size ** 2) % (size + 1) === 0),
    );
    const pattern = patternOfSpace(space);
    const entries = assembleStiffness(space, pattern, tensors);
    const unknowns = [...nodes].toSorted((a, b) => a - b).flatMap((node) => range(d).map((c) => node * d + c));
    const matrix = unknowns.map((row) => [...entries.subarray(pattern.rowStart[row], pattern.rowStart[row + 1])]);
    expect(symmetricSpectrum(matrix).values.filter((value) => value < 1e-10)).toHaveLength(d === 2 ? 3 : 6);
  },
);
