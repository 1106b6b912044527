import { afterEach, describe, expect, test } from "vitest";
import { range } from "../../../src/base/arrays.ts";
import { uniformNumbers } from "../../../src/base/random.ts";
import { Arena } from "../../../src/kernels/heap.ts";
import { inner } from "../../../src/linalg/dense.ts";
import { Drive } from "../../../src/linalg/drive.ts";
import { Stepper } from "../../../src/linalg/explicit.ts";
import { elasticLaw, ParticleBody } from "../../../src/micro/particles/body.ts";
import { FacetLaw } from "../../../src/micro/particles/facet-law.ts";
import { scaledInertia, trueInertia } from "../../../src/micro/particles/inertia.ts";
import { Lattice } from "../../../src/micro/particles/lattice.ts";
import { plainFacets } from "../../bench/plain-facets.js";
import { CONCRETE, tangle } from "./lattices.ts";

const arena = new Arena();
afterEach(() => arena.release());

const ELASTIC = { modulus: () => CONCRETE.E0, alpha: CONCRETE.alpha };
const cross = (a, b) => range(3).map((i) => a[(i + 1) % 3] * b[(i + 2) % 3] - a[(i + 2) % 3] * b[(i + 1) % 3]);
const triple = (values, index) => Array.from(values.slice(3 * index, 3 * index + 3));
const largest = (values) => Math.max(...Array.from(values, Math.abs));
const gap = (a, b) => largest(Array.from(a, (entry, at) => entry - b[at]));

function elasticBody(contacts, options) {
  const lattice = new Lattice(arena, contacts, options);
  return new ParticleBody(arena, lattice, elasticLaw(arena, lattice, ELASTIC));
}

const strainsOf = (body) => range(body.lattice.count).flatMap((own) => body.lattice.vectorAt(body.strain, own));

describe.each([
  ["facets", false],
  ["struts", true],
])("a lattice of %s", (_, struts) => {
  const { contacts, centres, tetrahedra } = tangle([3, 3, 3], struts);

  test("rigid motion gives no strain", () => {
    const body = elasticBody(contacts);
    const spin = [0.3, -0.2, 0.5];
    for (let node = 0; node < contacts.nodeCount; node++) {
      body.q.set([...cross(spin, triple(centres, node)).map((entry, axis) => entry + axis + 1), ...spin], 6 * node);
    }
    body.respond();
    expect(largest(strainsOf(body))).toBeLessThan(1e-14);
  });

  test.each([
    ["as a specimen", false, CONCRETE],
    ["as a cell", true, CONCRETE],
    ["weak in shear, with hysteresis", true, { ...CONCRETE, rSt: 0.5, kt: 0.5, Ed: 2, muInf: 0.1, nt: 0.2 }],
  ])("follows the plain loop through cracking, sliding and crushing, %s", (_name, cell, material) => {
    const lattice = new Lattice(arena, contacts, { cell });
    const body = new FacetLaw(arena, lattice, material, tetrahedra).newBody(arena);
    const update = plainFacets(contacts, tetrahedra, material);
    const random = uniformNumbers(3);
    const phases = range(lattice.size).map(() => 2 * Math.PI * random());
    const forces = new Float64Array(lattice.size);
    const used = lattice.macroAt + (cell ? 6 : 0);
    for (let step = 1; step <= 150; step++) {
      const size = 1e-5 * 1.07 ** step;
      for (let at = 0; at < used; at++) {
        body.q[at] = size * (at < lattice.macroAt && at % 6 < 3 ? 1 : 0.1) * Math.sin(phases[at] + step / 6);
      }
      body.respond();
      update(body.q, forces);
      expect(gap(body.f.subarray(0, used), forces)).toBeLessThan(1e-7 * largest(forces.subarray(0, used)));
    }
  });
});

