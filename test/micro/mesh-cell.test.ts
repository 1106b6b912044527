// Cells that are given as meshes.
import { describe, expect, test } from "vitest";
import { basisAt } from "../../src/fem/shape-functions.ts";
import { cellTypeOf } from "../../src/geometry/cells.ts";
import { diagonal, expectClose, expectRefusal, image, imageOf, refusal, run, tensorOf } from "../support.ts";
import { meshCell } from "./meshes.ts";

const ELEMENTS = [
  [1, 2],
  [1, 3],
  [2, 3],
  [2, 4],
  [2, 6],
  [2, 8],
  [2, 9],
  [3, 4],
  [3, 8],
  [3, 10],
  [3, 20],
  [3, 27],
];
const COUPLINGS = ["periodic", "dirichlet", "neumann"];
const phases = [
  { a: 1, E: 1, nu: 0.3 },
  { a: 10, E: 10, nu: 0.3 },
];
/** Moves inner nodes, and keeps the faces and the plane y1 = ½. */
const wavy = (point) =>
  point.map((x, axis) => x + 0.03 * Math.sin(2 * Math.PI * x) * Math.cos(2 * Math.PI * point.at(axis - 1)));

describe.each(ELEMENTS)("%iD cells of %i nodes", (dimension, nodeCount) => {
  test("each function is 1 at its own node and 0 at the others, and has the slope of its values", () => {
    const type = cellTypeOf(dimension, nodeCount);
    expectClose(
      type.corners.map((node) => basisAt(type, node).values),
      diagonal(...type.corners.map(() => 1)),
      1e-14,
    );
    const xi = [0.21, 0.33, 0.17].slice(0, dimension);
    const slopeOf = (node, axis) =>
      [1, -1].reduce(
        (total, sign) => total + sign * basisAt(type, xi.with(axis, xi[axis] + sign * 1e-5)).values[node],
        0,
      ) / 2e-5;
    expectClose(
      basisAt(type, xi).slopes,
      type.corners.map((_, node) => xi.map((__, axis) => slopeOf(node, axis))),
      1e-8,
    );
  });

  test("a laminate has the harmonic mean across and the arithmetic mean along, on distorted cells of either orientation", async () => {
    const micro = meshCell(
      dimension,
      nodeCount,
      4,
      ([x]) => x > 0.5,
      cellTypeOf(dimension, nodeCount).degree ? undefined : wavy,
    );
    const { values } = await run("cell", { dimension, micro, phases });
    expectClose(values.tensor, diagonal(...[20 / 11, 5.5, 5.5].slice(0, dimension)), 1e-10);
    expectClose(values.fractions, [0.5, 0.5], 1e-12);
    const mirrored = { ...micro, nodes: micro.nodes.map((node) => node.with(0, 1 - node[0])) };
    expectClose(await tensorOf({ dimension, micro: mirrored, phases }), values.tensor, 1e-10);
  });

  test.each(COUPLINGS)("one material is itself under %s coupling", async (coupling) => {
    const micro = meshCell(dimension, nodeCount, 2, () => 0);
    const { constants } = (
      await run("cell", { dimension, micro, phases, coupling, physics: "elasticity", plane: "stress" })
    ).values;
    expectClose([constants.E1, constants.nu12 ?? 0.3, constants.G12 ?? 1 / 2.6], [1, 0.3, 1 / 2.6], 1e-10);
  });

  test("its subdivisions keep the laminate exact, so no mesh error is found", async () => {
    const micro = meshCell(dimension, nodeCount, 2, ([x]) => x > 0.5);
    const { accuracy } = (await run("cell", { dimension, micro, phases, accuracy: true })).values;
    expect(accuracy.levels[1].elements).toBe(2 ** dimension * micro.cells.length);
    expect(accuracy.error).toBeLessThan(1e-8);
  });
});

const blob = ([x, y, z = 0]) => (7 * x + 11 * y * y + 5 * z * x) % 2 < 0.8;

describe.each(["conduction", "elasticity"])("in %s", (physics) => {
  test.each(COUPLINGS)(
    "a mesh of squares gives the tensor and fields of its pixels under %s coupling",
    async (coupling) => {
      const options = { focus: { strain: physics === "conduction" ? [1, 2] : [1, 2, 3] } };
      const [mesh, pixels] = await Promise.all(
        [meshCell(2, 4, 8, blob), imageOf(8, 8, (i, j) => blob([(i + 0.5) / 8, (j + 0.5) / 8]))].map((micro) =>
          run("cell", { physics, coupling, micro, phases, tolerance: 1e-13 }, options),
        ),
      );
      expectClose(mesh.values.tensor, pixels.values.tensor, 1e-10);
      expectClose([...mesh.micro.meshed.fields[1].values], [...pixels.micro.fields[1].values], 1e-5);
      const corrector = ({ micro }) => Math.max(...micro.fields.find(({ id }) => id === "corrector").values);
      expectClose(corrector(mesh), corrector(pixels), 0.15);
    },
  );
});

test.each(COUPLINGS)(
  "a 3D mesh too large to factor is iterated to the tensor of its voxels under %s coupling",
  async (coupling) => {
    const micro = meshCell(3, 8, 20, blob);
    const keys = { dimension: 3, coupling, phases };
    const { values } = await run("cell", { ...keys, micro });
    expect(values.iterations).toBeGreaterThan(0);
    expectClose(
      values.tensor,
      await tensorOf({ ...keys, micro: { kind: "pixels", size: [20, 20, 20], data: micro.data } }),
      2e-6,
    );
  },
);

