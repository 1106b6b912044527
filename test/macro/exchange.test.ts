// Robin boundaries, the heat balance, sources by region and the thickness.
import { describe, expect, test } from "vitest";
import { expectClose, expectRefusal, formula, run } from "../support.ts";

const box = (...cells) => ({ kind: "box", size: cells.map(() => 1), cells });
const solve = (macro, keys = {}) =>
  run("hmm", { dimension: macro.mesh.cells?.length ?? 2, micro: formula(2), resolution: 2, macro, ...keys });
const imbalance = ({ source, flux, held, lost, stored = 0 }) => Math.abs(source + flux + held - lost - stored);
const disc = (size) => ({
  kind: "drawing",
  shapes: [{ type: "circle", name: "rim", center: [0, 0], radius: 1 }],
  size,
});

describe("steady", () => {
  test.each([[[4]], [[4, 3]], [[3, 2, 2]]])("a wall of %j cells has the resistance L/k + 1/α", async (cells) => {
    const boundary = [
      { on: "left", value: 400 },
      { on: "right", transfer: 5, ambient: 293.15 },
    ];
    const { values } = await solve({ mesh: box(...cells), boundary });
    const flow = (400 - 293.15) / (1 / 2 + 1 / 5);
    expectClose([values.min, values.max], [293.15 + flow / 5, 400], 1e-12);
    expectClose([values.balance.held, values.balance.lost], [flow, flow], 1e-11);
    expectClose(values.energy, flow / Math.sqrt(2), 1e-11);
  });

  test("two ambients and an extra flux hold a wall with no fixed value", async () => {
    const boundary = [
      { on: "left", transfer: 1, ambient: 10, flux: 3 },
      { on: "right", transfer: 4, ambient: -2 },
    ];
    const { values } = await solve({ mesh: box(3, 2), boundary });
    const flow = (13 + 2) / (1 + 1 / 2 + 1 / 4);
    expectClose([values.min, values.max], [-2 + flow / 4, 13 - flow], 1e-12);
    expectClose([values.balance.flux, values.balance.lost], [3, 3], 1e-11);
  });

  test("a heated disc is f R/(2α) above the ambient at its rim, and f R²/(4k) more at its centre", async () => {
    const { values } = await solve({
      mesh: disc(0.08),
      source: 8,
      boundary: [{ on: "rim", transfer: 4, ambient: 20 }],
    });
    expectClose([values.min - 20, values.max - 20], [1, 2], 5e-3);
    expect(imbalance(values.balance)).toBeLessThan(1e-10);
  });

  test("α and the ambient may be formulas: the error falls as H²", async () => {
    // u = exp(x1) cos(x2) is harmonic, and its flux through the right side is 2u.
    const exact = "exp(x1)*cos(x2)";
    const boundary = [
      { on: ["left", "bottom", "top"], value: exact },
      { on: "right", transfer: "1+x2", ambient: `${exact}*(1+2/(1+x2))` },
    ];
    const errorOn = async (n) =>
      (await solve({ mesh: box(n, n), boundary }, { exact: { value: exact } })).values.errors.L2;
    expectClose((await errorOn(6)) / (await errorOn(12)), 4, 0.03);
  });

  test("an ambient of 293 K changes neither the rise, nor the energy, nor the errors that are reported", async () => {
    const at = async (ambient) => {
      const macro = { mesh: box(6, 6), source: "1e-9*x1", boundary: [{ on: "all", transfer: 1e-3, ambient }] };
      const compare = { arithmetic: true, split: true };
      const { values } = await solve(macro, { micro: formula("2+cos(2*pi*y1)"), resolution: 8, compare });
      return [values.energy, values.balance.lost, values.comparison.arithmetic.L2, values.comparison.split.macro];
    };
    const [cold, warm] = [await at(0), await at(293.15)];
    expectClose(cold[1], 5e-10, 1e-9);
    cold.forEach((value, i) => expectClose(warm[i], value, i < 2 ? 1e-9 : 1e-2));
  });

  test.each([
    [{ transfer: "x2-0.5" }, "boundary[0].transfer: The transfer coefficient α cannot be negative"],
    [{ transfer: 0, ambient: 3 }, "has no support"],
    [{ ambient: 3 }, "needs a transfer coefficient"],
  ])("%j is refused", (data, message) =>
    expectRefusal(solve({ mesh: box(2, 2), boundary: [{ on: "left", ...data }] }), message),
  );

  test("an elastic part refuses a Robin boundary", () =>
    expectRefusal(
      solve(
        { mesh: box(2, 2), boundary: [{ on: "left", transfer: 1 }] },
        { physics: "elasticity", micro: { kind: "formula", E: 1 } },
      ),
      "no elastic foundation",
    ));
});

