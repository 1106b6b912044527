import { describe, expect, test } from "vitest";
import { formula, image, run } from "../support.ts";
import { expectEach, onSquare, resonanceTable, windowOf } from "./nonconforming-cases.ts";

describe("the resonance table", () => {
  const small = resonanceTable("1.1", 1.1, 128);
  test("fig4-paper-1.1", async () => expectEach(await small.solved(), small.printed, 0.01));
  test("fig4-computed-1.1", async () => expectEach(await small.solved(), small.computed, 0.005));
  const middle = resonanceTable("3.1", 3.1, 128);
  test("fig4-paper-3.1", async () => expectEach(await middle.solved(), middle.printed, 0.01));
  test("fig4-computed-3.1", async () => expectEach(await middle.solved(), middle.computed, 0.005));
  const large = resonanceTable("31.6", Math.sqrt(1000), 512);
  test("fig4-paper-31.6", async () => expectEach(await large.solved(), large.printed, 0.01));
  test("fig4-computed-31.6", async () => expectEach(await large.solved(), large.computed, 0.005));
});

const B = "(sqrt(2) + sin(2*pi*y1))";
const EXAMPLES = [
  {
    a: [
      [B, 0],
      [0, "sqrt(2) + sin(2*pi*y2)"],
    ],
    homogenized: [1, 0, 1],
    micro: [0.0090212901, 0.002267516, 0.00056767545],
    errors: [
      [0.17794822, 0.0036919377],
      [0.089020148, 0.00093060051],
      [0.044515539, 0.00023314139],
    ],
  },
  {
    a: [
      [B, `${B}/sqrt(8)`],
      [`${B}/sqrt(8)`, "2 + sin(2*pi*y1)"],
    ],
    homogenized: [1, Math.sqrt(1 / 8), (17 - Math.SQRT2) / 8],
    micro: [0.0071763923, 0.0018037979, 0.00045158305],
    errors: [
      [0.17782336, 0.0022453839],
      [0.089003868, 0.00056292305],
      [0.044513482, 0.00014083243],
    ],
  },
];

/** Adds its errors on three meshes, which are solved once. */
function withLevels(example) {
  const {
    a,
    homogenized: [a11, a12, a22],
  } = example;
  const source = `pi^2 * (${a11 + a22} * sin(pi*x1)*sin(pi*x2) - ${2 * a12} * cos(pi*x1)*cos(pi*x2))`;
  const keys = {
    micro: formula(a),
    compare: {
      tensor: [
        [a11, a12],
        [a12, a22],
      ],
    },
    exact: { value: "sin(pi*x1)*sin(pi*x2)", gradient: ["pi*cos(pi*x1)*sin(pi*x2)", "pi*sin(pi*x1)*cos(pi*x2)"] },
  };
  let levels;
  async function solve() {
    const found = [];
    for (const n of [16, 32, 64]) {
      const macro = { source, boundary: [{ on: "all", value: 0 }] };
      found.push(
        (await run("hmm", onSquare(n, macro, { elements: n, aligned: true }, keys))).values.nonconforming.errors,
      );
    }
    return found;
  }

  return { ...example, solved: () => (levels ??= solve()) };
}

async function expectTensor({ a, homogenized: [a11, a12, a22] }) {
  const { tensor } = (await windowOf({ micro: formula(a) }, { elements: 64 })).values;
  [a11, a12, a12, a22].forEach((entry, at) => expect(Math.abs(tensor.flat()[at] - entry)).toBeLessThan(2e-3));
}

async function expectMicro({ solved, micro }) {
  const found = (await solved()).map(({ tensor }) => tensor);
  expectEach(found, micro, 0.005);
}

async function expectErrors({ solved, errors }) {
  const found = (await solved()).map(({ H1, L2 }) => [H1, L2]);
  expectEach(found, errors, 0.02);
}

const [diagonal, full] = EXAMPLES.map(withLevels);
test("ex5.1-tensor", () => expectTensor(diagonal));
test("ex5.1-micro", () => expectMicro(diagonal));
test("ex5.1-errors", () => expectErrors(diagonal));
test("ex5.2-tensor", () => expectTensor(full));
test("ex5.2-micro", () => expectMicro(full));
test("ex5.2-errors", () => expectErrors(full));

test("ex5.4-flux", async () => {
  const macro = {
    regions: { layers: "x1 > 0.5 && x2 < 0.5" },
    boundary: [
      { on: "left", value: 1 },
      { on: "right", value: 0 },
    ],
  };
  const materials = [{ in: "layers", micro: formula("1.1 + sin(2*pi*y1)") }];
  const { values } = await run("hmm", onSquare(32, macro, { elements: 64 }, { micro: formula(1.1), materials }));
  expectEach([values.energy ** 2], [0.89406366], 0.003);
});

describe.each(["cg", "multipliers"])("by %s", (solver) => {
  const tensorOf = async (micro, resolution) => {
    const keys = { micro, phases: [{ a: 1 }, { a: 10 }], resolution, tolerance: 1e-9 };
    return (await windowOf(keys, { nonconforming: { solver } })).values.tensor;
  };

  test("checkerboard", async () => {
    for (const [n, expected] of [
      [2, 1.8181818],
      [4, 2.7329193],
      [8, 3.0242761],
      [16, 3.115902],
    ]) {
      const tensor = await tensorOf(image("01", "10"), n);
      for (const axis of [0, 1]) expect(Math.abs(tensor[axis][axis] - expected)).toBeLessThan(1e-6);
    }
  });

  test("alternating-functions", async () => {
    const tensor = await tensorOf(image("1000", "0000", "0000", "0000"), 4);
    expect(Math.abs(tensor[0][0] - 1.1022727)).toBeLessThan(1e-6);
  });
});
