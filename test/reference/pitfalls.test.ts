// Small inputs that trip other tools. Those about files and links are in test/io and test/case.
import { expect, test } from "vitest";
import { numberNodes } from "../../src/linalg/grid/direct.ts";
import { GridLayout } from "../../src/linalg/grid/layout.ts";
import { diagonal, expectClose, formula, image, imageOf, randomNumbers, run, tensorOf } from "../support.ts";

const solidAndVoid = [{ a: 1 }, { void: true }];
const tenfold = [{ a: 1 }, { a: 10 }];
const unitBox = { kind: "box", size: [1, 1], cells: [4, 4] };

test.each(["periodic", "dirichlet", "neumann"])(
  "pitfall 1: equal phases give exactly 3 I without iterating (%s)",
  async (coupling) => {
    const { values, converged } = await run("cell", {
      micro: image("01", "11"),
      phases: [{ a: 3 }, { a: 3 }],
      coupling,
      resolution: 64,
    });
    expect(values.tensor).toEqual(diagonal(3, 3));
    expect(values.iterations).toBe(0);
    expect(converged).toBe(true);
  },
);

test("pitfall 1: no load gives zero fields on both scales", async () => {
  const material = { micro: image("01", "11"), phases: tenfold };
  const { values, converged } = await run("hmm", {
    ...material,
    macro: { mesh: unitBox, boundary: [{ on: "all", value: 0 }] },
  });
  expect([values.energy, values.min, values.max, converged]).toEqual([0, 0, 0, true]);
  const { micro } = await run("cell", material, { focus: { strain: [0, 0] } });
  expect(micro.fields.every((field) => field.values.every((value) => value === 0))).toBe(true);
});

test.each([8, 64, 202])(
  "pitfall 2 and pitfall 3: a blocked direction is exactly zero, with or without a loose pixel (%i pixels)",
  async (n) => {
    for (const loose of [false, true]) {
      const micro = imageOf(n, n, (i, j) => i >= n / 2 && !(loose && i === Math.floor((3 * n) / 4) && j === n / 2));
      const { values, warnings, converged } = await run("cell", { micro, phases: solidAndVoid });
      expect(values.tensor[0]).toEqual([0, 0]);
      expectClose(values.tensor[1][1], 0.5, 1e-8);
      expect(warnings).toEqual([expect.stringMatching(/nothing connects along x/i)]);
      expect(converged).toBe(true);
    }
  },
);

test("pitfall 2: a slanted blocked direction, and a blocked stiffness, are named too", async () => {
  const slanted = await run("cell", { micro: imageOf(60, 60, (i, j) => (i + j) % 60 < 30), phases: solidAndVoid });
  expect(slanted.warnings[0]).toMatch(/along \(0.71, 0.71\)/);
  const strips = await run("cell", {
    physics: "elasticity",
    plane: "stress",
    micro: image("01"),
    resolution: [40, 40],
    tolerance: 1e-9,
    phases: [{ E: 2 }, { void: true }],
  });
  expectClose(strips.values.tensor, diagonal(0, 1, 0), 1e-8);
  expect(strips.warnings[0]).toMatch(/stretching along x or shear in xy/);
  expectClose([strips.values.constants.E1, strips.values.constants.E2], [0, 1], 1e-8);
});

test.each([
  [{ a: 10 }, 1.54422],
  [{ a: 1e6 }, 1.732048],
  [{ void: true }, 0.57735],
])("pitfall 4: a square of %o is within 0.2 %% on 64 × 64", async (inclusion, expected) => {
  const tensor = await tensorOf({
    micro: image("0000", "0110", "0110", "0000"),
    phases: [{ a: 1 }, inclusion],
    resolution: 64,
  });
  expectClose(tensor, diagonal(expected, expected), 2e-3);
});

test("pitfall 4: a solve can be cancelled between iterations, and one that fails says so", async () => {
  const keys = { micro: image("0000", "0110", "0110", "0000"), resolution: 64 };
  const controller = new AbortController();
  let iterations = 0;
  const onProgress = () => ++iterations === 2 && controller.abort();
  await expect(run("cell", { ...keys, phases: tenfold }, { signal: controller.signal, onProgress })).rejects.toThrow(
    /abort/,
  );
  expect(iterations).toBe(2);

  for (const a of [1e14, 1e20, 1e300]) {
    const { converged, warnings } = await run("cell", { ...keys, phases: [{ a: 1 }, { a }] });
    expect(converged).toBe(false);
    expect(warnings.join()).toMatch(/did not converge|rounding/);
  }
});

