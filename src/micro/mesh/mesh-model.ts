import { identity } from "../../linalg/dense.ts";
import type { Correctors } from "../box/correctors.ts";
import type { Coupling } from "../classical/estimator.ts";
import type { Estimate, Monitor } from "../estimator.ts";
import type { Medium } from "../medium/medium.ts";
import type { LinearMicroModel } from "../model.ts";
import { pinchWarnings } from "./cell-faces.ts";
import { type OpenMesh, sampledField } from "./mesh-response.ts";
import { type MeshedCell, meshedCell, meshedSeconds } from "./meshed-cell.ts";
import { fluctuationOf, type MeshOptions, type MeshSolution, solveMesh } from "./solve-mesh.ts";

/** The micro model that solves one whole period on its fitted or given mesh, with x held at the point. */
export class MeshModel implements LinearMicroModel {
  protected readonly medium: Medium;
  private readonly coupling: Coupling;
  private readonly tolerance: number;
  private kept: { key: string; correctors: Correctors } | undefined;

  constructor(medium: Medium, coupling: Coupling, tolerance: number) {
    this.medium = medium;
    this.coupling = coupling;
    this.tolerance = tolerance;
  }

  keyAt(x: readonly number[]): string {
    return this.medium.dependence.map(({ slow }, axis) => (slow ? x[axis].toPrecision(13) : "")).join();
  }

  forecast(x: readonly number[]): { seconds: number; elements: readonly number[] } {
    const { source } = this.medium.meshable!(x);
    return {
      seconds: meshedSeconds(this.medium, x),
      elements: source.kind === "mesh" ? [source.cells.length] : this.medium.resolution,
    };
  }

  tensorAt(x: readonly number[], monitor?: Monitor): Estimate {
    const { tensor, converged, iterations, warnings } = this.open(x, monitor).solution;
    return { tensor, converged, iterations, warnings };
  }

  correctorsAt(x: readonly number[]): Correctors {
    const key = `${this.keyAt(x)} ${this.medium.u}`;
    if (this.kept?.key !== key) {
      const { problem, coupling, solution } = this.open(x);
      const sampled = identity(problem.kinematics.size).map((strain) =>
        sampledField(problem, fluctuationOf(problem, solution, coupling, strain)),
      );
      this.kept = { key, correctors: { box: sampled[0].box, fields: sampled.map(({ fluctuation }) => fluctuation) } };
    }
    return this.kept.correctors;
  }

  open(x: readonly number[], monitor?: Monitor): OpenMesh {
    const { coupling, tolerance } = this;
    const problem = this.problemAt(x);
    const solution = this.solve(problem, { coupling, tolerance, monitor });
    const { cell } = problem;
    // Pixels that touch at a corner are reported with the medium.
    const pinches = problem.grid ? [] : pinchWarnings(cell, coupling === "periodic");
    const warnings = [...cell.warnings, ...pinches, ...solution.warnings];
    return { problem, coupling, solution: { ...solution, warnings } };
  }

  protected solve(problem: MeshedCell, options: MeshOptions): MeshSolution {
    return solveMesh(problem, options);
  }

  protected problemAt(x: readonly number[]): MeshedCell {
    return meshedCell(this.medium, x);
  }
}
