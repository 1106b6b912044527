import { beforeAll, describe, expect, test } from "vitest";
import { range, sum } from "../../src/base/arrays.ts";
import { trianglesOf } from "../../src/geometry/grains/grain-mesh.ts";
import { signedArea } from "../../src/geometry/polygon.ts";
import { Arena } from "../../src/kernels/heap.ts";
import { AdaptivePath } from "../../src/macro/fracture/adaptive-path.ts";
import { CoupledPart } from "../../src/macro/fracture/coupled-part.ts";
import { Coupling } from "../../src/macro/fracture/coupling.ts";
import { equalise } from "../../src/macro/fracture/equalisation.ts";
import { CELLED, LINEAR, RESOLVED } from "../../src/macro/fracture/kinds.ts";
import { cornersOfTriangle } from "../../src/macro/fracture/layout.ts";
import { Stepper } from "../../src/macro/fracture/stepper.ts";
import { CohesiveLaw } from "../../src/materials/cohesive.ts";
import { DamagingCells } from "../../src/micro/grains/damaging-cells.ts";
import { rimDisplacements } from "../../src/micro/grains/jointed-system.ts";
import { setupOf } from "../../src/studies/hmm/fracture/setup.ts";
import { parseCase } from "../../src/studies/registry.ts";
import { loadTo } from "../micro/solid/cells.ts";
import { conformsAsNonlinearModel } from "../micro/solid/conformance.ts";
import { expectClose, run } from "../support.ts";
import { broken, COHESIVE, fallsOfDissipation, partOf, strip } from "./adaptive-fracture-cases.ts";
import { LAW, nineGrains, ORTHOTROPIC, responseOf } from "./adaptive-fracture-parts.ts";

describe("the cohesive law", () => {
  test.each([
    [0, 0.5],
    [90, 0.5],
    [35, 1],
    [-60, 2],
  ])("an opening at %i° dissipates G_c, with n = %f", (degrees, exponent) => {
    const law = new CohesiveLaw({ ...COHESIVE, exponent });
    const [c, s] = [Math.cos, Math.sin].map((wave) => wave((degrees * Math.PI) / 180));
    const h = law.finalOpening / 5000;
    const tractions = range(5000).map((k) => {
      const { Tn, Tt } = responseOf((k + 0.5) * h * c, (k + 0.5) * h * s, k * h, law);
      return Tn * c + Tt * s;
    });
    expectClose(h * sum(tractions), 0.035, 1e-5);
    expectClose(Math.max(...tractions), 1, 1e-6);
    expectClose(law.dissipated(2 * law.finalOpening), 0.035, 1e-12);
    const givenBack = (2500 * h * (tractions[2499] + tractions[2500])) / 4;
    expectClose(law.dissipated(2500 * h), h * sum(tractions.slice(0, 2500)) - givenBack, 1e-5);
  });

  test("compression does no damage, and a broken interface still resists it", () => {
    expect(responseOf(-1, 0).kappa).toBe(0);
    expectClose(responseOf(-0.001, 0, 1).Tn, -0.1 * 51.428571, 1e-6);
  });

  test("unloading points at the origin, and keeps κ", () => {
    const [loaded, back] = [responseOf(0.036, 0.027), responseOf(0.012, 0.009, 0.045)];
    expectClose([3 * back.Tn, 3 * back.Tt], [loaded.Tn, loaded.Tt], 1e-12);
    expect(back.kappa).toBe(0.045);
  });

  test.each([
    [0.03, 0.035, 0],
    [-0.001, 0.04, 0.01],
    [0.01, -0.01, 0.04],
  ])("the tangent at (%f, %f) after κ = %f matches differences", (normal, tangential, before) => {
    const slopes = (dn, dt) => {
      const [ahead, behind] = [1e-8, -1e-8].map((h) => responseOf(normal + h * dn, tangential + h * dt, before));
      return [(ahead.Tn - behind.Tn) / 2e-8, (ahead.Tt - behind.Tt) / 2e-8];
    };
    const { Knn, Knt, Ktt } = responseOf(normal, tangential, before);
    expectClose([Knn, Knt, Knt, Ktt], [slopes(1, 0), slopes(0, 1)], 1e-7);
  });
});

