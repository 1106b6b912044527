import { describe, expect, test } from "vitest";
import { range, sum } from "../../src/base/arrays.ts";
import { kinematicsOf } from "../../src/fem/kinematics.ts";
import { countOf, nodeAt, nodesOf } from "../../src/geometry/mesh.ts";
import { withArena } from "../../src/kernels/heap.ts";
import { buildMesh } from "../../src/macro/mesh-spec.ts";
import { NonconformingProblem } from "../../src/macro/nonconforming/problem.ts";
import { expectClose, expectRefusal, formula, randomNumbers, rectangle, run } from "../support.ts";

const A = [
  [3, 0.7],
  [0.7, 2],
];
const box = (nx, ny = nx) => ({ kind: "box", size: [1, 1], cells: [nx, ny] });

function solve(mesh, macro, keys = {}) {
  return run("hmm", {
    micro: formula(A),
    resolution: 2,
    epsilon: 1e-3,
    macro: { mesh, element: "Q1", solver: "nonconforming", ...macro },
    ...keys,
  });
}

/** n × n squares, moved at random, without those that are `missing`. */
function distorted(n, missing = () => false) {
  const random = randomNumbers(7);
  const shifted = (index) => (index + (index % n === 0 ? 0 : 0.4 * (random() - 0.5))) / n;
  const nodes = range((n + 1) ** 2).map((k) => [shifted(k % (n + 1)), shifted(Math.floor(k / (n + 1)))]);
  const places = range(n * n)
    .map((e) => [e % n, Math.floor(e / n)])
    .filter(([i, j]) => !missing(i, j));
  return {
    kind: "explicit",
    nodes,
    cells: places.map(([i, j]) => [0, 1, n + 2, n + 1].map((step) => j * (n + 1) + i + step)),
  };
}

/** Two rings of cells round a hole. With an odd number of sides, its vertices cannot be given two colours. */
function ring(sides) {
  const nodes = [1, 1.5, 2].flatMap((radius) =>
    range(sides).map((k) => [Math.cos, Math.sin].map((part) => radius * part((2 * Math.PI * k) / sides))),
  );
  const cells = range(2 * sides).map((e) => {
    const next = e - (e % sides) + ((e + 1) % sides);
    return [e, e + sides, next + sides, next];
  });
  return { kind: "explicit", nodes, cells };
}

const PLATE = {
  kind: "polygon",
  outline: rectangle(2, 1),
  holes: [
    [
      [0.3, 0.3],
      [0.7, 0.35],
      [0.5, 0.7],
    ],
    [
      [1.2, 0.3],
      [1.6, 0.3],
      [1.6, 0.6],
      [1.2, 0.7],
    ],
  ],
  size: 0.25,
};

const MESHES = {
  distorted: distorted(5),
  "three holes": distorted(7, (i, j) =>
    [
      [1, 1],
      [4, 2],
      [2, 5],
    ].some((hole) => `${hole}` === `${[i, j]}`),
  ),
  "holes that touch": distorted(5, (i, j) => i === j && (i === 1 || i === 2)),
  "even ring": ring(6),
  "odd ring": ring(5),
  "drawn plate": PLATE,
};

/** For each edge that two cells share, the values of both at its two ends. */
function sharedEdges({ mesh, fields: [{ values }] }) {
  const edges = new Map();
  for (const cell of range(countOf(mesh.cells))) {
    const nodes = nodesOf(mesh.cells, cell);
    for (const k of range(4)) {
      const ends = [nodes[k], nodes[(k + 1) % 4]];
      const key = ends
        .map((node) => `${nodeAt(mesh, node)}`)
        .toSorted()
        .join(" ");
      edges.set(key, [...(edges.get(key) ?? []), ends.map((node) => values[node])]);
    }
  }
  return [...edges.values()];
}

