// The masses of a lattice, true or made for quasi-static runs, and the stable step that goes with them.
import { type Arena, withArena } from "../../kernels/heap.ts";
import { type Inertia, measuredInertia, unitStepInertia } from "../../linalg/inertia.ts";
import { type Elasticity, elasticLaw, ParticleBody } from "./body.ts";
import { type Lattice, NODE_SIZE } from "./lattice.ts";

function stiffest({ modulus, alpha, stiffening = 1 }: Elasticity): Elasticity {
  return { modulus: (contact) => stiffening * modulus(contact), alpha };
}

function probeOf(arena: Arena, lattice: Lattice, elasticity: Elasticity): ParticleBody {
  return new ParticleBody(arena, lattice, elasticLaw(arena, lattice, stiffest(elasticity)));
}

/** diag K. A contact of a particle with its own image counts as one with another particle. */
function diagonalOf(probe: ParticleBody): Float64Array {
  const { contacts, size, macroAt, cell, curved } = probe.lattice;
  const { first, second, normal, length, area, arm } = contacts;
  const { modulus, alpha } = probe.law.elasticity;
  const diagonal = new Float64Array(size);
  for (let contact = 0; contact < length.length; contact++) {
    const spring = (modulus(contact) * area[contact]) / length[contact];
    for (let end = 0; end < 2; end++) {
      const at = NODE_SIZE * (end ? second : first)[contact];
      for (let axis = 0; axis < 3; axis++) {
        const [next, last] = [3 * contact + ((axis + 1) % 3), 3 * contact + ((axis + 2) % 3)];
        const armNext = arm[next] - end * length[contact] * normal[next];
        const armLast = arm[last] - end * length[contact] * normal[last];
        const lever = armNext * normal[last] - armLast * normal[next];
        diagonal[at + axis] += spring * (alpha + (1 - alpha) * normal[3 * contact + axis] ** 2);
        diagonal[at + 3 + axis] += spring * (alpha * (armNext ** 2 + armLast ** 2) + (1 - alpha) * lever ** 2);
      }
    }
  }
  for (let unknown = macroAt; unknown < macroAt + (curved ? 15 : cell ? 6 : 0); unknown++) {
    probe.q.fill(0)[unknown] = 1;
    probe.respond();
    diagonal[unknown] = probe.f[unknown];
  }
  return diagonal;
}

/** Artificial masses for a quasi-static run, with which a step of 1 is stable. */
export function scaledInertia(lattice: Lattice, elasticity: Elasticity): Inertia {
  return withArena((arena) => {
    const probe = probeOf(arena, lattice, elasticity);
    return unitStepInertia(probe, diagonalOf(probe));
  });
}

/**
 * The true mass and rotary inertia of each node. No mass is scaled, but a rotary inertia is raised where it would
 * otherwise set the step.
 */
export function trueInertia(
  lattice: Lattice,
  elasticity: Elasticity,
  nodes: { mass: ArrayLike<number>; rotary: ArrayLike<number> },
): Inertia {
  return withArena((arena) => {
    const probe = probeOf(arena, lattice, elasticity);
    const diagonal = diagonalOf(probe);
    const masses = new Float64Array(lattice.size);
    const turns = (unknown: number): boolean => unknown % NODE_SIZE >= 3;
    let fastest = 0;
    for (let unknown = 0; unknown < lattice.macroAt; unknown++) {
      masses[unknown] = (turns(unknown) ? nodes.rotary : nodes.mass)[Math.floor(unknown / NODE_SIZE)];
      if (!turns(unknown) && masses[unknown] > 0) fastest = Math.max(fastest, diagonal[unknown] / masses[unknown]);
    }
    for (let unknown = 0; unknown < lattice.macroAt; unknown++) {
      if (turns(unknown)) masses[unknown] = Math.max(masses[unknown], diagonal[unknown] / fastest);
    }
    return measuredInertia(probe, masses);
  });
}
