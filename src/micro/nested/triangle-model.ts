import { product, range } from "../../base/arrays.ts";
import { countOf } from "../../geometry/mesh.ts";
import type { Correctors } from "../box/correctors.ts";
import type { Coupling } from "../classical/estimator.ts";
import type { MeshedCell } from "../mesh/meshed-cell.ts";
import { RaisedModel, type Windows } from "../mesh/raised-model.ts";
import { LevelGrid, levelRule } from "./grid.ts";
import type { NestedMedium } from "./medium.ts";

/** The first level of a formula on a grid that is cut into triangles or tetrahedra. */
export class TriangleModel extends RaisedModel {
  private readonly nested: NestedMedium;
  private readonly places: Windows;
  private shape: { key: string; grid: LevelGrid; cell: MeshedCell["cell"] } | undefined;
  /** Where the window lies whose correctors are kept. */
  private solved: { key: string; origin: readonly number[] } | undefined;

  constructor(medium: NestedMedium, windows: Windows, coupling: Coupling, tolerance: number) {
    // The mesh starts at 0, so its correctors are first put in their place, and only then moved.
    const keyAt = (x: readonly number[]): string => windows.keyAt(x);
    super(medium, { keyAt, windowAt: (x) => windows.windowAt(x) }, coupling, tolerance);
    this.nested = medium;
    this.places = windows;
  }

  override correctorsAt(x: readonly number[]): Correctors {
    const { places } = this;
    const key = places.keyAt(x);
    const { box, fields } = super.correctorsAt(x);
    if (this.solved?.key !== key) this.solved = { key, origin: places.windowAt(x).box.origin };
    const placed = { box: { ...box, origin: this.solved.origin }, fields };
    return places.movedTo?.(x, placed) ?? placed;
  }

  protected override problemAt(x: readonly number[]): MeshedCell {
    const { nested } = this;
    const { box, slow } = this.places.windowAt(x);
    const key = `${box.cells} ${box.size}`;
    if (this.shape?.key !== key) {
      this.forecast(x);
      const grid = new LevelGrid(box.cells, box.size, nested.element);
      const plain = grid.mesh();
      const mesh = { ...plain, regions: new Int32Array(countOf(plain.cells)) };
      this.shape = { key, grid, cell: { mesh, period: box.size, gap: 1e-9 * Math.min(...box.size), warnings: [] } };
    }
    const { grid, cell } = this.shape;
    const laws = nested.tensorsAt(
      grid.places.map((along, axis) => along.map((place) => box.origin[axis] + place)),
      grid.places.map((along, axis) => along.map((place) => slow.at[axis] + slow.slope * (place - box.size[axis] / 2))),
    );
    const { size } = nested.physics;
    const volumes = grid.pieces.flatMap(({ values }) => [...values.dOmega]);
    const whole = product(box.size);
    const points = range(grid.pointCount);
    return {
      cell,
      kinematics: nested.physics,
      rule: levelRule,
      laws,
      lawAt: (_, point) => point,
      phaseOf: [0],
      fractions: [],
      composition: {
        shares: points.map((point) => volumes[point % volumes.length] / whole),
        moduli: nested.entries.map((entry) => points.map((point) => laws[point * size * size + entry])),
      },
    };
  }
}
