// What turns the load factor and its conjugate into a force and a displacement, whose product is the work.
import { extent, range, sum } from "../../../base/arrays.ts";
import type { Mesh } from "../../../geometry/mesh.ts";
import { inner } from "../../../linalg/dense.ts";
import type { Loading } from "../../../macro/conditions.ts";
import type { Exertion } from "../../../macro/fracture/coupled-part.ts";

/** Given displacements that are within this share of a rigid motion strain nothing. */
const RIGID = 1e-9;

/** The sizes of the nodal vectors in a list of two numbers per node. */
export function nodalSizes(vector: Float64Array): number[] {
  return range(vector.length / 2).map((node) => Math.hypot(vector[2 * node], vector[2 * node + 1]));
}

/** Half of the loads and of the reaction that they need, so a pull counts once whether a load or a support answers it. */
export function pullOf({ load, fixed }: Loading): number {
  const free = load.map((force, i) => (fixed[i] ? 0 : force));
  const resultant = range(2).map((axis) =>
    free.reduce((total, force, i) => (i % 2 === axis ? total + force : total), 0),
  );
  return (sum(nodalSizes(free)) + Math.hypot(...resultant)) / 2;
}

/** How far the supports move against each other. */
export function strokeOf({ fixed, prescribed }: Loading): number {
  const spans = range(2).map((axis) => {
    const given = prescribed.filter((_, i) => fixed[i] && i % 2 === axis);
    const [least, most] = extent(given);
    return given.length > 0 ? most - least : 0;
  });
  return Math.hypot(...spans);
}

/** Whether the supports of a part that they hold move as one body. */
export function movesRigidly({ coordinates }: Mesh, { fixed, prescribed }: Loading): boolean {
  const held = range(fixed.length).filter((i) => fixed[i]);
  const lessTranslation = (valueOf: (i: number) => number): Float64Array => {
    const means = range(2).map((axis) => {
      const own = held.filter((i) => i % 2 === axis);
      return sum(own.map(valueOf)) / own.length;
    });
    return Float64Array.from(held, (i) => valueOf(i) - means[i % 2]);
  };
  const given = lessTranslation((i) => prescribed[i]);
  const turn = lessTranslation((i) => (i % 2 ? coordinates[i - 1] : -coordinates[i + 1]));
  const angle = inner(given, turn) / inner(turn, turn);
  const greatest = Math.max(...extent(prescribed).map(Math.abs));
  return given.every((own, k) => Math.abs(own - angle * turn[k]) <= RIGID * greatest);
}

export class Gauge {
  driven: "force" | "displacement";
  readonly thickness: number;
  private readonly scales: Record<Gauge["driven"], number>;
  private isSettled: boolean;

  constructor(loading: Loading, thickness: number) {
    const { force, displacement } = (this.scales = { force: pullOf(loading), displacement: strokeOf(loading) });
    this.thickness = thickness;
    this.driven = force > 0 ? "force" : "displacement";
    this.isSettled = force === 0 || displacement === 0;
  }

  /** The force or the displacement at a load factor of 1. */
  get scale(): number {
    return this.scales[this.driven];
  }

  /** Where there are both loads and supports that move, those that do more work in the first equilibrium drive. */
  settle({ travel, reaction }: Exertion): void {
    if (!this.isSettled && reaction > Math.abs(travel)) this.driven = "displacement";
    this.isSettled = true;
  }

  forceOf({ factor, reaction }: Exertion): number {
    return this.thickness * (this.driven === "force" ? factor * this.scale : reaction / this.scale);
  }

  displacementOf({ factor, travel }: Exertion): number {
    return this.driven === "force" ? travel / this.scale : factor * this.scale;
  }
}
