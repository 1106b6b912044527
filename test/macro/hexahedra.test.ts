import { afterEach, expect, test } from "vitest";
import { range, sum } from "../../src/base/arrays.ts";
import { Slab } from "../../src/geometry/particles/slab.ts";
import { boxSpecimen } from "../../src/geometry/particles/specimen.ts";
import { Arena, doublesAt } from "../../src/kernels/heap.ts";
import { inner } from "../../src/linalg/dense.ts";
import { Drive } from "../../src/linalg/drive.ts";
import { bringToRest, equilibriumOf } from "../../src/linalg/equilibrium.ts";
import { Stepper } from "../../src/linalg/explicit.ts";
import { AttachedPoints } from "../../src/macro/hexahedra/attached-points.ts";
import { brickMesh } from "../../src/macro/hexahedra/brick-mesh.ts";
import { Bricks } from "../../src/macro/hexahedra/bricks.ts";
import { physicsOf } from "../../src/materials/laws.ts";
import { isotropicSolidLaw } from "../../src/materials/solid/phase-law.ts";
import { PlainModel } from "../../src/micro/solid/plain-model.ts";
import { beam, lShape } from "../../src/studies/concrete/specimens.ts";
import { brickSurface, driveOf } from "../../src/studies/concrete/structure/grips.ts";
import { fullCell } from "../micro/solid/cells.ts";
import { expectClose } from "../support.ts";

const arena = new Arena();
afterEach(() => arena.release());

const [E, nu] = [30_000, 0.2];
const G = E / (2 * (1 + nu));
const meshOf = (specimen, size = 25) => brickMesh(new Slab(specimen, 6, []), size, []);

/** Bricks of 22 × 27 × 24 in a box of 66 × 54 × 48, moved by a field about its centre. */
function displaced(field, prepare = () => undefined) {
  const bricks = new Bricks(arena, meshOf(boxSpecimen([66, 54, 48])), { E, nu });
  const [q, f] = [bricks.position, bricks.forces].map((address) => doublesAt(address, bricks.size));
  for (let node = 0; 6 * node < bricks.size; node++) {
    q.set(field(...[33, 27, 24].map((middle, axis) => bricks.mesh.nodes[3 * node + axis] - middle)), 6 * node);
  }
  bricks.findStrains();
  prepare(bricks);
  bricks.findForces();
  return { bricks, forces: [...f], energy: inner(q, f) / 2 };
}

test("the stand-ins for the paper's beam and L-shape have 80 and 75 hexahedra, and other sizes are divided evenly", () => {
  expect(meshOf(beam(500, 100, 50, 1)).count).toBe(80);
  expect(meshOf(lShape(250, 1)).count).toBe(75);
  expect(meshOf(boxSpecimen([66, 54, 48])).edges).toEqual([22, 27, 24]);
});

test("rigid motion gives hexahedra no force", () => {
  const { forces } = displaced((x, y, z) => [1 + 2 * y - z, 2 - 2 * x + 3 * z, x - 3 * y]);
  expect(Math.max(...forces.map(Math.abs))).toBeLessThan(1e-6);
});

test("a linear field gives every hexahedron its strain, and Hooke's energy", () => {
  const { bricks, energy } = displaced((x, y, z) => [x + 6 * y, 2 * y + 4 * z, 3 * z + 5 * x]);
  expectClose([...bricks.strains], Array(12).fill([1, 2, 3, 4, 5, 6]), 1e-13);
  const lame = (E * nu) / ((1 + nu) * (1 - 2 * nu));
  expectClose(energy, (66 * 54 * 48 * (lame * 36 + 2 * G * 14 + G * 77)) / 2, 1e-13);
});

test("pure bending has the energy E I κ² L / 2, and a twist G J θ² L / 2", () => {
  const { energy } = displaced((x, y, z) => [-x * y, (x * x + nu * (y * y - z * z)) / 2, nu * y * z]);
  // Poisson's contraction is the one mode that is resisted though it has no stress.
  const contraction = (E * nu ** 2 * 66 * 54 * 48 * 27 ** 2) / 24;
  expectClose(energy, (E * 48 * 54 ** 3 * 66) / 24 + contraction, 1e-12);
  const polar = (48 * 54 ** 3 + 54 * 48 ** 3) / 12;
  expectClose(displaced((x, y, z) => [0, -x * z, x * y]).energy, (G * polar * 66) / 2, 1e-12);
});

test("a cracked hexahedron and its neighbours in the crack's plane lose their hourglass stiffness", () => {
  const field = (x, y) => [x * (30 - y), (x * x) / 2, 0];
  const lost = displaced(field).energy - displaced(field, (bricks) => bricks.soften(1, 0.25)).energy;
  expectClose(lost, (3 * 0.75 * E * 24 * 27 ** 3 * 22) / 24, 1e-9);
});

