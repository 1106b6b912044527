import { expect, test } from "vitest";
import { newton, newtonAsync } from "../../src/linalg/newton.ts";

function scalar(f, slope, start) {
  let from = start;
  let correction = 0;
  const problem = {
    x: start,
    residual: () => Math.abs(f(problem.x)),
    solve() {
      from = problem.x;
      correction = -f(from) / slope(from);
      return Math.abs(correction);
    },
    update(fraction) {
      problem.x = from + fraction * correction;
    },
  };
  return problem;
}

const root = (square, start) =>
  scalar(
    (x) => x * x - square,
    (x) => 2 * x,
    start,
  );
const arctan = (start) => scalar(Math.atan, (x) => 1 / (1 + x * x), start);
const logarithm = (start) => scalar(Math.log, (x) => 1 / x, start);
const rule = { maxIterations: 50, residualTolerance: 1e-14 };

test("the residuals for √2 are those of Heron's fractions 3/2, 17/12 and 577/408", () => {
  const problem = root(2, 1);
  const { status, firstResidual, history } = newton(problem, rule);
  expect([status, firstResidual, history.length]).toEqual(["converged", 1, 5]);
  [2, 12, 408].forEach((denominator, k) => expect(history[k].residual).toBeCloseTo(denominator ** -2, 14));
  expect(problem.x).toBeCloseTo(Math.SQRT2, 15);
});

test("any one tolerance ends the run, and a solution needs no iteration", () => {
  const count = (tolerance) => newton(root(2, 1), { maxIterations: 50, ...tolerance }).history.length;
  expect(count({ relativeTolerance: 0.01 })).toBe(2);
  expect(count({ stepTolerance: 0.01 })).toBe(3);
  expect(newton(root(4, 2), rule)).toEqual({ status: "converged", firstResidual: 0, history: [] });
});

test("round-off in the residual does not stall a line search whose step is within the tolerance", () => {
  expect(newton(root(2, 1), { maxIterations: 50, stepTolerance: 1e-15, maxHalvings: 5 }).status).toBe("converged");
});

test("a problem that is not settled goes on, however small its residual", () => {
  let asked = 0;
  const problem = Object.assign(root(4, 2), { settled: () => ++asked > 8 });
  const { status, history } = newton(problem, { ...rule, maxHalvings: 3 });
  expect([status, history.length]).toEqual(["converged", 8]);
});

test("a fixed damping of a half halves the residual of a linear problem", () => {
  const { status, history } = newton(
    scalar(
      (x) => x,
      () => 1,
      8,
    ),
    { maxIterations: 3, damping: 0.5 },
  );
  expect(status).toBe("limit");
  expect(history.map(({ residual }) => residual)).toEqual([4, 2, 1]);
});

test("arctan diverges from beyond 1.3917, and a line search brings it home", () => {
  expect(newton(arctan(1.39), rule).status).toBe("converged");
  expect(newton(arctan(1.4), rule).status).toBe("diverged");
  const { status, history } = newton(arctan(1.4), { ...rule, maxHalvings: 8 });
  expect([status, history[0].fraction, history.at(-1).fraction]).toEqual(["converged", 0.5, 1]);
});

test("a patient line search lets the first growths pass", () => {
  const { status, history } = newton(arctan(1.4), { ...rule, maxHalvings: 8, patience: 2 });
  expect(status).toBe("converged");
  expect(history.slice(0, 3).map(({ fraction }) => fraction)).toEqual([1, 1, 0.5]);
});

test("however patient, it halves a step that multiplies the residual past the limit", () => {
  const overshooting = () => scalar((x) => Math.exp(x) - 100, Math.exp, 0);
  const patient = { maxIterations: 20, stepTolerance: 1e-12, maxHalvings: 8, patience: 2, maxGrowths: 9 };
  expect(newton(overshooting(), patient).status).toBe("diverged");
  const { status, history } = newton(overshooting(), { ...patient, growthLimit: 10 });
  expect([status, history[0].fraction]).toEqual(["converged", 1 / 16]);
});

test("the cycle 0, 1, 0 of x³ − 2x + 2 counts as divergence", () => {
  const cubic = scalar(
    (x) => x ** 3 - 2 * x + 2,
    (x) => 3 * x * x - 2,
    0,
  );
  expect(newton(cubic, rule).status).toBe("diverged");
});

test("a step out of the range is reported, or halved even by a patient line search", () => {
  expect(newton(logarithm(-1), rule)).toMatchObject({ status: "undefined", history: [] });
  expect(newton(logarithm(3), rule).status).toBe("undefined");
  const { status, history } = newton(logarithm(3), { ...rule, maxHalvings: 4, patience: 9 });
  expect([status, history[0].fraction]).toEqual(["converged", 0.5]);
});

test("x² + 1 has a singular tangent at 0, and stalls a line search near it", () => {
  expect(newton(root(-1, 0), rule).status).toBe("singular");
  expect(newton(root(-1, 0.01), { ...rule, maxHalvings: 4 }).status).toBe("stalled");
});

test("a problem that answers later takes the same steps, and can be cancelled", async () => {
  const later = (problem) => ({
    residual: async () => problem.residual(),
    solve: async () => problem.solve(),
    update: (fraction) => Promise.resolve().then(() => problem.update(fraction)),
  });
  const searching = { ...rule, maxHalvings: 8 };
  expect(await newtonAsync(later(arctan(5)), searching)).toEqual(newton(arctan(5), searching));
  const onIteration = () => {
    throw new Error("cancelled");
  };
  await expect(newtonAsync(later(arctan(1)), { ...rule, onIteration })).rejects.toThrow("cancelled");
});
