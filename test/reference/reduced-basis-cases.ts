// The examples of Abdulle and Bai (2012), section 5.
import { range, sum } from "../../src/base/arrays.ts";
import { interpolate } from "../../src/fem/locate.ts";
import { gaussRule } from "../../src/fem/quadrature.ts";
import { Arena } from "../../src/kernels/heap.ts";
import { applyMatrix, inner } from "../../src/linalg/dense.ts";
import { runAlone } from "../../src/studies/alone.ts";
import { loadKits } from "../../src/studies/hmm/choices/kits.ts";
import { Materials } from "../../src/studies/hmm/materials.ts";
import { solveCase } from "../../src/studies/hmm/run.ts";
import { parseCase } from "../../src/studies/registry.ts";
import { diagonal, formula } from "../support.ts";

const A = ["x1^2 + 0.2 + (x2+1)*(sin(2*pi*y1)+2)", "x2^2 + 0.05 + (x1*x2+1)*(sin(2*pi*y2)+2)"];
const B = ["3*x1 + x2^2 + 0.5", "exp(-x1-x2)*(cos(2*pi*y1)+2)"];
const [ACROSS, UP] = ["y1", "y2"].map((y) => `abs(frac(${y}) - 0.5) < 1/6`);

export const AFFINE = formula(diagonal(...A));
export const BLOCKS = formula(
  diagonal(...A.map((a, i) => `${ACROSS} && ${UP} ? x1 + x2 + 1 : ${ACROSS} || ${UP} ? ${B[i]} : ${a}`)),
);
export const NONAFFINE = formula(
  diagonal(
    "((x1^2 + sin(2*pi*y1) + 1.2)*(x1*x2 + sin(4*pi*y1) + 1.5))^(-1/2)",
    "1/((x1*x2 + sin(5*pi*frac(y2)) + 1.2)*(x2^2*cos(2*pi*y2) + x1 + 1.5))",
  ),
);

const [P, Q] = ["1/(sin(6*pi*x2) + 1.6)", "3*(cos(pi*x3) + 1.5*x1^2 + 1.1)"];
export const RESIN = formula(
  diagonal(`${P} + ${Q}*(sin(4*pi*y1)+1.1)`, `${P} + ${Q}*(cos(pi*frac(y2))+1.2)`, `2*${P} + ${Q}*(cos(6*pi*y3)+1.2)`),
);
export const LEAD_FRAME = formula(
  diagonal(...[1, 2, 3].map((i) => `400*exp(20*hypot(x1,x2)) + 400*(cos(pi*x3)+1.5)*(cos(2*pi*y${i})+1.1)`)),
);

/** The unit square with f = 1, held on two opposite sides. */
export function square(micro, resolution, reducedBasis = {}, { cells = 4, element = "P1", ...rest } = {}) {
  return {
    micro,
    resolution,
    sampling: { aligned: true, model: "reduced-basis", reducedBasis },
    macro: {
      mesh: { kind: "box", size: [1, 1], cells: [cells, cells] },
      element,
      source: 1,
      boundary: [{ on: ["left", "right"], value: 0 }],
    },
    probes: [[0.5, 0.5]],
    ...rest,
  };
}

/** Works with the micro model of a case's material. */
export async function withModel(keys, work, material = 0) {
  const document = parseCase({ version: 1, study: "hmm", ...keys });
  await loadKits(document);
  const arena = new Arena();
  try {
    return await work(new Materials(document, arena).get(material).model);
  } finally {
    arena.release();
  }
}

/** The tensor at a point by the basis, as its diagonal. */
export function diagonalAt(keys, x, material = 0) {
  return withModel(keys, (model) => model.tensorAt(x).tensor.map((row, i) => row[i]), material);
}

/** The paper's tolerances are absolute, and its cells are made of triangles. */
export const PAPER = { simplices: true, absolute: true };
export const AFFINE_BASIS = { ...PAPER, tolerance: 5e-11 };

/** By the number of squares along a side. */
export const TABLE_2 = {
  reduced: { 8: 0.0161, 16: 0.004, 32: 0.001, 64: 2.5306e-4, 128: 6.3561e-5 },
  plain: { 8: 0.0176, 16: 0.0044, 32: 0.0011, 64: 2.7702e-4, 128: 6.9259e-5 },
  exactTensor: { 8: 0.0161297771, 16: 0.00404021315, 32: 0.00101056043, 64: 0.000252672227, 128: 6.31700699e-5 },
};

/** Across layers, p + q (sin + 2) has the harmonic mean √((p + 2q)² − q²). */
const harmonic = (p, q) => `sqrt((${p} + 2*(${q}))^2 - (${q})^2)`;
const HOMOGENIZED = formula(diagonal(harmonic("x1^2 + 0.2", "x2 + 1"), harmonic("x2^2 + 0.05", "x1*x2 + 1")));

export const withExactTensor = (macro) => ({ ...square(HOMOGENIZED, 1, {}, macro), sampling: {} });

export async function solutionOf(keys) {
  const document = parseCase({ version: 1, study: "hmm", ...keys });
  await loadKits(document);
  return (await runAlone((context) => solveCase(document, context)))[0];
}

const NODES = range(25).map((k) => (1 - Math.cos((Math.PI * k) / 24)) / 2);

/** The Lagrange polynomials of those Chebyshev nodes, in barycentric form. */
function lagrangeAt(x) {
  const terms = NODES.map((node, k) => ((k % 2 ? -1 : 1) * (k % 24 ? 1 : 0.5)) / (x - node || 1e-300));
  const total = sum(terms);
  return terms.map((term) => term / total);
}

const homogenized = {};

/** u⁰ by cubic elements with the closed-form tensor, at those nodes. A polynomial through them is quick to evaluate. */
async function homogenizedOn(cells) {
  const { run, u } = await solutionOf(withExactTensor({ cells, element: "P3" }));
  return NODES.map((x) => NODES.map((y) => interpolate(run.locator.locate([x, y]), u, 1)[0]));
}

/** The relative L² error of a case with the affine coefficient. `cells` is for the mesh of u⁰. */
export async function errorOf(keys, cells = 8) {
  const exact = (homogenized[cells] ??= await homogenizedOn(cells));
  const { run, u } = await solutionOf(keys);
  const lines = new Map();
  let [error, norm] = [0, 0];
  run.space.forEachCell(
    (type) => gaussRule(type, 2 + (type.degree ?? 1)),
    ({ values: { N, x, dOmega, nodeCount }, unknowns }) =>
      dOmega.forEach((weight, q) => {
        if (!lines.has(x[2 * q + 1])) lines.set(x[2 * q + 1], applyMatrix(exact, lagrangeAt(x[2 * q + 1])));
        const wanted = inner(lagrangeAt(x[2 * q]), lines.get(x[2 * q + 1]));
        const found = unknowns.reduce((total, unknown, a) => total + N[q * nodeCount + a] * u[unknown], 0);
        error += weight * (found - wanted) ** 2;
        norm += weight * wanted ** 2;
      }),
  );
  return Math.sqrt(error / norm);
}

export const LAYERS = formula("2 + x1*cos(2*pi*y1)");

/** A bar of such layers under a unit flux. */
export const bar = (settings, rest = {}) => ({
  dimension: 1,
  micro: LAYERS,
  resolution: 64,
  sampling: { aligned: true, model: "reduced-basis", reducedBasis: { training: 40, ...settings } },
  macro: {
    mesh: { kind: "box", size: [1], cells: [4] },
    element: "P2",
    boundary: [
      { on: "left", value: 0 },
      { on: "right", flux: 1 },
    ],
  },
  ...rest,
});