describe("the cell", () => {
  const cell = nineGrains(2, ORTHOTROPIC);
  const strain = [0.0018, -0.0006, 0.001];

  conformsAsNonlinearModel("a cell of grains", { make: (count) => new DamagingCells(cell, count), strain });

  test("Dᵀf_b/V is the volume mean of the grains' stress", () => {
    const { mesh, grains, linkOf } = cell;
    const { u, stress } = cell.solve(cell.virgin, Float64Array.from(strain), 1e-12);
    const inGrains = grains.recover(mesh, rimDisplacements(mesh, linkOf, u));
    const areas = trianglesOf(mesh).map((nodes) => signedArea(nodes.map((node) => mesh.points[node])));
    const mean = range(3).map((row) => sum(areas.map((area, k) => area * inGrains[3 * k + row])) / 75 ** 2);
    expectClose([...stress], mean, 1e-10);
  });

  test("skipping the steps in which it barely damages changes its stress by under 1 %", () => {
    const [exact, skipping] = [0, 0.02].map((skip) => new DamagingCells(cell, 1, skip));
    const responses = [exact, skipping].map((model) => loadTo(model, [strain], 60));
    expectClose([...responses[1].stress], [...responses[0].stress], 0.01);
    expect(loadTo(new DamagingCells(cell, 1, 0.02), [strain.map((own) => own / 100)], 2).cost.shortcuts).toBe(1);
  });

  test("it is found unstable once its stress falls, and not while its boundaries harden", () => {
    const model = new DamagingCells(nineGrains(2), 1);
    expect(loadTo(model, [[0.002, 0, 0]], 4).unstable).toBe(0);
    const stresses = [];
    let answer = { stable: true };
    for (let state = model.states[0], e = 0.002; answer?.stable && e < 0.01; e += 1e-5) {
      answer = model.cell.solve(state, Float64Array.of(e, 0, 0), 1e-10);
      if (!answer?.stable) break;
      state = model.cell.stateAt(answer.u, answer.kappa);
      stresses.push(answer.stress[0]);
    }
    expect(answer?.stable).toBeFalsy();
    expect(stresses.at(-1)).toBeGreaterThan(0.8);
  });
});

const plate = (fracture) =>
  setupOf(
    parseCase({ version: 1, study: "hmm", ...partOf({ kind: "box", size: [200, 120], cells: [5, 3] }, fracture) }),
    new Arena(),
  );

function resolving({ layout: { mesh, kinds } }, holds, other = CELLED) {
  const centre = (triangle) => range(2).map((axis) => sum(cornersOfTriangle(mesh, triangle).map((at) => at[axis])) / 3);
  return { mesh, kinds: kinds.map((_, triangle) => (holds(...centre(triangle)) ? RESOLVED : other)) };
}

function stepperOn({ specimen }, layout, earlier) {
  const coupling = new Coupling(specimen, layout, earlier?.part.coupling.fine);
  return new Stepper(new CoupledPart(specimen, coupling, () => specimen.cell.virgin), Infinity, () => undefined);
}

