// Small lattices for the tests of the kernels, made without the packing.
import { range } from "../../../src/base/arrays.ts";
import { uniformNumbers } from "../../../src/base/random.ts";

/** The material of Rezakhani, Zhou and Cusatis (2017). */
export const CONCRETE = {
  E0: 60_000,
  alpha: 0.25,
  sigmaT: 3.45,
  rSt: 2.6,
  lt: 500,
  nt: 0.4,
  kt: 0,
  sigmaC0: 150,
  Hc0: 0.4,
  Hc1: 0.1,
  kappaC0: 4,
  kappaC1: 1,
  kappaC2: 5,
  kappaC3: 0.1,
  Ed: 1,
  mu0: 0.4,
  muInf: 0,
  sigmaN0: 600,
};

/** Jittered nodes 10 apart. Near ones share one to five contacts, given in either direction, or else one strut. */
export function tangle(shape = [3, 3, 3], struts = false) {
  const random = uniformNumbers(7);
  const nodeCount = shape[0] * shape[1] * shape[2];
  const centres = range(nodeCount).flatMap((node) =>
    [node % shape[0], Math.floor(node / shape[0]) % shape[1], Math.floor(node / shape[0] / shape[1])].map(
      (place) => 10 * place + 3 * (random() - 0.5),
    ),
  );
  const contacts = { nodeCount, first: [], second: [], normal: [], length: [], area: [], arm: [] };
  const places = [];
  for (let a = 0; a < nodeCount; a++) {
    for (let b = 0; b < a; b++) {
      for (let left = struts ? 1 : Math.ceil(5 * random()); left > 0; left--) {
        const [i, j] = random() < 0.5 ? [a, b] : [b, a];
        const branch = range(3).map((axis) => centres[3 * j + axis] - centres[3 * i + axis]);
        const r = Math.hypot(...branch);
        if (r > 16) break;
        const share = 0.3 + 0.4 * random();
        const arm = branch.map((entry) => share * entry + (struts ? 0 : 4 * (random() - 0.5)));
        contacts.first.push(i);
        contacts.second.push(j);
        contacts.normal.push(...branch.map((entry) => entry / r));
        contacts.length.push(r);
        contacts.area.push(5 + 5 * random());
        contacts.arm.push(...arm);
        places.push(...arm.map((entry, axis) => centres[3 * i + axis] + entry - 10));
      }
    }
  }
  const count = Math.ceil(contacts.length.length / 12);
  const tetrahedra = {
    nodes: range(4 * count).map(() => Math.floor(nodeCount * random())),
    gradients: range(12 * count).map(() => 0.1 * (random() - 0.5)),
  };
  return { contacts, centres, places, tetrahedra };
}
