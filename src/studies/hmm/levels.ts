// A two-scale case on other meshes, and with elements of other degrees.
import { brief, counted } from "../../base/text.ts";
import { countOf, type Mesh, typeOfCell } from "../../geometry/mesh.ts";
import { elementOfDegree, macroDegree } from "../../macro/elements.ts";
import { type MeshSpec, refined } from "../../macro/mesh-spec.ts";
import { depthOf, type FinerLevel, scaledResolution } from "../../micro/nested/levels.ts";
import {
  LEVEL_TOLERANCE,
  microDegreeOf,
  microName,
  microSize,
  nearestHalving,
  nearestMicro,
  refinedMaterial,
  refuseLevel,
  scaledCounts,
} from "../converge/micro-levels.ts";
import { factorAt, leadName, leadOf, nearestLead } from "../converge/nested-levels.ts";
import type { Level, Scale } from "../converge/refinable.ts";
import { meshOfCase } from "./macro-run.ts";
import { routeKeys } from "./routes/schema.ts";
import type { HmmCase } from "./schema.ts";

/** The keys that solve a case again, or only show it. */
const EXTRAS = new Set(["compare", "cut", "exact", ...Object.keys(routeKeys)]);

function nearestMacro(spec: MeshSpec, factor: number): number {
  if (spec.kind === "explicit") return nearestHalving(factor, "macro");
  const counts =
    spec.kind === "box"
      ? spec.cells
      : spec.kind === "tombstone"
        ? [spec.cells / 2]
        : spec.kind === "drawing" && spec.mapped;
  return counts ? Math.max(...scaledCounts(counts, factor)) / Math.max(...counts) : factor;
}

/** Counts stay whole at any factor. */
function refinedPart(spec: MeshSpec, factor: number): MeshSpec {
  const finer = refined(spec, factor);
  if (finer.kind === "box") return { ...finer, cells: scaledCounts(finer.cells, 1) };
  if (finer.kind === "tombstone") return { ...finer, cells: Math.round(finer.cells) };
  if (finer.kind !== "drawing") return finer;
  return {
    ...finer,
    layers: scaledCounts([finer.layers!], 1)[0],
    mapped: finer.mapped && scaledCounts(finer.mapped, 1),
  };
}

export class HmmLevels {
  readonly own: Level;
  private readonly document: HmmCase;
  private readonly mesh: Mesh;
  /** For each listed material that has a microstructure, the case as if that filled all of it. */
  private readonly others: (HmmCase | undefined)[];
  /** Per side of a window, if the case counts its elements that way. */
  private readonly windowElements: number | undefined;

  constructor(document: HmmCase) {
    const { macro, micro, materials = [], sampling } = document;
    this.document = document;
    this.mesh = meshOfCase(document);
    this.own = { macro: 1, micro: 1, p: macroDegree(macro), q: microDegreeOf(document) };
    this.others = materials.map(({ plain, micro: own, phases = [], resolution }) =>
      own && !plain ? { ...document, micro: own, phases, resolution } : undefined,
    );
    this.windowElements = micro.kind === "mesh" ? undefined : sampling.elements;
  }

  nearest(level: Level): Level {
    const { document, others } = this;
    if (level.micro !== 1 && [document, ...others].some((spec) => spec?.micro.kind === "random"))
      refuseLevel(
        "A random field is drawn anew on another micro mesh, so only its macro mesh can be refined.",
        "micro",
      );
    const lead = this.leadOf(level);
    const micro = lead ? nearestLead(lead, level.micro) : nearestMicro(document, level, this.windowElements);
    return { ...level, macro: nearestMacro(document.macro.mesh, level.macro), micro };
  }

  /** How many levels of cells the deepest material has. */
  get depth(): number {
    return Math.max(...[this.document, ...this.others].map((spec) => (spec ? depthOf(spec) : 1)));
  }

  private leadOf(level: Level): FinerLevel | undefined {
    return leadOf([this.document, ...this.others.filter((spec) => spec !== undefined)], level);
  }

  caseAt(level: Level): HmmCase {
    const { macro: factor, p, q } = level;
    const { document, own, others } = this;
    const { macro, sampling, materials, tolerance } = document;
    const shape = macro.element ?? (typeOfCell(this.mesh, 0).simplex ? "P1" : "Q1");
    const degree = q === own.q ? undefined : q;
    return {
      ...Object.fromEntries(Object.entries(document).filter(([key]) => !EXTRAS.has(key))),
      ...refinedMaterial(document, level, degree),
      tolerance: Math.min(tolerance, LEVEL_TOLERANCE),
      macro: {
        ...macro,
        ...(macro.nonlinear && { nonlinear: { ...macro.nonlinear, both: false, unresolved: false } }),
        mesh: refinedPart(macro.mesh, factor),
        element: p === own.p ? macro.element : elementOfDegree(shape, p),
      },
      sampling: {
        ...sampling,
        elements: sampling.elements && scaledCounts([sampling.elements], factorAt(level, 1))[0],
      },
      materials: materials?.map((entry, k) => ({
        ...entry,
        ...(others[k] && refinedMaterial(others[k], level, degree)),
      })),
    } as HmmCase;
  }

  macroCells({ macro }: Level): number {
    return countOf(this.mesh.cells) * macro ** this.mesh.dimension;
  }

  microSize(level: Level): number {
    const { document, windowElements } = this;
    const { micro } = level;
    const lead = this.leadOf(level);
    if (lead) return 1 / scaledResolution(lead, micro);
    return windowElements ? document.sampling.size / Math.round(windowElements * micro) : microSize(document, micro);
  }

  meshName(scale: Scale, level: Level): string {
    const { document, windowElements } = this;
    if (scale === "micro" && level.depth)
      return leadName(level, this.leadOf(level) ?? { resolution: windowElements ?? 1 / microSize(document, 1) });
    if (scale === "micro")
      return windowElements ? `${Math.round(windowElements * level.micro)} per side` : microName(document, level.micro);
    const part = document.macro.mesh.kind === "explicit" ? undefined : refinedPart(document.macro.mesh, level.macro);
    if (!part || part.kind === "explicit") return counted(this.macroCells(level), "cell");
    if (part.kind === "box" || part.kind === "tombstone") return [part.cells].flat().join(" × ");
    return part.kind === "drawing" && part.mapped ? part.mapped.join(" × ") : `size ${brief(part.size)}`;
  }
}