test.each([
  [1, 1],
  [2, 1],
  [1e-6, 1e-6],
  [3e5, 1e5],
])("pitfall 5: averages are over the whole cell of %d × %d", async (width, height) => {
  const strip = { type: "rectangle", center: [width / 2, height / 2], size: [width, height / 2], phase: 0 };
  const micro = { kind: "shapes", background: 1, shapes: [strip], period: [width, height] };
  const { values } = await run("cell", { micro, phases: solidAndVoid });
  expectClose(values.tensor, diagonal(0.5, 0), 1e-8);
  expect(values.fractions).toEqual([0.5, 0.5]);
});

test("pitfall 6: a uniform 4 × 4 image between fixed faces conducts exactly 1", async () => {
  const material = { micro: image("0000", "0000", "0000", "0000"), phases: [{ a: 1 }] };
  expect(await tensorOf({ ...material, coupling: "dirichlet" })).toEqual(diagonal(1, 1));
  const boundary = [
    { on: "left", value: 0 },
    { on: "right", value: 1 },
  ];
  expectClose((await run("hmm", { ...material, macro: { mesh: unitBox, boundary } })).values.energy, 1, 1e-14);
});

test("pitfall 7: the corners of a periodic grid are one unknown, and a cyclic shift changes nothing", async () => {
  const { numbers } = numberNodes(new GridLayout([4, 4], 1), "periodic");
  expect([numbers.length, new Set(numbers).size]).toEqual([25, 16]);
  expect([4, 20, 24].map((corner) => numbers[corner])).toEqual([0, 0, 0]);

  const next = randomNumbers(7);
  const original = imageOf(37, 29, () => next() < 0.4);
  const shifted = imageOf(37, 29, (i, j) => original.data[((j + 11) % 29) * 37 + ((i + 5) % 37)]);
  const [before, after] = await Promise.all(
    [original, shifted].map((micro) => tensorOf({ micro, phases: tenfold, tolerance: 1e-11 })),
  );
  expectClose(after, before, 1e-10);
});

test.each([
  ["strain", 1.346154, 0.576923],
  ["stress", 1.098901, 0.32967],
])("pitfall 10: plane %s has its own entries, and is named in the result", async (plane, c11, c12) => {
  const { values } = await run("cell", { physics: "elasticity", plane, micro: { kind: "formula", E: 1, nu: 0.3 } });
  expectClose(
    values.tensor,
    [
      [c11, c12, 0],
      [c12, c11, 0],
      [0, 0, 0.384615],
    ],
    1e-6,
  );
  expect(values.convention).toBe(`Plane ${plane}, Voigt order (11, 22, 12), engineering shear`);
  expect(values.order).toEqual(["11", "22", "12"]);
});

test("pitfall 9: the shear entry is that of engineering shear, and is labelled by tensor index", async () => {
  const { values } = await run("cell", { physics: "elasticity", micro: { kind: "formula", E: 1, nu: 0.3 } });
  expectClose(values.tensor[2][2], 0.384615, 2e-6);
  expect(values.convention).toMatch(/engineering shear/);
  expect(values.order[2]).toBe("12");
});

test("pitfall 11: the whole tensor comes with the constants that follow from it", async () => {
  const { values } = await run("cell", {
    physics: "elasticity",
    micro: image("01"),
    phases: [
      { E: 1, nu: 0.3 },
      { E: 10, nu: 0.3 },
    ],
  });
  const [c11, c22, c12, shear] = [2.447552, 6.493506, 1.048951, 0.699301];
  expectClose(
    values.tensor,
    [
      [c11, c12, 0],
      [c12, c22, 0],
      [0, 0, shear],
    ],
    1e-6,
  );
  const { E1, E2, G12, nu12, nu21 } = values.constants;
  expectClose(
    [E1, E2, G12, nu12, nu21],
    [c11 - c12 ** 2 / c22, c22 - c12 ** 2 / c11, shear, c12 / c22, c12 / c11],
    1e-6,
  );
});

test("pitfall 12: x runs fastest and y points up", async () => {
  expectClose(await tensorOf({ micro: image("0011", "0011"), phases: tenfold }), diagonal(1.818182, 5.5), 1e-6);
  const rising = await tensorOf({ micro: imageOf(200, 200, (i, j) => (i - j + 200) % 200 < 100), phases: tenfold });
  expectClose(rising[0][1], 1.840909, 1e-2);
  expect((await tensorOf({ micro: formula("2 + cos(2*pi*(y1 - y2))") }))[0][1]).toBeGreaterThan(0.1);
});
