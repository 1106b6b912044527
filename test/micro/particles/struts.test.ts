import { afterEach, describe, expect, test } from "vitest";
import { range, sum } from "../../../src/base/arrays.ts";
import { uniformNumbers } from "../../../src/base/random.ts";
import { pointAt } from "../../../src/geometry/particles/mesh.ts";
import { cross } from "../../../src/geometry/space-vectors.ts";
import { Arena } from "../../../src/kernels/heap.ts";
import { Stepper } from "../../../src/linalg/explicit.ts";
import { strutOf } from "../../../src/materials/strut/law.ts";
import { ParticleBody } from "../../../src/micro/particles/body.ts";
import { Lattice } from "../../../src/micro/particles/lattice.ts";
import { StrutLaw } from "../../../src/micro/particles/strut-law.ts";
import { Loading } from "../../../src/studies/concrete/rate/loading.ts";
import { materialOf } from "../../../src/studies/concrete/rate/material.ts";
import { StrutModel } from "../../../src/studies/concrete/rate/model.ts";
import { buildRig } from "../../../src/studies/concrete/rate/rig.ts";
import { prism } from "../../../src/studies/concrete/specimens.ts";
import { parseCase } from "../../../src/studies/registry.ts";
import { plainStruts } from "../../bench/plain-struts.js";
import { expectNear, MATERIAL } from "../../reference/strain-rate-cases.ts";

const arena = new Arena();
afterEach(() => arena.release());

const CASE = parseCase({ version: 1, study: "concrete", experiment: "prism" });
const CONCRETE = materialOf(CASE);
const MORTAR = { modulus: 5e4, tangentModulus: 5e4, viscosity: Infinity };
const RIG = buildRig(CASE, prism(25, 40), []);
const NODES = range(RIG.mesh.nodeCount);
const largest = (values) => Math.max(...Array.from(values, Math.abs));

describe("one strut in the kernel", () => {
  const E = 1e5;

  /** It lies along x. Gives the function that takes it to an effective strain, and returns the effective stress. */
  function single(length, omega, material = MATERIAL) {
    const contacts = { nodeCount: 2, first: [0], second: [1], normal: [1, 0, 0], length: [length], area: [1] };
    const lattice = new Lattice(arena, { ...contacts, arm: [length / 2, 0, 0] });
    const law = new StrutLaw(
      arena,
      lattice,
      { struts: [strutOf(length, E, 500, material)], mortarShare: [1] },
      material,
    );
    const body = new ParticleBody(arena, lattice, law);
    const strainTo = (strain) => {
      body.q.set([length * strain * Math.sin(omega), (length * strain * Math.cos(omega)) / 0.5], 6);
      body.respond();
      return Math.hypot(body.f[6], body.f[7] / 0.5);
    };
    return { law, body, strainTo };
  }

  test.each([
    [Math.PI / 2, 0.04],
    [0, 0.64],
  ])("broken slowly at ω = %d, it absorbs %d N/mm, and its opening is its whole stretch", (omega, energy) => {
    for (const length of [4, 30]) {
      const { law, body, strainTo } = single(length, omega);
      law.setClock(1e6);
      for (const step of range(4000)) strainTo(((step + 1) * 0.6) / length / 4000);
      expectNear(law.dissipated, energy, 2e-3);
      expectNear(law.openings(body)[0], omega === 0 ? 1.2 : 0.6, 1e-5);
    }
  });

  test.each([1e-7, 1e-3, 1, 1e3])("at %d /s its stress obeys Eqs. 7 and 8 with its own opening rate", (rate) => {
    const { law, strainTo } = single(10, Math.PI / 2);
    const increment = 2e-6;
    law.setClock(increment / rate);
    const stresses = range(250).map((step) => strainTo((step + 1) * increment));
    const [before, stress] = stresses.slice(-2);
    const openingRate = (10 * (increment - (stress - before) / E) * rate) / increment;
    // 3.006149 MPa is the static boundary at a strain of 5e-4.
    expectNear(stress, 3.006149 * (1 + 0.05 * Math.asinh(openingRate / 0.01)), 1e-6);
  });

  test("with a Maxwell mortar it follows η ε̇ (1 − exp(−t/τ))", () => {
    const { law, strainTo } = single(10, -Math.PI / 2);
    law.setClock(1, 2e5);
    for (const step of range(6)) expectNear(strainTo(1e-4 * (step + 1)), 20 * (1 - Math.exp(-(step + 1) / 2)), 1e-12);
  });
});

