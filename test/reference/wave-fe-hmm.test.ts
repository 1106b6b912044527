import { describe, expect, test } from "vitest";
import { expectClose, formula, run } from "../support.ts";
import {
  expectWithin,
  LONG_TIME_MODEL,
  longRun,
  MODEL,
  NEAR_THE_PEAK,
  onTheRing,
  PULSE,
  solved,
  waveOf,
  windowOf,
} from "./wave-fe-hmm-cases.ts";

test("model-cell", async () => {
  const { tensor, m } = await windowOf({ resolution: 100 });
  expectClose(tensor, 1, 1e-7);
  expectClose(m, 0.00909632625, 1e-7);
});

test("two-phase-cell", async () => {
  const { tensor, m } = await windowOf(twoPhases([0, 1]));
  expectClose(tensor, 1.6, 1e-10);
  expectClose(m, 0.0075, 1e-10);
});

function twoPhases(data: number[], a = [1, 4]) {
  return {
    micro: { kind: "pixels", size: [data.length], data },
    phases: a.map((own) => ({ a: own })),
    resolution: undefined,
  };
}

test("two phases of any share have m = (θ(1 − θ) a⁰ (1/a₁ − 1/a₂))²/12", async () => {
  const { tensor, m } = await windowOf(twoPhases([0, 0, 1, 0, 0], [0.5, 7]));
  const a0 = 1 / (0.8 / 0.5 + 0.2 / 7);
  expectClose(tensor, a0, 1e-10);
  expectClose(m, (0.8 * 0.2 * a0 * (1 / 0.5 - 1 / 7)) ** 2 / 12, 1e-10);
});

test.each([
  ["Q1", 64],
  ["Q3", 8],
])("cell-2d, with %s", async (element, resolution) => {
  const a = "2 + sin(2*pi*y1)*sin(2*pi*y2) + 0.5*cos(2*pi*(y1+y2))";
  const { tensor, m } = await windowOf({
    dimension: 2,
    micro: formula(a, { element }),
    resolution,
    sampling: { aligned: true },
    macro: { mesh: { kind: "box", size: [1, 1], cells: [2, 2] }, element: "Q1", boundary: [] },
  });
  expectClose(tensor, [1.96824584, 0.0317541634, 0.0317541634, 1.96824584], 1e-3);
  expectClose(
    m,
    [1, -1, -1, 1].map((sign) => sign * 0.000205159837),
    1e-2,
  );
});

test("energies", async () => {
  const { beside } = await waveOf(onTheRing({ time: { end: 1e-3 }, compare: { resolved: true, homogenized: true } }));
  expectClose(beside.resolved.energy, 8.86226925, 1e-3);
  expectClose(beside.homogenized.energy, 6.26657069, 1e-3);
});

const ON_NODES = { method: "plain", mass: "lumped", rule: "lobatto" };

test("discrete-energy", async () => {
  const { values } = await run(
    "hmm",
    onTheRing({
      cells: 32,
      epsilon: 0.01,
      micro: formula(MODEL, { element: "Q3", points: "lobatto" }),
      resolution: 100,
      wave: ON_NODES,
      time: { step: 1 / 128 },
      compare: { homogenized: true, tensor: 1 },
    }),
  );
  const { energy, beside, window } = values.wave;
  expect(Math.abs(energy - 6.238)).toBeLessThan(2e-3);
  expect(Math.abs(energy / beside.homogenized.energy - 1)).toBeLessThan(1e-9);
  expectClose(window.tensor[0][0] - 1, 1.878e-11, 0.02);
  expect(values.time.energyDrift).toBeLessThan(1e-11);
});

test("table-5.1", async () => {
  const [solution, { values }] = await solved(
    onTheRing({
      cells: 64,
      degree: 2,
      epsilon: 2 ** -10,
      micro: formula(MODEL, { element: "Q2", points: "lobatto" }),
      resolution: 8,
      sampling: { reuse: false },
      wave: ON_NODES,
      time: { step: 2 ** -8 },
      exact: { value: PULSE },
    }),
  );
  expect(values.windows.solved).toBe(192);
  expectClose(values.wave.window.tensor, 1.0016048, 1e-7);
  expectClose(values.errors.L2 * (Math.PI / 200) ** 0.25, 0.000295757669, 0.02);

  // Simpson's rule weighs a vertex by H/3, half of it from each side, and a midpoint by 2H/3.
  const { coordinates } = solution.run.space.mesh;
  let square = 0;
  solution.u.forEach((u, node) => {
    const x = coordinates[node];
    const weight = Math.round(64 * x) % 2 !== 0 ? 2 / 3 : Math.abs(x) === 1 ? 1 / 6 : 1 / 3;
    square += (weight / 32) * (u - Math.exp(-100 * x * x)) ** 2;
  });
  expectClose(Math.sqrt(square), 0.000136115463, 0.02);
});

describe("over long time", () => {
  test("long-time-model", async () => {
    expectWithin((await waveOf(longRun(NEAR_THE_PEAK))).probes, LONG_TIME_MODEL, 3e-3);
  });

  test("waveguide-section", async () => {
    const a = [
      [MODEL, 0],
      [0, "1 + sin(2*pi*y1)/2"],
    ];
    const { probes, window } = await waveOf(
      onTheRing({
        dimension: 2,
        a,
        resolution: [16, 1],
        epsilon: 1 / 20,
        sampling: { aligned: true },
        macro: { mesh: { kind: "box", origin: [-1, 0], size: [2, 0.25], cells: [64, 1] }, element: "Q3" },
        wave: { order: 4 },
        time: { end: 20 },
        probes: NEAR_THE_PEAK.map((x, at) => [x, at / 24]),
      }),
    );
    const expected = [0.676067055, 0.642931789, 0.532320176, 0.337936929, 0.0984133736, -0.134117834, 0.0639422004];
    expectWithin(probes, expected, 5e-3);
    expectClose(window.tensor, [1, 0, 0, 1], 1e-5);
    expectClose(window.m, [9.0963e-3, 0, 0, 0], 1e-4);
  });
});

test("the correction's greatest entry is 2ε²m/H, and the cost does not grow as ε falls", async () => {
  const { againstEpsilon: rows } = await waveOf(
    onTheRing({ cells: 64, degree: 1, sampling: { aligned: true }, wave: { studies: { epsilon: true } } }),
  );
  expect(rows.map(({ epsilon }) => epsilon)).toEqual([50, 100, 200, 400, 800, 1600].map((count) => 1 / count));
  for (const [level, { epsilon, correction, multiscale, resolved }] of rows.entries()) {
    expectClose(correction, 2 * epsilon ** 2 * 9.0963265e-3 * 32, 1e-5);
    expectClose(multiscale.unknowns * multiscale.steps, rows[0].multiscale.unknowns * rows[0].multiscale.steps, 0.03);
    expectClose(
      resolved.unknowns * resolved.steps,
      4 ** level * rows[0].resolved.unknowns * rows[0].resolved.steps,
      0.01,
    );
  }
});