test.each([1, 1e-6])(
  "pitfall 5: a meshed strip over half of a cell of side %d gives half along it, and nothing across",
  async (side) => {
    const micro = {
      ...meshCell(
        2,
        3,
        4,
        ([, y]) => (y < 0.5 ? 0 : undefined),
        ([x, y]) => [2 * side * x, side * y],
      ),
      period: [2 * side, side],
    };
    const { values, warnings, converged } = await run("cell", { micro, phases });
    expectClose(values.tensor, diagonal(0.5, 0), 1e-12);
    expect([values.tensor[1][1], converged]).toEqual([0, true]);
    expect(warnings).toEqual([expect.stringMatching(/Nothing connects along y/)]);
    expectClose(values.bounds.voigt, diagonal(0.5, 0.5), 1e-12);
  },
);

test("pitfall 3: a floating piece of a mesh changes nothing, and Neumann coupling names what a void on a face blocks", async () => {
  const micro = meshCell(2, 4, 8, ([x, y]) =>
    x < 0.5 || (Math.abs(x - 0.69) < 0.05 && Math.abs(y - 0.44) < 0.05) ? 0 : undefined,
  );
  expectClose(await tensorOf({ micro, phases, physics: "elasticity", plane: "stress" }), diagonal(0, 0.5, 0), 1e-10);
  const { values, warnings } = await run("cell", { micro, phases, coupling: "neumann" });
  expect(values.tensor).toEqual(diagonal(0, 0));
  expect(warnings[0]).toMatch(/Neumann coupling loads the faces/);
});

const twoStrips = (right) => ({
  kind: "mesh",
  nodes: [
    [0, 0],
    [0, 0.5],
    [0, 1],
    [1, 0],
    [1, right],
    [1, 1],
  ],
  cells: [
    [0, 3, 4, 1],
    [1, 4, 5, 2],
  ],
  data: [0, 0],
});

test("pitfall 8: sides that do not match are refused with their unpaired nodes and a way on; a gap of 1e-12 is a match", async () => {
  const { message, place } = await refusal(run("cell", { micro: twoStrips(0.4), phases }));
  expect(message).toMatch(/2 nodes have no partner.*Resample the mesh to pixels, or choose Dirichlet or Neumann/);
  expect(place.unpaired.toSorted()).toEqual([
    [0, 0.5],
    [1, 0.4],
  ]);
  expectClose(await tensorOf({ micro: twoStrips(0.4), phases, coupling: "dirichlet" }), diagonal(1, 1), 1e-12);
  expectClose(await tensorOf({ micro: twoStrips(0.5 + 1e-12), phases }), diagonal(1, 1), 1e-10);
  const skewed = meshCell(
    3,
    4,
    2,
    () => 0,
    ([x, y, z]) => [x, y + 0.4 * x * y * (1 - y), z],
  );
  await expectRefusal(run("cell", { dimension: 3, micro: skewed, phases }), /no partner/);
});

test.each([
  [
    {
      cells: [
        [0, 3, 1, 4],
        [1, 4, 5, 2],
      ],
    },
    /cells\[0\]: .* flat or folded/,
  ],
  [
    {
      cells: [
        [0, 3, 4, 1],
        [0, 3, 5, 2],
      ],
    },
    /overlap/,
  ],
  [
    {
      cells: [
        [0, 3, 4, 1],
        [1, 4, 5, 6],
      ],
    },
    /no node 6/,
  ],
  [
    {
      cells: [
        [0, 3, 4, 1],
        [1, 4],
      ],
    },
    /No 2D cell has 2 nodes/,
  ],
  [{ data: [0, 2] }, /no phase 2/],
  [{ period: [1, 0.5] }, /outside the cell/],
])("a faulty mesh is refused: %j", (change, message) =>
  expectRefusal(run("cell", { micro: { ...twoStrips(0.5), ...change }, phases }), message),
);

test("nodes that coincide without being one are reported as a crack", async () => {
  const micro = twoStrips(0.5);
  const cracked = {
    ...micro,
    nodes: [...micro.nodes, [0, 0.5], [1, 0.5]],
    cells: [
      [0, 3, 4, 1],
      [6, 7, 5, 2],
    ],
  };
  expect((await run("cell", { micro: cracked, phases, coupling: "dirichlet" })).warnings[0]).toMatch(
    /separate nodes at the same place, 2 times/,
  );
});

test("pitfall 4: a mesh is right at a contrast of 1e6, and says so where rounding takes over", async () => {
  const micro = meshCell(2, 4, 32, (point) => point.every((x) => Math.abs(x - 0.5) < 0.25));
  const stiff = (a) => ({ phases: [{ a: 1 }, { a }], resolution: 32, tolerance: 1e-10 });
  expectClose(
    await tensorOf({ micro, ...stiff(1e6) }),
    await tensorOf({ micro: image("0000", "0110", "0110", "0000"), ...stiff(1e6) }),
    1e-7,
  );
  expect((await run("cell", { micro, ...stiff(1e14) })).converged).toBe(false);
});

test("a structure takes the mesh's own tensor in periodic windows, and says when it falls back on pixels", async () => {
  const macro = {
    mesh: { kind: "box", size: [1, 1], cells: [2, 2] },
    boundary: [
      { on: "left", value: 0 },
      { on: "right", flux: 1 },
    ],
  };
  const keys = { micro: meshCell(2, 6, 3, ([x]) => x > 0.7), phases, macro, probes: [[1, 0.5]] };
  const { values, warnings } = await run("hmm", keys);
  expectClose(values.probes, [2 / 3 + 1 / 30], 1e-12);
  expect(warnings).toEqual([]);
  expect((await run("hmm", { ...keys, resolution: 12, sampling: { size: 1.5 } })).warnings).toContainEqual(
    expect.stringMatching(/solved on pixels/),
  );
});
