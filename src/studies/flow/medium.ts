// The permeability throughout a part, and Darcy's problem with it on any mesh of that part.
import { range, sum } from "../../base/arrays.ts";
import { InputError } from "../../base/errors.ts";
import { stiffnessRule } from "../../fem/quadrature.ts";
import { type Mesh, typeOfCell } from "../../geometry/mesh.ts";
import { DarcyProblem, type DarcySolution } from "../../macro/darcy/problem.ts";
import { isDefinite, type Symmetric } from "../../micro/pores/description.ts";
import { Materials } from "../hmm/materials.ts";
import type { HmmCase } from "../hmm/schema.ts";
import type { Memo } from "../memo.ts";
import type { Progress, RunContext } from "../study.ts";
import { blockedWarnings } from "./cell.ts";
import { Level, SPARE_SITES } from "./level.ts";
import { descriptionOf, memoFor, sitesIn } from "./materials.ts";
import { settingsOf } from "./settings.ts";

export class PorousPart {
  /** By material, of those that the part has. */
  readonly levels = new Map<number, Level>();
  private readonly document: HmmCase;
  private readonly context: RunContext;
  private readonly memo: Memo;
  private readonly materials: Materials;
  /** By material and place, for meshes that are refined only in part. */
  private readonly known = new Map<string, Symmetric>();

  /** `work` is how many times the points of this mesh it will be asked for. */
  constructor(document: HmmCase, mesh: Mesh, context: RunContext, work = 1) {
    const settings = settingsOf(document);
    this.document = document;
    this.context = context;
    this.memo = memoFor(context.memo, document);
    this.materials = new Materials(document, context.arena);
    const ofCells = this.materials.ofCells(mesh);
    const perCell = stiffnessRule(typeOfCell(mesh, 0)).points.length;
    for (const material of new Set(ofCells)) {
      const description = descriptionOf(document, material);
      const sites = sitesIn(
        mesh,
        (cell) => ofCells[cell] === material,
        description.usesPosition ? settings.training + SPARE_SITES : 1,
      );
      const count = work * perCell * ofCells.filter((own) => own === material).length;
      this.levels.set(material, new Level(description, { sites, count }, settings));
    }
  }

  get seconds(): number {
    return sum([...this.levels.values()].map((level) => level.seconds(this.memo)));
  }

  get onlineSeconds(): number {
    return sum([...this.levels.values()].map((level) => level.onlineSeconds));
  }

  warningsOn({ tensors, continued, problem }: DarcySolution): string[] {
    const { count } = problem.points;
    const blocked = range(count).filter(
      (point) => !isDefinite([tensors[4 * point], tensors[4 * point + 1], tensors[4 * point + 3]]),
    );
    const families = [...this.levels.values()].map(({ family }) => family);
    const everywhere = families.flatMap(({ morph, space }) => (morph ? blockedWarnings(space.topology) : []));
    const somewhere = `At ${blocked.length} of ${count} points of the part the pores are blocked in some direction, and nothing flows that way.`;
    return [
      ...(everywhere.length === 0 && blocked.length > 0 ? [somewhere] : new Set(everywhere)),
      ...(continued ? ["Where blocked pores leave the pressure open, it is continued from round about."] : []),
    ];
  }

  prepare(progress: (progress: Progress) => void): void {
    for (const level of this.levels.values())
      level.prepare(this.context.arena, this.memo, (label, share) => progress({ label, share }));
  }

  problemOn(mesh: Mesh): DarcyProblem {
    return new DarcyProblem(mesh, this.document.macro, this.document.flow?.force ?? [0, 0]);
  }

  private tensorsOf({ space, points }: DarcyProblem, progress: (progress: Progress) => void): Float64Array {
    const { epsilon, flow } = this.document;
    const scale = flow?.viscosity ? epsilon ** 2 / flow.viscosity : 1;
    const tensors = new Float64Array(4 * points.count);
    let point = 0;
    const report = (): void => progress({ label: `Cell ${point + 1} of ${points.count}`, share: point / points.count });
    for (const { direct } of [...this.levels.values()].flatMap(({ levels }) => levels)) direct.onSolve = report;
    for (const material of this.materials.ofPoints(space.mesh, points)) {
      const level = this.levels.get(material);
      // A region that is given by a formula may show on a finer mesh only.
      if (!level)
        throw new InputError("A region is too small for the first mesh. Refine that.", { path: ["macro", "mesh"] });
      const site = [...points.coordinates.subarray(2 * point, 2 * point + 2)];
      const key = `${material} ${level.family.description.usesPosition ? site.map((x) => x.toPrecision(12)) : ""}`;
      if (!this.known.has(key)) {
        report();
        this.known.set(key, level.model.tensorAt(site));
      }
      const [a11, a12, a22] = this.known.get(key)!;
      tensors.set([scale * a11, scale * a12, scale * a12, scale * a22], 4 * point++);
    }
    return tensors;
  }

  solve(problem: DarcyProblem, progress: (progress: Progress) => void): DarcySolution {
    return problem.solve(this.tensorsOf(problem, progress));
  }
}
