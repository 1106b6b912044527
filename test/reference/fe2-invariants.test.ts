import { expect, test } from "vitest";
import { kinematicsOf } from "../../src/fem/kinematics.ts";
import { Space } from "../../src/fem/space.ts";
import { Arena } from "../../src/kernels/heap.ts";
import { march } from "../../src/linalg/step-control.ts";
import { LoadPath } from "../../src/macro/solid/load-path.ts";
import { Part, PartBody } from "../../src/macro/solid/part.ts";
import { Uncondensed } from "../../src/macro/solid/uncondensed.ts";
import { lawPoint } from "../../src/materials/solid/law.ts";
import { meshOfCase } from "../../src/studies/hmm/macro-run.ts";
import { parseCase } from "../../src/studies/registry.ts";
import { fullCell, loadTo, settle, systemOf } from "../micro/solid/cells.ts";
import { expectClose, image, relativeError, run } from "../support.ts";
import { HOMOGENEOUS, METAL, PORE8, stub, tested } from "./fe2-cases.ts";

const STRAIN = [0.02, -0.004, 0.012];
const ROWS = ["0000", "0110", "0100", "0000"];
const SMALL = { ...PORE8, micro: image(...ROWS) };

const solid = async (keys) => (await run("hmm", keys)).values.solid;

/** The displacements of every trial of the stub's path. `points(part)` gives the body and its points. */
async function iterates(points, rule = {}, failing = () => false) {
  const document = parseCase({ version: 1, study: "hmm", ...stub() });
  const part = new Part(new Space(meshOfCase(document), kinematicsOf("elasticity", 2)), document.macro, { path: [1] });
  const [trials, commits] = [[], []];
  const path = new LoadPath(
    ...points(part),
    { tolerance: 1e-10, maxIterations: 20, extrapolate: true },
    {
      onTrial: (_, u) => trials.push([...u]),
      onCommit: ({ u, forces }, residuals) => commits.push({ u: [...u], forces: [...forces], residuals }),
    },
  );
  const problem = {
    attempt: async (step) => ({ ...(await path.attempt(step)), ...(failing(step) && { failure: "it was told to" }) }),
    commit: (step) => path.commit(step),
    rollBack: () => path.rollBack(),
  };
  await march(problem, {
    stops: [0.25, 0.5, 0.75, 1],
    first: 1,
    longest: 1,
    shortest: 0.01,
    cut: 0.5,
    growth: () => 1,
    maxSteps: 20,
    ...rule,
  });
  return { trials, commits };
}

const condensed = (options) => (part) => [
  new PartBody(new Arena(), part, true),
  fullCell(SMALL, part.points.count, options),
];

function uncondensed(part) {
  const body = new Uncondensed(new Arena(), part, Array(part.points.count).fill(systemOf(SMALL)));
  return [body, body];
}

test("a homogeneous cell has w = 0, and FE² is then plasticity on one scale", async () => {
  const cell = fullCell(HOMOGENEOUS);
  loadTo(cell, [STRAIN], 3);
  expect(Math.max(...cell.view(0).fluctuation.map(Math.abs))).toBeLessThan(1e-15);
  const twoScales = await solid(stub({}, {}, HOMOGENEOUS));
  const oneScale = await solid({ ...stub(), materials: [{ in: "base", plain: METAL }] });
  expect(oneScale.runs[0].factorisations).toBe(0);
  expect(oneScale.greatest.plastic).toBeGreaterThan(0.01);
  expectClose(twoScales.force, oneScale.force, 1e-10);
});

test("with elastic phases the schemes coincide, need one solve for each step, and give the linear solution", async () => {
  const elastic = { phases: [{ E: 100, nu: 0.3 }, { void: true }], probes: [[2, 0.5]] };
  const keys = stub({ extrapolate: false, compare: [{ scheme: "staggered" }] }, {}, elastic);
  const { values } = await run("hmm", keys);
  expect(values.solid.runs.map(({ iterations }) => iterations)).toEqual([4, 4]);
  expect(values.solid.runs[0].error).toBeLessThan(1e-13);
  const linear = await run("hmm", { ...keys, macro: { ...keys.macro, solver: "continuous" }, tolerance: 1e-12 });
  expectClose([values.energy, values.probes], [linear.values.energy, linear.values.probes], 1e-7);
});

test("a perturbation δ of a converged w changes S by O(δ), and S_alg by O(δ²)", () => {
  const system = systemOf(SMALL);
  const { unknowns: n, historySize } = system;
  const factor = system.newFactor(new Arena());
  const columns = [0, 1, 2, 3].map(() => new Float64Array(n));
  const [committed, trial] = [0, 1].map(() => new Float64Array(historySize));
  const stressesAt = (w, share = 1) => {
    const [plain, corrected] = [lawPoint(3), lawPoint(3)];
    system.assemble({ H: Float64Array.from(STRAIN, (entry) => share * entry), w, committed, trial });
    system.writeMeans(plain, 0);
    system.factorInto(factor);
    system.condense(factor, columns, corrected, 0);
    return [[...plain.stress], [...corrected.stress]];
  };
  let w = new Float64Array(n);
  for (let iteration = 1; iteration <= 50; iteration++) {
    stressesAt(w, Math.min(1, iteration / 40));
    w = w.map((entry, i) => entry - columns[0][i]);
  }
  const [exact] = stressesAt(w);
  const [large, small] = [1e-6, 1e-7].map((delta) =>
    stressesAt(w.map((entry, i) => entry + delta * Math.sin(i))).map((stress) => relativeError(stress, exact)),
  );
  expectClose([large[0] / small[0], large[1] / small[1] / 10], [10, 10], 0.02);
});

