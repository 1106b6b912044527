// Window tensors interpolated in the slow variable, against the plain route.
import { expect, test } from "vitest";
import { TOMBSTONE_CELL } from "../reference/fe-hmm-cases.ts";
import { disc, expectClose, expectRefusal, formula, run } from "../support.ts";

const macro = { mesh: { kind: "box", size: [1, 1], cells: [12, 12] }, source: 1, boundary: [{ on: "all", value: 0 }] };
const solve = (keys, sampling) => run("hmm", { resolution: 8, epsilon: 0.0047, macro, ...keys, sampling });
const moduli = ({ structure }) => [...structure.fields.find(({ id }) => id.startsWith("tensor")).values];

test.each([
  ["sin(4*x1*x2)", { micro: formula(`${TOMBSTONE_CELL}+sin(4*x1*x2)`) }],
  ["x1+2*x2", { micro: formula("3+exp(x1+2*x2)+sin(x1+2*x2)*cos(2*pi*y1)") }],
  ["x1 and x2", { micro: formula("3+x2+x1*cos(2*pi*y1)") }],
  ["2+9*x1*x2", { micro: disc(0.3), phases: [{ a: 1 }, { a: "2+9*x1*x2" }] }],
  ["x1*x2>0.2", { micro: formula("2+(x1*x2>0.2)*cos(2*pi*y1)") }],
  ["1+x1*x2", { micro: { kind: "formula", a: "(1+x1*x2)*(2+cos(2*pi*y1))", points: "centre" } }],
])("in %s, it is as near to the plain route as it says", async (name, keys) => {
  const [plain, quick] = [
    await solve(keys, { aligned: true }),
    await solve(keys, { aligned: true, interpolate: true }),
  ];
  const { solved, interpolated, interpolationError } = quick.values.windows;
  expect(quick.notes.join(" ")).toMatch(`interpolated in ${name} from`);
  expect([interpolated, plain.values.windows.interpolated]).toEqual([plain.values.windows.solved, undefined]);
  expect(solved).toBeLessThan(interpolated / 4);
  expect(interpolationError).toBeLessThanOrEqual(1e-4);
  expectClose(moduli(quick), moduli(plain), 2 * interpolationError + 2e-7);
});

test("the error that is reported includes the windows' places in the period", async () => {
  const keys = { micro: formula("1.2+x1*x2+cos(2*pi*y1)"), resolution: 3 };
  const [plain, quick] = [await solve(keys, {}), await solve(keys, { interpolate: true })];
  expect(quick.notes.join(" ")).toMatch("another place in the period");
  expect(quick.values.windows.interpolationError).toBeGreaterThan(1e-3);
  expectClose(quick.values.energy, plain.values.energy, quick.values.windows.interpolationError);
});

test("it serves elasticity, and each region on its own", async () => {
  const keys = {
    physics: "elasticity",
    micro: { kind: "formula", E: "2+x1*x2+cos(2*pi*y1)" },
    materials: [{ in: "far", micro: { kind: "formula", E: "5+sin(x1+x2^2)*cos(2*pi*y2)" }, resolution: 4 }],
    macro: { ...macro, regions: { far: "x1 > 0.5" }, source: [1, 1], boundary: [{ on: "left", value: [0, 0] }] },
    resolution: 4,
  };
  const [plain, quick] = [
    await solve(keys, { aligned: true }),
    await solve(keys, { aligned: true, interpolate: true }),
  ];
  expect(quick.notes.filter((note) => note.includes("interpolated in"))).toHaveLength(2);
  expectClose(quick.values.energy, plain.values.energy, 1e-4);
});

test.each([
  ["a narrow bump", { micro: formula("2+x2*cos(2*pi*y1)+9*exp(-2000*((x1-0.31)^2+(x2-0.64)^2))") }],
  ["a radius that grows by pixels", { micro: disc("0.1+0.3*x1*x2"), phases: [{ a: 1 }, { a: 10 }], resolution: 16 }],
])("for %s it is given up, and the plain route taken", async (_, keys) => {
  const [plain, quick] = [await solve(keys, {}), await solve(keys, { interpolate: true })];
  expect(quick.notes.join(" ")).toMatch("Interpolation was given up, as the tensor is too rough");
  expect(quick.values.energy).toBe(plain.values.energy);
});

test.each([
  [formula("2+x1*cos(2*pi*y1)"), { size: 1.5 }, "δ/ε is not a whole number"],
  [formula("2+x1*cos(2*pi*y1)"), { method: { kind: "dirichlet" } }, "without periodic coupling"],
  [formula("2+x1*cos(2*pi*y1)"), { frozen: false }, "x is not frozen"],
  [formula("2+x1*cos(5*y1)"), {}, "not seen to repeat"],
  [{ kind: "random" }, {}, "random field"],
])("refusal %#", (micro, sampling, reason) =>
  expectRefusal(solve({ micro }, { ...sampling, interpolate: true }), new RegExp(`sampling.interpolate: .*${reason}`)),
);

test.each([
  ["between two wavy lines", "0.99*(x1>0.31+0.001*sin(2*pi*y1))*(x1<0.33+0.001*sin(2*pi*y1))"],
  ["with a smooth profile", "0.99*exp(-1e5*(x1+0.001*sin(2*pi*y1)-0.32)^2)"],
])("a thin layer %s is not missed", async (_, layer) => {
  const bar = { ...macro, mesh: { kind: "box", size: [1], cells: [200] } };
  const keys = { dimension: 1, micro: formula(`2+cos(2*pi*y1)-${layer}`), macro: bar };
  const [plain, quick] = [
    await solve(keys, { aligned: true }),
    await solve(keys, { aligned: true, interpolate: true }),
  ];
  expectClose(quick.values.energy, plain.values.energy, 1e-4);
});
