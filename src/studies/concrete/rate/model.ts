// The struts of a rig as a body that can be stepped, and what its grips do to it.
import { range, sum } from "../../../base/arrays.ts";
import { pointAt } from "../../../geometry/particles/mesh.ts";
import type { Arena } from "../../../kernels/heap.ts";
import { Drive } from "../../../linalg/drive.ts";
import type { Inertia } from "../../../linalg/inertia.ts";
import type { MortarResponse } from "../../../materials/strut/mortar.ts";
import { ParticleBody } from "../../../micro/particles/body.ts";
import { trueInertia } from "../../../micro/particles/inertia.ts";
import { Lattice, NODE_SIZE } from "../../../micro/particles/lattice.ts";
import { StrutLaw } from "../../../micro/particles/strut-law.ts";
import { checkedStruts, type LatticeKeys } from "./material.ts";
import type { Jaw, Rig } from "./rig.ts";

/** From kg/m³ to t/mm³, which goes with N, mm and s. */
const DENSITY_UNIT = 1e-12;

/** The speed of a wave along a slender bar of this lattice, were all its nodes to follow a uniform strain. */
export function waveSpeed({ struts, mesh }: Rig, { alpha, Ea, q1, density }: LatticeKeys): number {
  const { area, length, mortarShare } = struts;
  const stiffness = sum(
    area.map((own, at) => (own * length[at]) / ((1 - mortarShare[at]) / Ea + mortarShare[at] * q1)),
  );
  const modulus = ((stiffness / (3 * mesh.volume)) * (2 + 3 * alpha)) / (4 + alpha);
  return Math.sqrt(modulus / (DENSITY_UNIT * density));
}

export class StrutModel {
  readonly rig: Rig;
  readonly law: StrutLaw;
  readonly body: ParticleBody;
  /** By node, in tonnes. */
  readonly masses: Float64Array;
  private readonly held: number[];

  constructor(arena: Arena, rig: Rig, material: LatticeKeys, mortar: MortarResponse) {
    const { length, mortarShare, volumes } = rig.struts;
    const struts = checkedStruts(length, mortarShare, mortar, material);
    const lattice = new Lattice(arena, rig.struts);
    this.rig = rig;
    this.law = new StrutLaw(arena, lattice, { struts, mortarShare }, material, material.creep === "chain");
    this.body = new ParticleBody(arena, lattice, this.law);
    this.masses = volumes.map((volume) => DENSITY_UNIT * material.density * volume);
    this.held = [...new Set(rig.fixed.flatMap(({ nodes }) => nodes))];
  }

  /** The rotary inertia of a node is that of a sphere of its volume. */
  trueInertia(): Inertia {
    const { volumes } = this.rig.struts;
    const rotary = this.masses.map((mass, node) => 0.4 * mass * Math.cbrt((3 * volumes[node]) / (4 * Math.PI)) ** 2);
    return trueInertia(this.body.lattice, this.law.elasticity, { mass: this.masses, rotary });
  }

  /** Holds the fixed grips, and nothing else. */
  supports(): Drive {
    const drive = new Drive(this.body.size);
    for (const jaw of this.rig.fixed) hold(drive, jaw);
    return drive;
  }

  /** Pulls at a speed of 1. A hinged grip is rigid, and turns about z through its middle. */
  pulling(hinged: boolean): Drive {
    const { mesh, moving } = this.rig;
    if (!hinged) return hold(this.supports(), moving);
    const { nodes, move } = moving;
    const about = range(3).map((axis) => sum(nodes.map((node) => pointAt(mesh, node)[axis])) / nodes.length);
    return this.supports().grip({ nodes, centres: mesh.positions, about, move: [move[0], move[1], 0, 0, 0, null] });
  }

  /** The tension that the struts put on the moving grip, in N. */
  movingForce(): number {
    return this.axialForce(this.rig.moving.nodes);
  }

  fixedForce(): number {
    return -this.axialForce(this.held);
  }

  private axialForce(nodes: readonly number[]): number {
    const { f } = this.body;
    const { axis } = this.rig;
    let force = 0;
    for (const node of nodes) force += f[NODE_SIZE * node] * axis[0] + f[NODE_SIZE * node + 1] * axis[1];
    return force;
  }
}

function hold(drive: Drive, { nodes, move }: Jaw): Drive {
  for (const node of nodes) {
    for (const [axis, velocity] of move.entries()) if (velocity !== null) drive.hold(NODE_SIZE * node + axis, velocity);
  }
  return drive;
}
