// Lange, Hütter and Kiefer (2021) print no force, so these are closed forms and independent computations.
import { expect, test } from "vitest";
import { fullCell, settle } from "../micro/solid/cells.ts";
import { disc, expectClose, image, run } from "../support.ts";
import { cantilever, HOMOGENEOUS, METAL, PORE8, tested } from "./fe2-cases.ts";

const row = ({ stress }, k) => stress.map((own) => own[k]);
const visiting = (strains) => strains.map((strain) => ({ strain, steps: 1 }));

function expectEach(actual, expected, tolerance) {
  expect(actual).toHaveLength(expected.length);
  expected.forEach((value, k) => expectClose(actual[k], value, tolerance));
}

test("homogeneous-shear", async () => {
  const values = await tested(HOMOGENEOUS, visiting([0.01, 0.02, 0.05, 0.1].map((shear) => [0, 0, shear])));
  expectEach(row(values, 2), [0.384615385, 0.580619531, 0.600278771, 0.63304417], 1e-8);
});

test("homogeneous-uniaxial-strain", async () => {
  const { stress } = await tested(HOMOGENEOUS, visiting([0.01, 0.02, 0.05, 0.1].map((stretch) => [stretch, 0, 0])));
  expectEach(
    stress.map((own) => own.slice(0, 2)),
    [
      [1.34615385, 0.576923077],
      [2.33944954, 1.33027523],
      [4.86566186, 3.81716907],
      [9.07601573, 7.96199214],
    ],
    1e-8,
  );
});

test("finite-uniaxial-strain", async () => {
  const { stress } = await tested(HOMOGENEOUS, [{ strain: [0.3, 0, 0] }], { finite: true });
  expectEach([stress.at(-1)[0], stress.at(-1)[3]], [17.498643, 21.4214151], 1e-6);
});

test.each([
  ["in plane stress", { plane: "stress" }, 3],
  ["in 3D", { dimension: 3, micro: { kind: "pixels", size: [2, 1, 1], data: [0, 0] } }, 6],
])("ramberg-osgood, %s", async (_, keys, size) => {
  const phases = [{ E: 1630, nu: 0.3, plasticity: { kind: "ramberg-osgood", yield: 10, n: 10, alpha: 0.326 } }];
  const path = [5, 10, 12].map((stress) => ({ stress: Array(size).fill(0).with(0, stress), steps: 1 }));
  const { strain, time } = await tested({ ...HOMOGENEOUS, phases, ...keys }, path, { tolerance: 1e-11 });
  const atEnds = [1, 2, 3].map((end) => strain[time.indexOf(end)][0]);
  expectEach(atEnds, [0.00306943779, 0.00813496933, 0.019745436], 1e-7);
});

test("laminate-shear", async () => {
  const phases = [METAL, { E: 300, nu: 0.25, plasticity: { kind: "linear", yield: 1.5, h: 30 } }];
  const path = visiting([0.01, 0.05, 0.4].map((shear) => [0, 0, shear]));
  const values = await tested({ ...HOMOGENEOUS, micro: image("00", "11"), phases }, path);
  expectEach(row(values, 2), [0.577466046, 0.629605955, 1.07238096], 1e-7);
});

test("pore8-elastic", () => {
  expectClose(
    [...settle(fullCell(PORE8, 1, { shareElastic: false }), [[0, 0, 0]]).tangent],
    [
      [77.0719825, 27.2395423, 0.0],
      [27.2395423, 77.0719825, 0.0],
      [0.0, 0.0, 20.7446477],
    ],
    1e-6,
  );
});