describe("the coupling", () => {
  test.each([
    ["inside the part", (x, y) => Math.hypot(x - 95, y - 60) < 45],
    ["at its loaded edge", (x, y) => x + y > 200],
    ["at its support", (x, y) => x - y < 10],
  ])("patch test: one grain that is resolved %s carries a uniform stress", (_, holds) => {
    const setup = plate({ sites: [[100, 60]] });
    const { part } = stepperOn(setup, resolving(setup, holds, LINEAR));
    part.factor = 1;
    const stepper = new Stepper(part, 1, () => undefined);
    expect(stepper.relax()).toBe("converged");
    const { stress } = part.fineFields();
    expect(stress.length).toBeGreaterThan(30);
    expectClose(
      [...stress],
      range(stress.length).map((at) => Number(at % 3 === 0)),
      1e-9,
    );
  });

  test("the grains do not depend on the order of zooming", () => {
    const setup = plate();
    const [left, right] = [(x) => x < 80, (x, y) => x > 60 && y > 40];
    const both = resolving(setup, (x, y) => left(x) || right(x, y));
    const [first, second] = [left, right].map((holds) => {
      const { fine } = stepperOn(setup, both, stepperOn(setup, resolving(setup, holds))).part.coupling;
      return [fine.points, fine.interfaces.map(({ nodes }) => nodes), fine.pieces.map(({ grain }) => grain)];
    });
    first.forEach((list, k) => expectClose(list, second[k], 1e-12));
  });

  test("equalisation gives new grains the damage of a load that has since been taken off", () => {
    const setup = plate();
    const layout = resolving(setup, (x) => x > 80 && x < 160);
    const stepper = stepperOn(setup, layout);
    const { part: loaded } = stepper;
    const history = [0.3, 0.6, 0.1].map((factor) => {
      loaded.factor = factor;
      expect(stepper.relax()).toBe("converged");
      stepper.commit();
      return { factor, u: loaded.u.slice() };
    });
    // The same grains are meshed anew, and learn nothing but the displacements of the coarse nodes.
    const reached = [...loaded.kappa];
    loaded.kappa.fill(0);
    const { part } = stepperOn(setup, layout);
    equalise(loaded, part, [], history, () => undefined);
    expect(Math.max(...reached)).toBeGreaterThan(0.2 * LAW.finalOpening);
    expectClose([...part.kappa], reached, 0.005);
  });
});

test("the children of a refined triangle inherit its cell's damage, and no others do", async () => {
  const { specimen, layout } = setupOf(
    parseCase({ version: 1, study: "hmm", ...strip({ cellGrains: 2 }) }),
    new Arena(),
  );
  const { cell } = specimen;
  const worn = cell.stateAt(
    new Float64Array(cell.system.size),
    cell.virgin.kappa.map(() => LAW.peakOpening / 2),
  );
  let refinement, damaged;
  const observer = {
    tick() {},
    objection() {},
    record() {},
    isFinished: () => refinement !== undefined,
    reached(_, change) {
      if (!change || refinement) return;
      refinement = change;
      damaged = path.part.cells.states.map(({ damage }) => damage >= worn.damage);
    },
  };
  const limits = { meshError: 0.01, smallest: 8, margin: 0, step: 0.005, limit: 0.01, maxSteps: 1, maxCells: 4000 };
  const path = new AdaptivePath(specimen, layout, limits, observer);
  path.part.cells.states.forEach((_, triangle, states) => triangle % 2 && (states[triangle] = worn));
  await path.run();
  path.release();
  expect(damaged.length).toBeGreaterThan(layout.kinds.length);
  expect(damaged).toEqual(Array.from(refinement.parents, (parent) => parent % 2 === 1));
});

test("a mesh that would grow without end stops the run", async () => {
  const { specimen, layout } = setupOf(
    parseCase({ version: 1, study: "hmm", ...strip({ cellGrains: 2 }) }),
    new Arena(),
  );
  const observer = { tick() {}, objection() {}, record() {}, reached() {}, isFinished: () => false };
  const limits = { meshError: 1e-6, smallest: 1e-6, margin: 0, step: 0.005, limit: 1, maxSteps: 9, maxCells: 300 };
  const path = new AdaptivePath(specimen, layout, limits, observer);
  expect((await path.run()).failure).toMatch(/would need over 300 cells/);
  expect(path.part.celled.length).toBeLessThanOrEqual(300);
  path.release();
});

