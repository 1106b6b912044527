import { describe, expect, test } from "vitest";
import { range } from "../../../src/base/arrays.ts";
import { Space } from "../../../src/fem/space.ts";
import { Arena } from "../../../src/kernels/heap.ts";
import { matrixOf, symmetricSpectrum } from "../../../src/linalg/dense.ts";
import { partClusters, partInteraction } from "../../../src/macro/clusters/part-database.ts";
import { ReferencePart } from "../../../src/macro/clusters/reference-part.ts";
import { Part } from "../../../src/macro/solid/part.ts";
import { physicsOf } from "../../../src/materials/laws.ts";
import { interactionOf } from "../../../src/micro/clusters/green.ts";
import { MultiresolutionModel } from "../../../src/micro/multiresolution/model.ts";
import { smoothedOverPixels, trainScales } from "../../../src/micro/multiresolution/offline.ts";
import { MacroRun, meshOfCase } from "../../../src/studies/hmm/macro-run.ts";
import { parseCase } from "../../../src/studies/registry.ts";
import { MATRIX, PARTICLE } from "../../reference/mca-cases.ts";
import { expectClose, image, relativeError } from "../../support.ts";
import { conformsAsNonlinearModel } from "../solid/conformance.ts";

const micro = image("00000", "01100", "01000", "00010", "00000");
const kept = (_, make) => ({ value: make(), reused: false });
const NESTED = { micro, phases: [{ cell: { micro, phases: [MATRIX, PARTICLE] } }, PARTICLE] };

for (const [name, strain, finite, selfConsistent] of [
  ["a fixed medium", [0.03, -0.01, 0.02], false, false],
  ["a self-consistent medium", [0.03, -0.01, 0.02], false, true],
  ["finite strain", [0.08, 0.05, -0.02, -0.04], true, false],
]) {
  const options = { finite, selfConsistent, tolerance: 1e-11 };
  const order = { ...options, levels: 2, clustersAt: () => [3, 1], training: "own", kept, onWork() {} };
  const scale = trainScales(parseCase({ version: 1, study: "cell", physics: "elasticity", ...NESTED }), order);
  const make = (count) => new MultiresolutionModel(new Arena(), scale, count, options);
  conformsAsNonlinearModel(`a cell of cells with ${name}`, { make, strain });
}

/** λ = 0 and μ = ½, for which D C₀ is D with its shear columns halved, and D = Φ₁ / 2 + Φ₂. */
const C0 = [1, 0, 0, 0, 1, 0, 0, 0, 0.5];
const combined = ({ first, second }) => [...first].map((entry, at) => entry / 2 + second[at]);
const PLANE = physicsOf({ physics: "elasticity", dimension: 2, plane: "strain" });

function onSquare(n, boundary, clusterAt) {
  const macro = { mesh: { kind: "box", size: [1, 1], cells: [n, n] }, boundary };
  const document = parseCase({ version: 1, study: "hmm", physics: "elasticity", ...NESTED, macro });
  const [arena, mesh] = [new Arena(), meshOfCase(document)];
  const space = new Space(mesh, PLANE, new MacroRun(arena, document.macro, mesh, PLANE).space.masters);
  const part = new Part(space, document.macro, { path: [1] });
  const { count, coordinates } = part.points;
  const labels = Int32Array.from(range(count), (point) =>
    clusterAt(coordinates[2 * point], coordinates[2 * point + 1]),
  );
  const clusters = partClusters(labels, part.table.weights);
  const reference = new ReferencePart(arena, part, Float64Array.from(range(count).flatMap(() => C0)));
  return { D: partInteraction(reference, clusters), volumes: clusters.volumes };
}

describe("the interaction of a part's clusters", () => {
  const thirds = (x, y) => (x < 0.25 ? 0 : y < 0.5 ? 1 : 2);
  const rowSums = (D) =>
    range(27).map((at) => range(3).reduce((total, J) => total + D[Math.floor(at / 3) * 9 + 3 * J + (at % 3)], 0));
  const free = onSquare(8, [{ on: "left", value: [0, 0] }], thirds);

  test("is reciprocal, and D C₀ has its eigenvalues in [0, 1]", () => {
    const weight = (row) => Math.sqrt(free.volumes[Math.floor(row / 3)]);
    const root = (row) => Math.sqrt(C0[4 * (row % 3)]);
    const balanced = matrixOf(9, 9, (i, j) => (free.D[9 * i + j] * weight(i) * root(i) * root(j)) / weight(j));
    expectClose(
      balanced,
      matrixOf(9, 9, (i, j) => balanced[j][i]),
      1e-11,
    );
    const { values } = symmetricSpectrum(balanced);
    expect(values[0]).toBeGreaterThan(0);
    expect(values[8]).toBeLessThan(1 + 1e-11);
  });

  test("sums to zero in a clamped part, but not in one with free edges", () => {
    const clamped = onSquare(8, [{ on: ["left", "right", "top", "bottom"], value: [0, 0] }], thirds);
    expect(Math.max(...rowSums(clamped.D).map(Math.abs))).toBeLessThan(1e-12);
    expect(Math.max(...rowSums(free.D).map(Math.abs))).toBeGreaterThan(0.5);
  });

  test("on a periodic mesh converges to the Fourier sums", () => {
    const inside = (x, y) => Number(x < 0.5 && y < 0.25);
    const periodic = [
      { on: "left", periodic: "right" },
      { on: "bottom", periodic: "top" },
    ];
    const pinned = (n) => ({ on: "left", where: `abs(x2 - 0.625 - 0.5/${n}) < 0.4/${n}`, value: [0, 0] });
    const labels = Int32Array.from(range(128 ** 2), (at) => inside((at % 128) / 128, Math.floor(at / 128) / 128));
    const fourier = combined(interactionOf({ shape: [128, 128], period: [1, 1] }, PLANE, labels, 2));
    const errors = [8, 16, 32].map((n) => relativeError([...onSquare(n, [...periodic, pinned(n)], inside).D], fourier));
    expect(errors[1]).toBeLessThan(errors[0] / 2);
    expect(errors[2]).toBeLessThan(Math.min(0.01, errors[1] / 2));
  });
});

test("smoothing spreads a spike over its nine periodic neighbours", () => {
  const spike = new Float64Array(16).fill(9, 0, 1);
  expectClose([...smoothedOverPixels([4, 4], spike, 1)], [1, 1, 0, 1, 1, 1, 0, 1, 0, 0, 0, 0, 1, 1, 0, 1], 1e-14);
});