test.each(["monolithic", "staggered"])("pore8-uniaxial, %s", async (scheme) => {
  const { stress } = await tested(PORE8, [{ strain: [0.05, 0, 0] }, { strain: [0, 0, 0] }], { scheme });
  expectClose(
    stress,
    [
      [0.385359913, 0.136197711, 0.0],
      [0.712978561, 0.256176795, 0.0],
      [0.862331891, 0.350578672, 0.0],
      [0.933686173, 0.417250986, 0.0],
      [0.987563528, 0.474861559, 0.0],
      [1.03563161, 0.525861193, 0.0],
      [1.08054595, 0.574287906, 0.0],
      [1.12168231, 0.616723195, 0.0],
      [1.16032372, 0.654686735, 0.0],
      [1.19801519, 0.692370358, 0.0],
      [0.812655272, 0.556172647, 0.0],
      [0.42729536, 0.419974936, 0.0],
      [0.041935447, 0.283777224, 0.0],
      [-0.2961466, 0.160904438, 0.0],
      [-0.542529455, 0.0463189309, 0.0],
      [-0.692647228, -0.0728264348, 0.0],
      [-0.809281571, -0.185030678, 0.0],
      [-0.901787368, -0.28469428, 0.0],
      [-0.968029954, -0.357019821, 0.0],
      [-1.02252209, -0.418128746, 0.0],
    ],
    1e-6,
  );
});

test("pore8-shear", async () => {
  expectClose(
    row(await tested(PORE8, [{ strain: [0, 0, 0.1] }]), 2),
    [
      0.207446477, 0.289334075, 0.297656871, 0.304736989, 0.311352606, 0.317763458, 0.324125284, 0.330468665,
      0.33680415, 0.343135575,
    ],
    1e-6,
  );
});

test("pore8-shear-bbar", async () => {
  expectClose(
    row(await tested(PORE8, [{ strain: [0, 0, 0.1] }], { bBar: true }), 2),
    [
      0.203816658, 0.279760433, 0.291115303, 0.29962353, 0.307356457, 0.314335919, 0.320997543, 0.327443631,
      0.333664826, 0.339697656,
    ],
    1e-6,
  );
});

test("pore8-corner-stress", async () => {
  const { stress } = await tested(PORE8, [{ strain: [0.03, 0, 0] }, { strain: [0.03, 0, 0.06] }], { steps: 5 });
  expectClose(stress.at(-1), [0.523027779, 0.183540759, 0.319727076], 1e-6);
});

test("pore8-corner-tangent", () => {
  const cell = fullCell(PORE8, 1, { scheme: "staggered" });
  let response;
  for (let step = 1; step <= 10; step++) {
    response = settle(cell, [[0.006 * Math.min(step, 5), 0, 0.012 * Math.max(0, step - 5)]]);
    cell.commit();
  }
  expectClose(
    [...response.tangent],
    [
      [37.586608, 13.7208188, -3.19327323],
      [13.7208188, 51.3201862, -1.96373468],
      [-3.19327323, -1.96373468, 1.01372666],
    ],
    1e-5,
  );
});

test("round-pore-converged", async () => {
  const cell = { ...PORE8, micro: { ...disc(0.25), element: "P2" }, resolution: 10 };
  const { values } = await run("cell", { ...cell, test: { path: [{ strain: [0.05, 0, 0] }] } });
  const sheared = await tested(cell, [{ strain: [0, 0, 0.1] }]);
  const { tangent } = settle(fullCell(cell), [[0, 0, 0]]);
  const found = [values.test.stress.at(-1)[0], sheared.stress.at(-1)[2], tangent[0], tangent[1], tangent[8]];
  expectEach(found, [1.00866045, 0.334379456, 76.9909718, 26.6209958, 19.4691354], 0.02);
  expectClose([...tangent], values.tensor, 1e-9);
});

test("cantilever-two-scale", async () => {
  const { values, series, converged } = await run("hmm", cantilever({ compare: [{ scheme: "staggered" }] }));
  const curves = series.filter(({ plot }) => plot === "load");
  expect(converged).toBe(true);
  expect(curves.map(({ name }) => name)).toEqual(["Monolithic", "Staggered"]);
  for (const { y } of curves)
    expectEach(
      y.slice(1),
      [
        0.0447833978, 0.0882810454, 0.117499421, 0.132628964, 0.142811631, 0.150692336, 0.157645686, 0.163973842,
        0.169727145, 0.175069641,
      ],
      1e-5,
    );
  const [monolithic] = values.solid.runs;
  expect(monolithic.error).toBeLessThan(1e-5);
  expect(monolithic.workRatio).toBeLessThanOrEqual(0.75);
  expect(monolithic.shortcuts).toBe(0);
});
