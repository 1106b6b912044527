// Meshes that would give a wrong number without a word.
import { expect, test } from "vitest";
import { expectRefusal, run } from "../support.ts";
import { meshCell } from "./meshes.ts";

const phases = [{ a: 1 }, { a: 10 }];
const pairs = (text) => text.split(" ").map((pair) => pair.split(",").map(Number));
const cellOf = (nodes, cells) => ({ kind: "mesh", nodes, cells, data: cells.map(() => 0) });

/** One quad on the left, and two on the right. */
const flat = { nodes: pairs("0,0 .5,0 1,0 0,1 .5,1 1,1 .5,.5 1,.5"), cells: pairs("0,1,4,3 1,2,7,6 6,7,5,4") };
const solid = {
  nodes: [0, 1].flatMap((z) => flat.nodes.map((node) => [...node, z])),
  cells: flat.cells.map((cell) => [...cell, ...cell.map((node) => node + 8)]),
};

test.each([
  [2, flat],
  [3, solid],
])("a hanging node is reported as a crack in %iD, in a cell and in a part", async (dimension, { nodes, cells }) => {
  const crack = [expect.stringMatching(/without sharing their nodes, first at \(0.5, /)];
  const cell = await run("cell", { dimension, micro: cellOf(nodes, cells), phases, coupling: "dirichlet" });
  expect(cell.warnings).toEqual(crack);
  const macro = { mesh: { kind: "explicit", nodes, cells }, boundary: [{ on: "left", value: 0 }], source: 1 };
  const part = await run("hmm", { dimension, micro: { kind: "formula", a: 1 }, resolution: 2, macro });
  expect(part.warnings).toEqual(crack);
});

test.each([
  [2, 3],
  [2, 9],
  [3, 10],
  [3, 8],
])("a %iD mesh of %i-node cells with a hole has no crack", async (dimension, nodeCount) => {
  const micro = meshCell(dimension, nodeCount, 3, (point) =>
    point.every((x) => x > 1 / 3 && x < 2 / 3) ? undefined : 0,
  );
  expect((await run("cell", { dimension, micro, phases })).warnings).toEqual([]);
});

test.each([
  ["0,1,2,4,5,6 0,2,3", /has degree 1 and the first has degree 2/],
  ["0,1,2 1,2,0", /listed twice/],
])("the cells %s are refused", (cells, message) => {
  const micro = cellOf(pairs("0,0 1,0 1,1 0,1 .5,0 1,.5 .5,.5"), pairs(cells));
  return expectRefusal(run("cell", { micro, phases, coupling: "dirichlet" }), message);
});

test("a layer too thin to be fitted is reported, and gets no bounds", async () => {
  const shapes = [{ type: "rectangle", center: [0.5, 0.5], size: [1, 4e-6] }];
  const micro = { kind: "shapes", shapes, element: "P1" };
  const { warnings, values } = await run("cell", { micro, phases, resolution: 4, accuracy: true });
  expect(warnings).toEqual([expect.stringMatching(/Shape 1 is thinner/)]);
  expect(values.accuracy.guaranteed).toBeUndefined();
});

test.each([
  ["squares within the cell", { kind: "generated", pattern: "checkerboard" }],
  ["discs across its sides", { kind: "shapes", shapes: [{ type: "circle", center: [0.5, 0.5], radius: 0.5 }] }],
])("void %s that meet in a point are reported", async (_, micro) => {
  const keys = { micro: { ...micro, element: "P1" }, phases: [{ a: 1 }, { void: true }], resolution: 4 };
  expect((await run("cell", keys)).warnings).toEqual([expect.stringMatching(/touches itself in a single point/)]);
});

test("a polygon that crosses itself is not taken for a thin one", async () => {
  const shapes = [{ type: "polygon", points: pairs(".25,.25 .75,.75 .75,.25 .25,.75") }];
  const { warnings } = await run("cell", { micro: { kind: "shapes", shapes, element: "P1" }, phases, resolution: 4 });
  expect(warnings).toEqual([]);
});
