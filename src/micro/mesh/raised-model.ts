import type { Correctors } from "../box/correctors.ts";
import type { Coupling } from "../classical/estimator.ts";
import type { Box, Medium, SlowField } from "../medium/medium.ts";
import { MeshModel } from "./mesh-model.ts";
import type { MeshedCell } from "./meshed-cell.ts";
import { raisedCell, raisedSeconds } from "./raised-grid.ts";

/** Where the box of each point lies. */
export interface Windows {
  keyAt(x: readonly number[]): string;
  windowAt(x: readonly number[]): { box: Box; slow: SlowField };
  /** The correctors of a window with the same key, as those of the window at x. */
  movedTo?(x: readonly number[], correctors: Correctors): Correctors;
}

/** The micro model that solves each window on a grid of degree 2 to 4. */
export class RaisedModel extends MeshModel {
  private readonly windows: Windows;

  constructor(medium: Medium, windows: Windows, coupling: Coupling, tolerance: number) {
    super(medium, coupling, tolerance);
    this.windows = windows;
  }

  override keyAt(x: readonly number[]): string {
    return this.windows.keyAt(x);
  }

  override forecast(x: readonly number[]): { seconds: number; elements: readonly number[] } {
    const { cells } = this.windows.windowAt(x).box;
    return { seconds: raisedSeconds(this.medium, cells), elements: cells };
  }

  override correctorsAt(x: readonly number[]): Correctors {
    const correctors = super.correctorsAt(x);
    return this.windows.movedTo?.(x, correctors) ?? correctors;
  }

  protected override problemAt(x: readonly number[]): MeshedCell {
    const { box, slow } = this.windows.windowAt(x);
    raisedSeconds(this.medium, box.cells);
    return raisedCell(this.medium, box, slow);
  }
}