describe("a cell", () => {
  const { contacts, places } = tangle();

  test("projects the macro strain and curvature on each facet, and their forces do the same work", () => {
    const body = elasticBody(contacts, { places });
    const gamma = [
      [1, 6, 5],
      [6, 2, 4],
      [5, 4, 3],
    ];
    const kappa = [0.1, -0.2, 0.3, 0.5, 0.4, -0.1, 0.2, 0.7, -0.6];
    body.q.set([1, 2, 3, 8, 10, 12, ...kappa], body.lattice.macroAt);
    body.respond();
    const expected = range(body.lattice.count).flatMap((own) => {
      const n = triple(contacts.normal, own);
      const bending = range(3).map((m) => n[0] * kappa[m] + n[1] * kappa[3 + m] + n[2] * kappa[6 + m]);
      return cross(bending, triple(places, own)).map((entry, j) => entry + inner(n, gamma[j]));
    });
    expect(gap(strainsOf(body), expected)).toBeLessThan(1e-12);
    const work = inner(body.stress(1).flat(), gamma.flat()) + inner(body.coupleStress(1).flat(), kappa);
    expect(work / body.storedEnergy()).toBeCloseTo(2, 12);
    expect(inner(body.f, body.q) / work).toBeCloseTo(1, 12);
  });

  test("finds a stress-free component as one more unknown", () => {
    const body = elasticBody(contacts, { cell: true });
    const { macroAt, size } = body.lattice;
    const drive = new Drive(size).hold(macroAt, 1);
    for (let unknown = 0; unknown < macroAt; unknown++) drive.hold(unknown);
    const stepper = new Stepper(arena, body, scaledInertia(body.lattice, ELASTIC), { step: 1, damping: 0.3, drive });
    stepper.rate = 1e-4;
    stepper.advance();
    stepper.rate = 0;
    stepper.advance(300);
    expect(largest(body.f.subarray(macroAt + 1))).toBeLessThan(1e-9 * stepper.reaction());
    expect(body.q[macroAt + 1]).toBeLessThan(0);
  });
});