describe("in time", () => {
  const lump = (time, data) =>
    solve({ mesh: box(2, 2), boundary: [{ on: "all", ...data }], time: { end: 1, ...time } }, { micro: formula(1e6) });

  test("a good conductor cools as backward Euler's form of Newton's law", async () => {
    const { values } = await lump({ initial: 393, step: 0.1 }, { transfer: 0.5, ambient: 293 });
    expectClose(values.max - 293, 100 / 1.2 ** 10, 1e-5);
    expectClose(values.balance.lost, 100 - 100 / 1.2 ** 10, 1e-5);
  });

  test("α and the ambient may depend on t", async () => {
    // u′ = 4α (ambient − u) has the solution t² here.
    const data = { transfer: "(1+t)/4", ambient: "t^2 + 2*t/(1+t)" };
    const errorAt = async (step) => (await lump({ scheme: "crank-nicolson", step }, data)).values.max - 1;
    const { values } = await lump({ step: 0.002 }, data);
    expectClose(values.max, 1, 2e-3);
    expect(Math.abs(await errorAt(0.1))).toBeLessThan(1e-5);
  });

  test.each(["backward-euler", "crank-nicolson"])("%s keeps the heat balance to rounding", async (scheme) => {
    const boundary = [
      { on: "left", value: "300+t" },
      { on: "top", flux: "t" },
      { on: "right", transfer: "1+t*x2", ambient: "290-5*t" },
    ];
    const time = { scheme, initial: 300, end: 1, step: 0.1 };
    const { balance } = (await solve({ mesh: box(4, 4), source: 3, boundary, time })).values;
    expectClose(balance.source, 3, 1e-12);
    expect(balance.lost).toBeGreaterThan(5);
    expect(imbalance(balance)).toBeLessThan(1e-10);
  });

  test("for a wave it is a spring: tan ω = α/ω gives the frequency of a bar", async () => {
    const time = { scheme: "leapfrog", initial: "cos(pi*x1/4)", end: 4 };
    const macro = { mesh: box(32), boundary: [{ on: "right", transfer: "pi/4" }], time };
    expectClose((await solve(macro, { micro: formula(1), probes: [[0]] })).values.probes[0], -1, 1e-4);
  });
});

describe("sources by region", () => {
  const macro = { mesh: box(4), regions: { far: "x1 > 0.5" }, boundary: [{ on: "left", value: 0 }] };

  test("a region's source takes the place of the part's, and each is taken only where it holds", async () => {
    const { values } = await solve({ ...macro, source: "1+0*sqrt(0.5-x1)", sources: { far: "4+0*sqrt(x1-0.5)" } });
    // u(1) = ∫ x f / k
    expectClose(values.max, (1 / 8 + (4 * 3) / 8) / 2, 1e-12);
  });

  test("an unknown region is named", () =>
    expectRefusal(solve({ ...macro, sources: { fra: 1 } }), 'macro.sources.fra: The part has no region named "fra"'));
});

test("the thickness scales the energy and the balance, but not the solution", async () => {
  const macro = { mesh: box(3, 3), source: 1, boundary: [{ on: "left", transfer: 2 }] };
  const [unit, thick] = [(await solve(macro)).values, (await solve({ ...macro, thickness: 9 })).values];
  expectClose([thick.max, thick.energy, thick.balance.lost], [unit.max, 3 * unit.energy, 9], 1e-12);
  expect((await solve({ ...macro, mesh: box(3), thickness: 9 })).warnings.join()).toMatch("Only a 2D part");
});

test.each(["P2", "Q2", "P3", "Q4"])("%s follows a heated disc's parabola and its curved Robin rim", async (element) => {
  const boundary = [{ on: "rim", transfer: 4, ambient: 20 }];
  const { values } = await solve({ mesh: disc(0.5), element, source: 8, boundary });
  expectClose([values.min - 20, values.max - 20], [1, 2], 5e-3);
  expectClose(values.balance.lost, 8 * Math.PI, 1e-5);
});
