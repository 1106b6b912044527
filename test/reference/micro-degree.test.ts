// Cells of degree 1 to 4. Values are from Laishram et al., problem 1, and from independent computations.
import { describe, expect, test } from "vitest";
import { disc, expectClose, expectRefusal, formula, image, run, tensorOf } from "../support.ts";

const COOK = {
  physics: "elasticity",
  micro: { kind: "formula", E: "8.35*(1.2+0.1*cos(2*pi*y1))/(0.2+0.15*sin(2*pi*y1))", nu: "0.2+0.1*cos(2*pi*y1)" },
};
const withElement = (keys, element) => ({ ...keys, micro: { ...keys.micro, element } });
const entries = (C) => [C[0][0], C[0][1], C[1][1], C[2][2]];

/** The laminate formula. The trapezoidal rule is exact to rounding for these smooth, periodic means. */
function cookLaminate() {
  const layers = Array.from({ length: 400 }, (_, at) => {
    const [cosine, sine] = [Math.cos, Math.sin].map((wave) => wave((2 * Math.PI * at) / 400));
    const [E, nu] = [(8.35 * (1.2 + 0.1 * cosine)) / (0.2 + 0.15 * sine), 0.2 + 0.1 * cosine];
    const [lambda, mu] = [(E * nu) / (1 + nu) / (1 - 2 * nu), E / (2 + 2 * nu)];
    return { axial: lambda + 2 * mu, lambda, mu };
  });
  const mean = (of) => layers.reduce((total, layer) => total + of(layer), 0) / layers.length;
  const A11 = 1 / mean(({ axial }) => 1 / axial);
  const ratio = mean(({ axial, lambda }) => lambda / axial);
  const A22 = mean(({ axial, lambda }) => axial - lambda ** 2 / axial) + A11 * ratio ** 2;
  return [A11, A11 * ratio, A22, 1 / mean(({ mu }) => 1 / mu)];
}

test("cook-tensor", async () => {
  const printed = [56.4099, 14.6599, 83.2061, 20.875];
  const within = (found, tolerance) => printed.forEach((value, at) => expectClose(found[at], value, tolerance));
  within(entries(await tensorOf({ ...withElement(COOK, "Q4"), resolution: 8 })), 2e-6);
  within(entries(await tensorOf({ ...COOK, resolution: 64 })), 2e-3);
});

test.each([
  [1, [0.0184, 0.00462, 0.00116, 0.00029]],
  [2, [0.00027, 1.77e-5]],
  [3, [1.25e-6, 2.01e-8]],
  [4, [8.69e-9, 3.65e-11]],
])("cook-micro-order, q = %i", async (q, errors) => {
  const [exact] = cookLaminate();
  for (const [level, expected] of errors.entries()) {
    const [[found]] = await tensorOf({ ...withElement(COOK, `Q${q}`), resolution: 8 << level, tolerance: 1e-9 });
    expect(Math.abs(found / exact - 1 - expected)).toBeLessThan(0.05 * expected + 1e-11);
  }
});

describe.each([2, 3, 4])("degree %i", (q) => {
  const element = `Q${q}`;

  test.each([1, 2, 3])("has order 2q on smooth layers in %iD", async (dimension) => {
    const errors = [];
    for (const count of [12, 24]) {
      const resolution = [count, 1, 1].slice(0, dimension);
      const [[found]] = await tensorOf({ dimension, micro: formula("2+cos(2*pi*y1)", { element }), resolution });
      errors.push(Math.abs(found - Math.sqrt(3)));
    }
    expect(Math.log2(errors[0] / errors[1])).toBeGreaterThan(2 * q - 0.6);
  });

  test("is exact for two layers, and softer than a lower degree on the same pixels", async () => {
    const phases = [{ a: 1 }, { a: 4 }];
    expectClose(await tensorOf({ phases, micro: { ...image("01", "01"), element } }), [1.6, 0, 0, 2.5], 1e-12);
    for (const coupling of ["periodic", "dirichlet"]) {
      const keys = { coupling, phases: [{ a: 1 }, { void: true }], micro: image("0000", "0110", "0100", "0000") };
      const [lower, own] = await Promise.all([q - 1, q].map((degree) => tensorOf(withElement(keys, `Q${degree}`))));
      expect(own[0][0]).toBeLessThan(lower[0][0]);
    }
  });

  test("samples a window where it lies", async () => {
    // Across layers a periodic window has the harmonic mean over its own width, here from y = −3/4 to 3/4.
    const { values } = await run("hmm", {
      dimension: 1,
      micro: formula("1/(2+cos(2*pi*y1))", { element }),
      resolution: 32,
      epsilon: 0.5,
      sampling: { size: 1.5 },
      macro: {
        mesh: { kind: "box", size: [1], cells: [1] },
        boundary: [
          { on: "left", value: 0 },
          { on: "right", flux: 1 },
        ],
      },
    });
    expectClose(values.max, 2 - 1 / (1.5 * Math.PI), 2e-6);
  });
});

test("curved triangles of degree 3 and 4 close in on a square array of discs", async () => {
  // Keller (1964): exchanging the phases of this array gives k k' = a₁ a₂, which the errors of both solves spoil alike.
  const gapOf = async (element, resolution) => {
    const tensors = await Promise.all(
      [
        [1, 10],
        [10, 1],
      ].map((values) => tensorOf({ micro: { ...disc(0.3), element }, phases: values.map((a) => ({ a })), resolution })),
    );
    return Math.abs((tensors[0][0][0] * tensors[1][0][0]) / 10 - 1);
  };
  for (const q of [3, 4]) {
    const [coarse, fine] = [await gapOf(`P${q}`, 8), await gapOf(`P${q}`, 16)];
    expect(Math.log2(coarse / fine), `${coarse} ${fine}`).toBeGreaterThan(2 * q - 1.5);
  }
  const { values } = await run("cell", {
    micro: { ...disc(0.3), element: "P4" },
    phases: [{ a: 1 }, { a: 2 }],
    resolution: 12,
  });
  expectClose(values.fractions[1], 0.09 * Math.PI, 1e-10);
});

test("the fields of a higher degree are taken between the nodes too", async () => {
  const keys = { micro: formula("2+cos(2*pi*y1)", { element: "Q4" }), resolution: 8 };
  const { micro } = await run("cell", keys, { focus: { strain: [1, 0] } });
  expect(micro.box.cells[0]).toBeGreaterThan(100);
  // Across layers the flux is the same everywhere.
  for (const flux of micro.fields[0].values) expect(Math.abs(flux / Math.sqrt(3) - 1)).toBeLessThan(2e-3);
});

test("a degree that cannot be had is refused or reported", async () => {
  const micro = formula("2+cos(2*pi*y1)", { element: "Q4" });
  await expectRefusal(run("cell", { dimension: 3, micro, resolution: 32 }), /degree 4 are too many.*About 15/);
  const { warnings } = await run("resonance", { micro, resolution: 8, sizes: [1], methods: [{ kind: "dirichlet" }] });
  expect(warnings.join()).toMatch(/degree 1/);
});