describe("the explicit stepper", () => {
  const { contacts, centres, tetrahedra } = tangle([2, 2, 6]);
  const nodes = { mass: range(24).map((node) => 2e-6 + 1e-7 * node), rotary: range(24).map(() => 1e-8) };
  const [foot, head] = [range(4), [20, 21, 22, 23]];
  const pulled = (size, move) =>
    new Drive(size)
      .grip({ nodes: foot, centres, about: [0, 0, 0], move: [0, 0, 0, 0, 0, 0] })
      .grip({ nodes: head, centres, about: [2, 3, 55], move });

  test("two masses on a spring allow a step of 2/ω, and a longer one is refused", () => {
    const pair = { nodeCount: 2, first: [0], second: [1], normal: [1, 0, 0], length: [10], area: [3], arm: [5, 0, 0] };
    const body = elasticBody(pair);
    const inertia = trueInertia(body.lattice, ELASTIC, { mass: [4, 4], rotary: [1e3, 1e3] });
    const exact = 2 / Math.sqrt((2 * 18_000) / 4);
    expect(inertia.stableStep / exact).toBeGreaterThan(0.98);
    expect(inertia.stableStep / exact).toBeLessThan(1);
    expect(() => new Stepper(arena, body, inertia, { step: 1.01 * exact, path: ["step"] })).toThrow(
      /^step: A time step of 0.02129 is unstable: the fastest vibration allows at most 0.02087/,
    );
  });

  test("the stable step is sharp, and motion that grows without bound is reported", () => {
    const body = elasticBody(contacts);
    const inertia = trueInertia(body.lattice, ELASTIC, nodes);
    const shaken = (factor) => {
      const step = factor * inertia.stableStep;
      const stepper = new Stepper(arena, body, { ...inertia, stableStep: step }, { step });
      body.q.fill(0)[0] = 1e-3;
      body.respond();
      stepper.advance(4000);
      return body.storedEnergy();
    };
    expect(shaken(1)).toBeLessThan(10);
    expect(() => shaken(1.03)).toThrow(/grew without bound.*unstable/);
  });

  test("a free body keeps its linear and angular momentum", () => {
    const body = elasticBody(contacts);
    const inertia = trueInertia(body.lattice, ELASTIC, nodes);
    const stepper = new Stepper(arena, body, inertia);
    stepper.velocity.set(range(6 * 24).map((at) => Math.sin(at * at)));
    const momenta = () =>
      range(24).reduce(
        (sums, node) => {
          const own = range(6).map((at) => inertia.masses[6 * node + at] * stepper.velocity[6 * node + at]);
          const moment = cross(triple(centres, node), own);
          return sums.map((entry, at) => entry + own[at] + (at < 3 ? 0 : moment[at - 3]));
        },
        [0, 0, 0, 0, 0, 0],
      );
    const before = momenta();
    stepper.advance(500);
    expect(gap(momenta(), before)).toBeLessThan(1e-11 * largest(before));
  });

  test("the work of a hinged grip on an elastic body is kinetic or stored", () => {
    const body = elasticBody(contacts);
    const drive = pulled(body.size, [0, 0, 1, null, null, null]);
    const stepper = new Stepper(arena, body, trueInertia(body.lattice, ELASTIC, nodes), { drive });
    for (let step = 1; step <= 60; step++) {
      stepper.rate = 100 * Math.sin((Math.PI * step) / 120) ** 2;
      stepper.advance();
    }
    const { external, internal, kinetic, imbalance } = stepper.energy();
    expect(internal / body.storedEnergy()).toBeCloseTo(1, 10);
    expect(kinetic / external).toBeGreaterThan(0.01);
    expect(imbalance).toBeLessThan(1e-3);
    const [a, b] = head;
    const spin = triple(body.q, 2 * a + 1);
    const apart = triple(centres, b).map((entry, axis) => entry - centres[3 * a + axis]);
    const moved = triple(body.q, 2 * b).map((entry, axis) => entry - body.q[6 * a + axis]);
    expect(largest(spin)).toBeGreaterThan(1e-7);
    expect(gap(moved, cross(spin, apart))).toBeLessThan(1e-15);
  });

  test("a load on a free grip comes to rest with half its work stored, and the support carries it", () => {
    const body = elasticBody(contacts);
    const drive = pulled(body.size, [null, null, null, null, null, null]);
    drive.loads[6 * head[0] + 2] = 50;
    const stepper = new Stepper(arena, body, scaledInertia(body.lattice, ELASTIC), { step: 1, damping: 0.03, drive });
    stepper.loadFactor = 2;
    stepper.advance(4000);
    const { external, damped } = stepper.energy();
    expect(foot.reduce((total, node) => total + body.f[6 * node + 2], 0)).toBeCloseTo(-100, 5);
    expect(external / body.storedEnergy()).toBeCloseTo(2, 1);
    expect((external - damped) / body.storedEnergy()).toBeCloseTo(1, 6);
  });

  test("the energy balance closes while a bar cracks, and its cracks take what is not stored", () => {
    const lattice = new Lattice(arena, contacts);
    const law = new FacetLaw(arena, lattice, { ...CONCRETE, lt: 100 }, tetrahedra);
    const body = law.newBody(arena);
    const drive = pulled(body.size, [0, 0, 1, 0, 0, 0]);
    for (let node = 0; node < 24; node++) drive.drift(6 * node + 2, centres[3 * node + 2] / 50);
    const stepper = new Stepper(arena, body, scaledInertia(lattice, law.elasticity), { step: 1, damping: 0.03, drive });
    stepper.rate = 2e-6;
    let [area, last] = [0, 0];
    for (let step = 0; step < 10_000; step++) {
      stepper.advance();
      area += (stepper.rate * (last + (last = stepper.reaction()))) / 2;
    }
    const { internal, imbalance } = stepper.energy();
    expect(imbalance).toBeLessThan(1e-6);
    expect(area / internal).toBeCloseTo(1, 1);
    expect(body.storedEnergy()).toBeLessThan(0.2 * internal);
    expect(largest(body.openings())).toBeGreaterThan(0.01);
  });
});
