import { filled } from "../../base/arrays.ts";
import { perAxis } from "../../micro/medium/build.ts";
import type { Box, Medium, SlowField } from "../../micro/medium/medium.ts";
import type { ResonanceCase } from "./schema.ts";

/** Places the boxes of a sweep on one grid, so that all of them and the unit cell share their mesh error. */
export class SweepBoxes {
  readonly slow: SlowField;
  private readonly medium: Medium;
  private readonly spacing: number[];
  /** A node of the grid. On pixels it is the pixel corner nearest to the centre that was asked for. */
  private readonly centre: number[];

  constructor({ center, at, dimension }: ResonanceCase, medium: Medium) {
    const origin = filled(dimension, 0);
    this.medium = medium;
    this.slow = { at: perAxis(at ?? origin, dimension, ["at"]), slope: 0 };
    this.spacing = medium.period.map((length, axis) => length / medium.resolution[axis]);
    this.centre = perAxis(center ?? origin, dimension, ["center"]).map((value, axis) =>
      medium.pixelated ? Math.round(value / this.spacing[axis]) * this.spacing[axis] : value,
    );
  }

  /**
   * The box nearest to R periods that has whole elements either side of the centre. With an odd number of elements per
   * period that would rule out whole periods, so there the box may be off centre by half an element.
   */
  boxOf(R: number): Box {
    const cells = this.medium.resolution.map((count) => {
      const step = count % 2 === 0 ? 2 : 1;
      return step * Math.max(1, Math.round((R * count) / step + 1e-9));
    });
    return {
      cells,
      size: cells.map((count, axis) => count * this.spacing[axis]),
      origin: cells.map((count, axis) => this.centre[axis] - Math.floor(count / 2) * this.spacing[axis]),
    };
  }

  /** The size in periods that `boxOf(R)` really has, along its most finely meshed axis. */
  snapped(R: number): number {
    const { resolution } = this.medium;
    const axis = resolution.indexOf(Math.max(...resolution));
    return this.boxOf(R).cells[axis] / resolution[axis];
  }

  /** The period that starts at the grid's first node from y = 0 on. */
  unitCell(): Box {
    const origin = this.centre.map((value, axis) => {
      const h = this.spacing[axis];
      return value - h * Math.floor(value / h + 1e-9);
    });
    return { origin, size: this.medium.period, cells: this.medium.resolution };
  }
}