describe("a specimen of struts", () => {
  test("Σ A l is its volume, and its nodes have its mass", () => {
    const { area, length } = RIG.struts;
    expectNear(sum(area.map((own, strut) => own * length[strut])), 25 * 25 * 40, 1e-10);
    expectNear(sum(new StrutModel(arena, RIG, CONCRETE, MORTAR).masses), 2.3e-9 * 25 * 25 * 40, 1e-10);
  });

  test("rigid motion gives no strain", () => {
    const { body } = new StrutModel(arena, RIG, CONCRETE, MORTAR);
    const spin = [0.3, -0.2, 0.5];
    for (const node of NODES)
      body.q.set([...cross(spin, pointAt(RIG.mesh, node)).map((own) => own + 2), ...spin], 6 * node);
    body.respond();
    expect(
      largest(range(body.lattice.count).flatMap((strut) => body.lattice.vectorAt(body.strain, strut))),
    ).toBeLessThan(1e-13);
  });

  test.each([
    ["in an impact", CONCRETE, 1e-7, 1e2],
    ["slowly", CONCRETE, 1, 1e8],
    ["without the rate effect", { ...CONCRETE, c1: 0, alpha: 0.4, beta: 2, mu: 0.3, hardening: 0.1 }, 1, Infinity],
  ])("follows the plain loop through cracking, closing and crushing, %s", (_, material, seconds, viscosity) => {
    const { body, law } = new StrutModel(arena, RIG, material, MORTAR);
    law.setClock(seconds, viscosity);
    const update = plainStruts(RIG.struts, material, { ...MORTAR, viscosity }, seconds);
    const random = uniformNumbers(3);
    const phases = range(6 * NODES.length).map(() => 2 * Math.PI * random());
    const forces = new Float64Array(body.size);
    for (const step of range(110)) {
      body.q.set(phases.map((phase, at) => 2e-5 * 1.07 ** step * (at % 6 < 3 ? 1 : 0.1) * Math.sin(phase + step / 6)));
      body.respond();
      update(body.q, forces);
      expect(largest(body.f.map((force, at) => force - forces[at]))).toBeLessThan(1e-6 * largest(forces));
    }
  });

  test("flying free, it keeps its linear and angular momentum while it cracks", () => {
    const model = new StrutModel(arena, RIG, CONCRETE, MORTAR);
    const inertia = model.trueInertia();
    const stepper = new Stepper(arena, model.body, inertia);
    const random = uniformNumbers(5);
    for (const node of NODES)
      stepper.velocity.set(
        [0, 1, 2].map(() => 10_000 * (random() - 0.4)),
        6 * node,
      );
    const momenta = () => {
      const ofNodes = NODES.map((node) => {
        const own = range(6).map((axis) => inertia.masses[6 * node + axis] * stepper.velocity[6 * node + axis]);
        return [...own.slice(0, 3), ...cross(pointAt(RIG.mesh, node), own).map((turn, axis) => turn + own[3 + axis])];
      });
      return range(6).map((axis) => sum(ofNodes.map((own) => own[axis])));
    };
    const before = momenta();
    model.law.setClock(stepper.step);
    stepper.advance(300);
    expect(largest(model.law.openings(model.body))).toBeGreaterThan(0.01);
    expect(largest(momenta().map((own, axis) => own - before[axis]))).toBeLessThan(1e-11 * largest(before));
  });

  test.each([1, -1])(
    "loaded with the sign %d, its grips differ by its gain of momentum, and the energy adds up",
    (sign) => {
      const machine = { platen: 0, ramp: 0 };
      const plan = {
        sign,
        machine,
        schedule: { speed: 100, jumps: [] },
        travel: sign > 0 ? 0.03 : 0.12,
        eventSeconds: () => 1e-3,
      };
      const loading = new Loading(arena, RIG, CONCRETE, plan);
      const { stepper, model, forces } = loading;
      const momentum = () => sign * sum(NODES.map((node) => model.masses[node] * stepper.velocity[6 * node + 1]));
      let worst = 0;
      while (loading.travel < plan.travel) {
        const [before, unbalanced] = [momentum(), forces.moving - forces.fixed];
        loading.step();
        worst = Math.max(worst, Math.abs((momentum() - before) / stepper.step - unbalanced));
      }
      expect(worst).toBeLessThan(1e-9 * loading.peaks.moving);
      const { external, kinetic, stored, dissipated } = loading.energy();
      expect(dissipated).toBeGreaterThan(external / 2);
      expectNear(kinetic + stored + dissipated, external, 1e-3);
    },
  );
});