test.each(["vectors", "factor", "nothing"])(
  "each monolithic iteration is one Newton step on the uncondensed system, if a cell keeps %s",
  async (keep) => {
    const whole = await iterates(uncondensed);
    const { trials } = await iterates(condensed({ keep, shareElastic: false }));
    expect(trials.length).toBeGreaterThan(15);
    expectClose(trials, whole.trials, 1e-12);
  },
);

test("the residuals of both scales fall quadratically", async () => {
  const { residuals } = (await iterates(condensed())).commits.at(-1);
  const sizes = residuals.map(({ macro, micro }) => Math.max(macro, ...micro));
  expect(sizes.length).toBeGreaterThan(4);
  sizes.slice(1).forEach((size, k) => expect(size).toBeLessThan(Math.max(10 * sizes[k] ** 2, 1e-14)));
});

test("a periodic shift, a tiling and the choice of the pinned node change nothing", () => {
  const answer = (rows, options) => {
    const { stress, tangent } = loadTo(fullCell({ ...PORE8, micro: image(...rows) }, 1, options), [STRAIN], 5);
    return [...stress, ...tangent.map((entry) => entry / 100)];
  };
  const shifted = [...ROWS.slice(2), ...ROWS.slice(0, 2)].map((row) => row.slice(2) + row.slice(0, 2));
  const tiled = [...ROWS, ...ROWS].map((row) => row + row);
  for (const other of [answer(shifted), answer(tiled), answer(ROWS, { pinned: 7 })])
    expectClose(other, answer(ROWS), 1e-9);
});

test.each([
  ["monolithic", condensed()],
  ["staggered", condensed({ scheme: "staggered" })],
  ["direct", uncondensed],
])("a rejected step and its retry give the same bits as never having tried it: %s", async (_, points) => {
  const tried = await iterates(
    points,
    { stops: [0.5, 1], first: 0.5 },
    ({ time, length }) => time === 1 && length === 0.5,
  );
  const spared = await iterates(points, { stops: [0.5, 0.75, 1], first: 0.5 });
  expect(tried.trials.length).toBeGreaterThan(spared.trials.length);
  expect(tried.commits).toEqual(spared.commits);
});

test("at finite strain a rotation gives no stress, and P Fᵀ is symmetric", async () => {
  const [c, s] = [Math.cos(0.7), Math.sin(0.7)];
  const turned = fullCell(SMALL, 1, { finite: true });
  expect(Math.hypot(...settle(turned, [[c - 1, -s, s, c - 1]], 0, 1e-8).stress)).toBeLessThan(1e-12);

  const { strain, stress } = await tested(SMALL, [{ strain: [0.1, 0.2, -0.05, -0.03] }], {
    finite: true,
    tolerance: 1e-11,
  });
  const [H, P] = [strain.at(-1), stress.at(-1)];
  const [upper, lower] = [P[0] * H[2] + P[1] * (1 + H[3]), P[2] * (1 + H[0]) + P[3] * H[1]];
  expect(Math.abs(P[1] - P[2])).toBeGreaterThan(0.01);
  expectClose(upper, lower, 1e-9);
});

test("an elastic bar at finite strain has the nominal stress E ln λ / λ in tension", async () => {
  const bar = {
    physics: "elasticity",
    dimension: 3,
    micro: { kind: "pixels", size: [1, 1, 1], data: [0] },
    phases: [{ E: 3, nu: 0.3 }],
  };
  const { strain, stress } = await tested(bar, [{ strain: [0.8, null, null, null, null, null] }], { finite: true });
  expectClose([stress.at(-1)[0], 1 + strain.at(-1)[4]], [(3 * Math.log(1.8)) / 1.8, 1.8 ** -0.3], 1e-7);
});

test("a hardening table is followed piece by piece, and is flat after its last point", async () => {
  const points = [
    [0, 29],
    [0.02, 59],
    [0.049, 93],
    [0.058, 95.5],
  ];
  const cell = {
    ...HOMOGENEOUS,
    plane: "stress",
    phases: [{ E: 3900, nu: 0.39, plasticity: { kind: "table", points } }],
  };
  const visited = [
    [0.01, 44],
    [0.049, 93],
    [0.2, 95.5],
  ];
  const path = visited.map(([a, Y]) => ({ strain: [a + Y / 3900, null, null], steps: 2 }));
  const { stress, time, variables } = await tested(cell, path, { tolerance: 1e-11 });
  expectClose(
    [1, 2, 3].map((end) => stress[time.indexOf(end)][0]),
    [44, 93, 95.5],
    1e-9,
  );
  expectClose(variables.plastic, 0.2, 1e-9);
});
