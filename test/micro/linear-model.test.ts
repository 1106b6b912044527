// The conformance suite of the linear micro-model interface. A new model joins by a line in MODELS.
import { beforeAll, describe, expect, test } from "vitest";
import { withArena } from "../../src/kernels/heap.ts";
import { symmetricSpectrum, transpose } from "../../src/linalg/dense.ts";
import { fluctuationAt } from "../../src/micro/box/correctors.ts";
import { microModelOf } from "../../src/studies/hmm/windows.ts";
import { parseCase } from "../../src/studies/registry.ts";
import { studyFor } from "../../src/studies/run.ts";
import { disc, expectClose, formula } from "../support.ts";

const MODELS = {
  periodic: { size: 2, method: { kind: "periodic" } },
  "periodic, fractional": { size: 1.3, method: { kind: "periodic" } },
  dirichlet: { size: 1.5, method: { kind: "dirichlet" } },
  neumann: { size: 1.5, method: { kind: "neumann" }, frozen: false },
  "periodic, degree 2": { size: 1, method: { kind: "periodic" }, element: "Q2" },
  "dirichlet, degree 3": { size: 1.25, method: { kind: "dirichlet" }, frozen: false, element: "Q3" },
  ...Object.fromEntries(
    ["oversampled", "filtered", "regularised", "parabolic", "modified", "dyadic", "wave"].map((kind) => [
      kind,
      { size: 5, method: { kind } },
    ]),
  ),
  "modified, periodic box": { size: 4.5, method: { kind: "modified", box: "periodic", form: "energy" } },
  "wave-kernel, fixed element count": { elements: 60, method: { kind: "wave-kernel", eta: 2, tau: 1 } },
  "wave-kernel": { method: { kind: "wave-kernel", eta: 2, tau: 1 } },
  nonconforming: { size: 1, model: "nonconforming" },
  "nonconforming, dirichlet": { size: 1.5, method: { kind: "dirichlet" }, model: "nonconforming" },
  "reduced basis": {
    size: 1,
    model: "reduced-basis",
    reducedBasis: { training: 20, domain: { from: [0, 0], to: [5, 1] } },
  },
};

const smooth = "3 + sin(2*pi*y1) + cos(2*pi*(y1+y2))";
const macro = { mesh: { kind: "tombstone" } };

describe.each(Object.entries(MODELS))("%s", (_, { element, ...sampling }) => {
  const caseOf = (keys) =>
    parseCase({
      version: 1,
      study: "hmm",
      resolution: 12,
      epsilon: 0.1,
      tolerance: 1e-11,
      sampling,
      macro,
      ...keys,
      micro: { ...keys.micro, element },
    });
  const withModel = (keys, work) => withArena((arena) => work(microModelOf(caseOf(keys), arena).model));
  beforeAll(() => studyFor(caseOf({ micro: formula(1) })));

  test("a constant tensor is returned as it is, with no corrector", () => {
    const a = [
      [2, 0.5],
      [0.5, 1],
    ];
    withModel({ micro: formula(a) }, (model) => {
      expectClose(model.tensorAt([0.3, 0.4]).tensor, a, 1e-12);
      expect(Math.max(...model.correctorsAt([0.3, 0.4]).fields[0].map(Math.abs))).toBeLessThan(1e-12);
    });
  });

  test("the tensor is symmetric and positive, and does not depend on earlier questions", () => {
    const graded = { micro: formula(`${smooth} + x1`) };
    withModel(graded, (model) => {
      const { tensor, converged } = withModel(graded, (fresh) => fresh.tensorAt([0.31, 0.47]));
      model.tensorAt([5, 0.2]);
      expect(model.tensorAt([0.31, 0.47]).tensor).toEqual(tensor);
      expect(tensor).toEqual(transpose(tensor));
      expect(symmetricSpectrum(tensor).values[0]).toBeGreaterThan(1);
      expect(converged).toBe(true);
    });
  });

  test.each([
    ["a formula", { micro: formula(smooth) }],
    ["a graded formula", { micro: formula("3 + x1*sin(2*pi*y2)") }],
    ["a drawing", { micro: disc(0.3), phases: [{ a: 1 }, { a: 8 }] }],
  ])("points with equal keys have equal tensors and correctors, for %s", (_name, keys) => {
    const points = [
      [0.31, 0.47],
      [0.31, 0.67],
      [0.51, 0.47],
      [0.31, 0.47 + 0.1 / 12],
      [0.313, 0.471],
      [0.36, 0.52],
    ];
    const atOwnPoint = (model, point) =>
      fluctuationAt(
        model.correctorsAt(point),
        [1, 2],
        point.map((x) => x / 0.1 + 0.013),
      ).value;
    withModel(keys, (model) => {
      const equal = points.slice(1).filter((point) => model.keyAt(point) === model.keyAt(points[0]));
      expect(equal.length).toBeGreaterThan(0);
      for (const point of equal) {
        expectClose(model.tensorAt(point).tensor, model.tensorAt(points[0]).tensor, 1e-9);
        model.correctorsAt(points[0]);
        expectClose(
          atOwnPoint(model, point),
          withModel(keys, (fresh) => atOwnPoint(fresh, point)),
          1e-3,
        );
      }
    });
  });
});
