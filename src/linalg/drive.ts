// What holds, moves and loads a body that is stepped explicitly.

/** A motion of some unknowns, in which they move as one. */
export interface Mode {
  unknowns: number[];
  shape: number[];
}

export interface RigidGrip {
  nodes: readonly number[];
  /** Of all nodes, by node and then axis. Each has three displacements, then three rotations. */
  centres: ArrayLike<number>;
  /** The point that it turns about. */
  about: readonly number[];
  /** Its three velocities and three spins for a rate of 1; null leaves one free. */
  move: readonly (number | null)[];
  /** The axes along which the nodes follow it. If these are given, the nodes slide along the others and turn freely. */
  only?: readonly number[];
}

/** Unknowns that move as one, and their weight in a mean. */
export interface WeightedRow {
  unknowns: number[];
  weight: number;
}

/** The unknowns that follow one grip, its free motions, and the shape of any of its six. */
interface Tie {
  unknowns: number[];
  free: Mode[];
  shapeOf(motion: number): number[];
}

/** The velocity of an unknown is the stepper's `rate` times its `pattern`, plus a remainder if it is free. */
export class Drive {
  readonly pattern: Float64Array;
  /** External forces for a `loadFactor` of 1. */
  readonly loads: Float64Array;
  /** 1 for an unknown that is held, or follows a grip. */
  readonly bound: Uint8Array;
  /** The free motions of each grip, or of all grips of a spreader. Those of one entry have the same unknowns. */
  readonly grips: Mode[][] = [];

  constructor(size: number) {
    this.pattern = new Float64Array(size);
    this.loads = new Float64Array(size);
    this.bound = new Uint8Array(size);
  }

  /** Prescribes an unknown's velocity. */
  hold(unknown: number, velocity = 0): this {
    this.bound[unknown] = 1;
    this.pattern[unknown] = velocity;
    return this;
  }

  /** Carries a free unknown along, with neither inertia nor damping; only its motion beyond that has them. */
  drift(unknown: number, velocity: number): this {
    if (!this.bound[unknown]) this.pattern[unknown] = velocity;
    return this;
  }

  /** Ties nodes to a rigid body, whose mass is theirs. */
  grip(grip: RigidGrip): this {
    this.grips.push(this.tie(grip).free);
    return this;
  }

  /**
   * Grips under one spreader. Only the mean of their velocities along `axis` is prescribed: each may gain what another
   * loses, so at rest their forces are equal. They must have no unknown in common.
   */
  spread(grips: readonly RigidGrip[], axis: number): this {
    const ties = grips.map((grip) => this.tie(grip));
    const unknowns = ties.flatMap((tie) => tie.unknowns);
    const joined = (shapeOn: (tie: Tie) => number[] | undefined): Mode => ({
      unknowns,
      shape: ties.flatMap((tie) => shapeOn(tie) ?? tie.unknowns.map(() => 0)),
    });
    const own = ties.flatMap((tie) => tie.free.map(({ shape }) => joined((on) => (on === tie ? shape : undefined))));
    const [first, ...others] = ties;
    const against = first.shapeOf(axis).map((entry) => -entry);
    const rocking = others.map((tie) =>
      joined((on) => (on === first ? against : on === tie ? tie.shapeOf(axis) : undefined)),
    );
    this.grips.push([...own, ...rocking]);
    return this;
  }

  /** Prescribes only the weighted mean of the rows' velocities, so at rest their forces go as their weights. */
  holdMean(rows: readonly WeightedRow[], velocity: number): this {
    const unknowns = rows.flatMap((row) => row.unknowns);
    const [heaviest, ...others] = rows.toSorted((a, b) => b.weight - a.weight);
    const shapeOf = (own: WeightedRow): number[] =>
      rows.flatMap((row) =>
        row.unknowns.map(() => (row === heaviest ? -own.weight / row.weight : Number(row === own))),
      );
    for (const unknown of unknowns) this.hold(unknown, velocity);
    this.grips.push(others.map((row) => ({ unknowns, shape: shapeOf(row) })));
    return this;
  }

  private tie({ nodes, centres, about, move, only }: RigidGrip): Tie {
    const components = only ?? [0, 1, 2, 3, 4, 5];
    const unknowns = nodes.flatMap((node) => components.map((component) => 6 * node + component));
    const shapeOf = (motion: number): number[] =>
      nodes.flatMap((node) =>
        components.map((component) => {
          if (motion < 3 || component >= 3 || component === motion - 3) return Number(component === motion);
          const third = 3 - component - (motion - 3);
          const sign = third === (component + 2) % 3 ? 1 : -1;
          return sign * (centres[3 * node + third] - about[third]);
        }),
      );
    const free: Mode[] = [];
    for (const unknown of unknowns) this.hold(unknown);
    move.forEach((velocity, motion) => {
      const shape = shapeOf(motion);
      if (velocity === null) free.push({ unknowns, shape });
      else unknowns.forEach((unknown, at) => (this.pattern[unknown] += velocity * shape[at]));
    });
    return { unknowns, free, shapeOf };
  }
}

/** A basis of the same motions with xᵀ M y = δ. Motions that repeat others, or move nothing, are dropped. */
export function massOrthonormal(modes: readonly Mode[], masses: ArrayLike<number>): Mode[] {
  const basis: Mode[] = [];
  for (const { unknowns, shape: given } of modes) {
    const product = (x: number[], y: number[]): number =>
      unknowns.reduce((total, unknown, at) => total + masses[unknown] * x[at] * y[at], 0);
    let shape = given;
    for (const other of basis) {
      const overlap = product(shape, other.shape);
      shape = shape.map((entry, at) => entry - overlap * other.shape[at]);
    }
    const square = product(shape, shape);
    if (!(square > 1e-20 * product(given, given))) continue;
    basis.push({ unknowns, shape: shape.map((entry) => entry / Math.sqrt(square)) });
  }
  return basis;
}