describe.each(Object.entries(MESHES))("on the %s", (_, mesh) => {
  test("a linear solution is exact", async () => {
    const value = "1 + 2*x1 - 3*x2";
    const { values } = await solve(mesh, { boundary: [{ on: "all", value }] }, { exact: { value, gradient: [2, -3] } });
    expect(Math.max(values.errors.L2, values.errors.H1)).toBeLessThan(1e-12);
  });

  test("Robin data alone hold the part, its heat balances, and neighbours meet at the midpoints only", async () => {
    const { values, structure, converged } = await solve(mesh, {
      source: "3 + 2*x1*x2",
      boundary: [{ on: "all", transfer: 2, ambient: 0.5 }],
    });
    expect(converged).toBe(true);
    expectClose(values.balance.lost, values.balance.source, 1e-11);
    const shared = sharedEdges(structure).filter((sides) => sides.length === 2);
    expect(Math.max(...shared.map(([own, other]) => Math.abs(sum(own) - sum(other))))).toBeLessThan(1e-6 * values.max);
    expect(Math.max(...shared.map(([own, other]) => Math.abs(own[0] - other[1])))).toBeGreaterThan(1e-4 * values.max);
  });

  test("the space is complete: it has a function for each edge, less one for each cell", async () => {
    const { values, structure } = await solve(mesh, { boundary: [{ on: "all", transfer: 1 }] });
    expect(values.nonconforming.macro.unknowns).toBe(sharedEdges(structure).length - values.mesh.cells);
  });
});

test("round a hole, the space is complete under given values too, and its functions vanish on the held edges", () => {
  for (const spec of [ring(5), ring(6), MESHES["three holes"], PLATE]) {
    const mesh = buildMesh(spec, 2, "Q1");
    const held = range(countOf(mesh.facets)).filter((facet) => facet % 3 !== 0);
    mesh.boundaries.set("held", held);
    withArena((arena) => {
      const conditions = { source: "1 + x1*x2", boundary: [{ on: "held", value: 0 }] };
      const problem = new NonconformingProblem(arena, mesh, kinematicsOf("conduction", 2), conditions);
      const cells = countOf(mesh.cells);
      expect(problem.unknowns).toBe((4 * cells + countOf(mesh.facets)) / 2 - held.length - cells);
      const { u } = problem.solve(Float64Array.from(range(4 * cells).flatMap(() => A.flat())));
      for (const facet of held)
        expect(sum(Array.from(nodesOf(problem.space.mesh.facets, facet), (node) => u[node]))).toBeCloseTo(0, 12);
    });
  }
});

test("a linear solution is exact under given values, fluxes and Robin data together", async () => {
  // A∇u = (3.9, −4.6)
  const value = "1 + 2*x1 - 3*x2";
  const boundary = [
    { on: "left", value },
    { on: "right", transfer: 5, ambient: `${value} + 3.9/5` },
    { on: "top", flux: -4.6 },
    { on: "bottom", flux: 4.6 },
  ];
  const { values } = await solve(distorted(4), { boundary }, { exact: { value, gradient: [2, -3] } });
  expect(Math.max(values.errors.L2, values.errors.H1)).toBeLessThan(1e-12);
  expectClose(values.balance.held, -3.9, 1e-12);
});

test("the errors fall as H and H² on a drawn part with holes", async () => {
  const exact = { value: "sin(2*x1)*exp(x2)", gradient: ["2*cos(2*x1)*exp(x2)", "sin(2*x1)*exp(x2)"] };
  const macro = { source: "exp(x2)*(10*sin(2*x1) - 2.8*cos(2*x1))", boundary: [{ on: "all", value: exact.value }] };
  const levels = [];
  for (const size of [0.12, 0.04]) levels.push((await solve({ ...PLATE, size }, macro, { exact })).values);
  const order = (norm) =>
    (2 * Math.log(levels[0].errors[norm] / levels[1].errors[norm])) /
    Math.log(levels[1].mesh.cells / levels[0].mesh.cells);
  expect(Math.abs(order("H1") - 1)).toBeLessThan(0.15);
  expect(Math.abs(order("L2") - 2)).toBeLessThan(0.3);
});

test.each([1, 2, 5, 6])("joined sides of %i elements give the solution of one dimension", async (nx) => {
  const boundary = [
    { on: "left", periodic: "right" },
    { on: "bottom", value: 0 },
    { on: "top", flux: 4 },
  ];
  const { values } = await solve(box(nx, 4), { boundary }, { exact: { value: "2*x2", gradient: [0, 2] } });
  expect(values.errors.H1).toBeLessThan(1e-12);
  expect(values.nonconforming.macro.unknowns).toBe(4 * nx);
});

test("a piece that only touches the rest in a corner is not held by it", async () => {
  const mesh = distorted(2, (i, j) => i !== j);
  await expectRefusal(solve(mesh, { boundary: [{ on: "left", value: 0 }] }), /piece round .* has no support/);
});

test("a part without a support is refused", () => expectRefusal(solve(box(3), { source: 1 }), /has no support/));
