// The finite element cell as the host of damage. Its parts are its quadrature points.
import { range } from "../../base/arrays.ts";
import { elementSizes } from "../../fem/strain-table.ts";
import type { Arena } from "../../kernels/heap.ts";
import { elasticTangent, type LawPoint, lawPoint, LinearLaw, type StrainRows } from "../../materials/solid/law.ts";
import { type CellFactor, type CellIterate, CellSystem } from "../solid/cell-system.ts";
import { FullCell, type Scheme } from "../solid/full-cell.ts";
import type { DamageHost } from "./three-cells.ts";

/** An elastic law times 1 − d of its point. It is asked only at rest, so its stress needs no scaling. */
class WeakenedLaw extends LinearLaw {
  private readonly damage: Float64Array;

  constructor(size: StrainRows, tensor: Float64Array, damage: Float64Array) {
    super(size, tensor);
    this.damage = damage;
  }

  override respond(point: LawPoint): boolean {
    const { tangent, index } = point;
    const block = this.size ** 2;
    super.respond(point);
    for (let at = index * block; at < (index + 1) * block; at++) tangent[at] *= 1 - this.damage[index];
    return false;
  }
}

export class FullHost extends FullCell implements DamageHost {
  readonly phaseOfPart: number[];
  private readonly copy: CellSystem;
  private readonly copyFactor: CellFactor;
  private readonly copyColumns: Float64Array[];
  private readonly atRest: CellIterate;
  private readonly damage: Float64Array;
  private readonly lengths: Float64Array;

  constructor(arena: Arena, system: CellSystem, count: number, scheme: Scheme) {
    super(arena, system, count, scheme);
    const { solid, assembly, unknowns, size } = system;
    const damage = new Float64Array(solid.laws.length);
    const weakened = new Map(
      [...new Set(solid.laws)].map((law) => [
        law,
        new WeakenedLaw(law.size as StrainRows, elasticTangent(law), damage),
      ]),
    );
    const [H, w, none] = [size, unknowns, 0].map((length) => new Float64Array(length));
    this.phaseOfPart = assembly.table.elements.flatMap(({ pointCount }, cell) =>
      range(pointCount).map(() => solid.cell.mesh.regions[cell]),
    );
    this.lengths = elementSizes(assembly.table, solid.kinematics.dimension);
    this.damage = damage;
    this.copy = new CellSystem(arena, { ...solid, laws: solid.laws.map((law) => weakened.get(law)!) });
    this.copyFactor = this.copy.newFactor(arena);
    this.copyColumns = range(size + 1).map(() => new Float64Array(unknowns));
    this.atRest = { H, w, committed: none, trial: none };
  }

  plasticStrains(point: number, out: Float64Array): void {
    const { historyStarts: starts } = this.system;
    const { answered, trial, committed } = this.states[point];
    const history = answered === "own" ? trial : committed;
    for (let q = 0; q < out.length; q++) out[q] = starts[q + 1] > starts[q] ? history[starts[q]] : 0;
  }

  lengthOf(_point: number, part: number): number {
    return this.lengths[part];
  }

  damagedStiffness(damage: Float64Array, out: Float64Array): boolean {
    const { copy } = this;
    this.damage.set(damage);
    copy.assemble(this.atRest);
    copy.factorInto(this.copyFactor);
    copy.condense(this.copyFactor, this.copyColumns, { ...lawPoint(this.size), tangent: out }, 0);
    return out.every(Number.isFinite);
  }

  onCells(ofPoints: ArrayLike<number>): Float32Array {
    return Float32Array.from(
      this.system.assembly.table.elements,
      ({ firstPoint, pointCount }) =>
        range(pointCount).reduce((total, q) => total + ofPoints[firstPoint + q], 0) / pointCount,
    );
  }
}