test.each([
  ["on nodes", 0],
  ["between nodes", 10],
])("a slender beam on hinged plates %s has the stiffness of beam theory", (_, shift) => {
  const specimen = beam(2050, 75, 250 + shift, 1);
  const slab = new Slab(specimen, 6, []);
  const bricks = new Bricks(arena, brickMesh(slab, 25, []), { E, nu });
  const gripping = { grips: specimen.grips, travel: 1, plateWidth: 25, path: [] };
  const drive = driveOf(bricks.size, brickSurface(slab, bricks.mesh), gripping);
  const { stiffness } = equilibriumOf(bricks, bricks.scaledInertia(1).masses, drive);
  const [span, arm, inertia] = [2000, 750 - shift, (25 * 75 ** 3) / 12];
  const compliance = (arm ** 2 * (3 * span - 4 * arm)) / (12 * E * inertia) + (0.6 * arm) / (G * 25 * 75);
  expectClose(stiffness, 1 / compliance, 0.01);
  expect(range(bricks.size).filter((unknown) => drive.bound[unknown])).toHaveLength(shift ? 14 : 10);
});

test.each([[[300, 1010]], [[1500, 250, 900]], [[705, 735]], [[610, 620, 1400]], [[500, 500]]])(
  "loads at %j under a spreader are equal, and their mean deflection is that of beam theory",
  (places) => {
    const [span, inertia] = [2000, (25 * 75 ** 3) / 12];
    const specimen = beam(2050, 75, 250, 1);
    const [pinned, roller, load] = specimen.grips;
    const grips = [pinned, roller, ...places.map((x) => ({ ...load, at: [25 + x, 75] }))];
    const slab = new Slab(specimen, 6, []);
    const bricks = new Bricks(arena, brickMesh(slab, 25, []), { E, nu });
    const drive = driveOf(bricks.size, brickSurface(slab, bricks.mesh), { grips, travel: 1, plateWidth: 25, path: [] });
    const { stiffness } = equilibriumOf(bricks, bricks.scaledInertia(1).masses, drive);
    const influence = (x, y) => {
      const [a, b] = [Math.min(x, y), span - Math.max(x, y)];
      return ((a * b) / span) * ((span ** 2 - a ** 2 - b ** 2) / (6 * E * inertia) + 1.2 / (G * 25 * 75));
    };
    const compliance = sum(places.flatMap((x) => places.map((y) => influence(x, y)))) / places.length ** 2;
    expectClose(stiffness, 1 / compliance, 0.01);
    const loads = drive.loadsOf(doublesAt(bricks.forces, bricks.size));
    expectClose(loads, [0, 0, ...places.map(() => stiffness / places.length)], 1e-4);
    const forces = doublesAt(bricks.forces, bricks.size);
    const onRoller = range(bricks.size / 6).filter((node) => bricks.mesh.nodes[3 * node] === 2025);
    expectClose(
      sum(onRoller.map((node) => forces[6 * node + 1])),
      (stiffness * sum(places)) / places.length / span,
      1e-4,
    );
  },
);

test("a wide plate rests on one face only", () => {
  const slab = new Slab(boxSpecimen([200, 25, 25]), 6, []);
  const { positions, plateAt } = brickSurface(slab, brickMesh(slab, 25, []));
  const places = plateAt([25, 0], 110).nodes.map((node) => `${positions[3 * node]} ${positions[3 * node + 1]}`);
  expect([...new Set(places)]).toEqual(["0 0", "25 0", "50 0", "75 0"]);
});

const metal = (strength) => ({ E, nu, plasticity: { kind: "linear", yield: strength, h: 0 } });
const SPACE = { physics: "elasticity", dimension: 3 };
const LAYERS = { ...SPACE, micro: { kind: "pixels", size: [2, 2, 2], data: [0, 0, 0, 0, 1, 1, 1, 1] } };

test.each([
  [
    "a plain metal",
    3,
    () => new PlainModel(isotropicSolidLaw(metal(3), [], { physics: physicsOf(SPACE), finite: false }, []), 1),
  ],
  [
    "a cell of two layers along the bar",
    (2 + 5) / 2,
    () => fullCell({ ...LAYERS, phases: [metal(2), metal(5)] }, 1, {}, arena),
  ],
])("hexahedra take any nonlinear micro model: a bar of %s yields at its limit load", (_, strength, make) => {
  const bricks = new Bricks(arena, meshOf(boxSpecimen([50, 25, 25])), { E, nu });
  const inertia = bricks.scaledInertia(1.1);
  const drive = new Drive(bricks.size);
  for (let node = 0; 6 * node < bricks.size; node++) {
    const x = bricks.mesh.nodes[3 * node];
    if (x === 0 || x === 50) drive.hold(6 * node, x);
  }
  drive.pattern.set(equilibriumOf(bricks, inertia.masses, drive).position);
  bringToRest(bricks);
  const stepper = new Stepper(arena, bricks, inertia, { step: 1, damping: 0.1, drive });
  const points = new AttachedPoints();
  for (let brick = 0; brick < bricks.mesh.count; brick++) points.attach(make());
  stepper.rate = 1e-6;
  for (let step = 1; step <= 1000; step++) {
    stepper.move();
    bricks.findStrains();
    points.advance(bricks.strains, bricks.stresses, step / 1000);
    bricks.findForces();
  }
  expectClose(stepper.reaction() / 50, strength * 25 * 25, 0.002);
});