describe("a whole run", () => {
  const ADAPTIVE = { method: "adaptive", threshold: 0.003, cellGrains: 2 };
  let result, adaptive, direct;
  beforeAll(async () => {
    result = await run("hmm", strip({ ...ADAPTIVE, compare: true }));
    [adaptive, direct] = result.values.fracture.runs;
  }, 120_000);

  test("with the threshold at 0 it is the direct run, and just above 0 it finds the same path", async () => {
    const [atZero] = (await broken(strip({ ...ADAPTIVE, threshold: 0 }))).runs;
    expect(atZero.path).toEqual(direct.path);
    const [above] = (await broken(strip({ ...ADAPTIVE, threshold: 1e-12 }))).runs;
    expect([above.unknowns, above.crackLength]).toEqual([772, expect.closeTo(direct.crackLength, 6)]);
    expectClose(above.peak.force, direct.peak.force, 0.01);
    expectClose(above.dissipated, direct.dissipated, 0.02);
  });

  test("with zoom-in off it is plain FE², as is the adaptive run before it zooms in", async () => {
    const keys = { ...ADAPTIVE, limit: 0.1 };
    const [plain] = (await broken(strip({ ...keys, method: "fe2" }))).runs;
    const [unzoomed] = (await broken(strip({ ...keys, threshold: 1 }))).runs;
    expect([plain.outcome, plain.path.resolved.at(-1)]).toEqual(["limit", 0]);
    expect(plain.path.factor.at(-1)).toBeCloseTo(0.1, 12);
    expect(unzoomed.path).toEqual(plain.path);
  });

  test("D never falls between adaptations, and nor does the damage of any boundary", () => {
    expect([adaptive.outcome, adaptive.growths > 0]).toEqual(["failed", true]);
    expect([adaptive, direct].flatMap(fallsOfDissipation)).toEqual([]);
    for (const { frames } of result.fracture.films) {
      const healed = frames
        .slice(1)
        .filter(
          ({ stage, fine }, k) => stage === frames[k].stage && fine.damage.some((d, e) => d < frames[k].fine.damage[e]),
        );
      expect(healed).toEqual([]);
    }
    const shrinks = adaptive.path.crackLength.filter((length, k, all) => length < all[k - 1] - 1e-9);
    expect(shrinks).toEqual([]);
  });

  test("D is the work of damage, the jumps apart, and at least G_c times the broken length", () => {
    expectClose(direct.dissipated, direct.path.damageWork.at(-1), 0.01);
    const jumps = sum(adaptive.adaptations.map(({ dissipationJump }) => dissipationJump));
    expectClose(adaptive.dissipated - jumps, adaptive.path.damageWork.at(-1), 0.03);
    const { stages, frames } = result.fracture.films[1];
    const { coordinates: xy, interfaces } = stages[0].fine;
    const lengths = Array.from(frames.at(-1).fine.damage, (damage, e) => {
      const [a, b] = [2 * interfaces[4 * e], 2 * interfaces[4 * e + 1]];
      return damage === 1 ? Math.hypot(xy[a] - xy[b], xy[a + 1] - xy[b + 1]) : 0;
    });
    expect(sum(lengths)).toBeGreaterThan(50);
    expect(direct.dissipated).toBeGreaterThanOrEqual(0.035 * sum(lengths));
  });

  test("in plain FE², D is the work of damage in the cells", async () => {
    const mesh = { kind: "box", size: [200, 100], cells: [2, 1] };
    const [{ dissipated, path }] = (await broken(partOf(mesh, { method: "fe2", limit: 0.6, skip: 0 }))).runs;
    expectClose(dissipated, path.damageWork.at(-1), 0.01);
  });

  test("every adaptation keeps the area, leaves no hanging node, and leaves no e_h above the threshold", () => {
    const area = signedArea(strip().macro.mesh.outline);
    const perimeterOf = ({ coordinates: xy, triangles }) => {
      const sides = Array.from(triangles, (a, at) => [a, triangles[at % 3 === 2 ? at - 2 : at + 1]]);
      const names = new Set(sides.map(String));
      const unshared = sides.filter(([a, b]) => !names.has(`${b},${a}`));
      return sum(unshared.map(([a, b]) => Math.hypot(xy[2 * a] - xy[2 * b], xy[2 * a + 1] - xy[2 * b + 1])));
    };
    const areasOf = ({ coordinates: xy, triangles }) =>
      range(triangles.length / 3).map((k) =>
        signedArea(range(3).map((a) => [...xy.subarray(2 * triangles[3 * k + a], 2 * triangles[3 * k + a] + 2)])),
      );
    const { stages } = result.fracture.films[0];
    expect(stages.length).toBeGreaterThan(2);
    for (const { coarse, fine } of stages) {
      expectClose(sum(areasOf(coarse).filter((_, k) => coarse.kinds[k] !== RESOLVED)) + sum(areasOf(fine)), area, 1e-6);
      expectClose(perimeterOf(coarse), perimeterOf(stages[0].coarse), 1e-6);
    }
    expect(Math.max(...adaptive.path.indicator)).toBeLessThanOrEqual(ADAPTIVE.threshold);
  });
});
