// One facet of the Lattice Discrete Particle Model, in the kernel that every cell and structure uses.
import { expect, test } from "vitest";
import { withArena } from "../../src/kernels/heap.ts";
import { FacetLaw } from "../../src/micro/particles/facet-law.ts";
import { Lattice } from "../../src/micro/particles/lattice.ts";
import { CONCRETE } from "../micro/particles/lattices.ts";

/** Follows the corners (ε_N, ε_M, ε_V), with ε_M at the angle `turn` about the normal. */
function follow(material, corners, { length = 10, steps = 200, turn = 0 } = {}) {
  return withArena((arena) => {
    const facet = { first: [0], second: [0], normal: [1, 0, 0], length: [length], area: [1], arm: [length / 2, 0, 0] };
    const lattice = new Lattice(arena, { nodeCount: 1, ...facet }, { cell: true });
    const still = { nodes: [0, 0, 0, 0], gradients: new Float64Array(12) };
    const body = new FacetLaw(arena, lattice, material, still).newBody(arena);
    let [work, traction, last] = [0, [0, 0], [0, 0, 0]];
    corners.forEach((corner, leg) => {
      const start = corners[leg - 1] ?? [0, 0, 0];
      for (let step = 1; step <= steps; step++) {
        const [normal, shear, volumetric] = start.map((from, at) => from + ((corner[at] - from) * step) / steps);
        const shears = [2 * shear * Math.sin(turn), 2 * shear * Math.cos(turn)];
        body.q.set([normal, 3 * volumetric - normal, 0, 0, ...shears], lattice.macroAt);
        body.respond();
        const [x, y, z] = lattice.vectorAt(body.traction, 0);
        work += (length * (traction[0] + x) * (normal - last[0])) / 2;
        [traction, last] = [[x, y * Math.cos(turn) + z * Math.sin(turn)], [normal]];
      }
    });
    return { traction, work, opening: body.openings()[0] };
  });
}

function expectTraction(material, corners, expected) {
  follow(material, corners).traction.forEach((entry, at) => {
    expect(Math.abs(entry - expected[at])).toBeLessThanOrEqual(Math.max(1e-5 * Math.abs(expected[at]), 1e-8));
  });
}

const FIGURE_2 = { ...CONCRETE, E0: 30_000, sigmaT: 3, rSt: 1.5, lt: 100, nt: 0.2 };
const PULLED = [4e-4, 0, 0];

test("facet-fracture: tension, shear, mixed mode and unloading", () => {
  expectTraction(FIGURE_2, [[1e-4, 0, 0]], [3, 0]);
  expectTraction(FIGURE_2, [PULLED], [1.540251, 0]);
  expectTraction(FIGURE_2, [[0, 1e-3, 0]], [0, 4.5]);
  expectTraction(FIGURE_2, [[2e-4, 8e-4, 0]], [1.68331, 1.68331]);
  expectTraction(FIGURE_2, [PULLED, [3.8e-4, 0, 0]], [0.9402514, 0]);
});

test("facet-compaction: pore collapse, rehardening, and the weaker hardening under deviatoric strain", () => {
  const material = { ...CONCRETE, sigmaC0: 100, Hc0: 0.6, Ed: 2 };
  expectTraction(material, [[-0.004, 0, -0.004]], [-184, 0]);
  expectTraction(material, [[-0.01, 0, -0.01]], [-429.8176, 0]);
  expectTraction(material, [[-0.012, 0, -0.004]], [-126.5, 0]);
});

test("facet-friction: sliding under pressure", () => {
  const pressed = [-0.001, 0, 0];
  expectTraction(CONCRETE, [pressed, [-0.001, 0.005, 0]], [-60, 31.80902]);
});

test("a facet pulled apart absorbs G_t for each unit of area, whatever its length", () => {
  const Gt = (FIGURE_2.lt * FIGURE_2.sigmaT ** 2) / (2 * FIGURE_2.E0);
  for (const length of [2, 10, 60]) {
    const { work, opening } = follow(FIGURE_2, [[0.1 / length, 0, 0]], { length, steps: 4000 });
    expect(work / Gt).toBeCloseTo(1, 4);
    expect(opening).toBeCloseTo(0.1, 6);
  }
});

test("the traction does not depend on the direction of shear in the facet's frame", () => {
  const corners = [[2e-4, 8e-4, 0], PULLED, [-1e-3, 3e-3, 0]];
  const [plain, turned] = [0, 1.1].map((turn) => follow(FIGURE_2, corners, { turn }).traction);
  plain.forEach((entry, at) => expect(turned[at]).toBeCloseTo(entry, 9));
});

test("after unloading to zero, the stress stays zero up to k_t times the crack strain", () => {
  const crackStrain = 4e-4 - 1.540251 / FIGURE_2.E0;
  const reloaded = (to) => [PULLED, [1e-5, 0, 0], [to, 0, 0]];
  expectTraction({ ...FIGURE_2, kt: 0.5 }, reloaded(0.49 * crackStrain), [0, 0]);
  expectTraction({ ...FIGURE_2, kt: 0.5 }, reloaded(0.5 * crackStrain + 2e-5), [0.6, 0]);
  expectTraction(FIGURE_2, reloaded(3e-5), [0.6, 0]);
});

test("a facet longer than the characteristic length is refused", () => {
  expect(() => follow({ ...CONCRETE, lt: 9 }, [])).toThrow(/^facet\.lt: .* longest distance between particles, 10 mm/);
});
