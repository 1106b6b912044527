// Changes to every level of every nested material of a case.
import { kinematicsOf } from "../../../fem/kinematics.ts";
import { stiffnessRule } from "../../../fem/quadrature.ts";
import { Space } from "../../../fem/space.ts";
import { type Mesh, meshBounds } from "../../../geometry/mesh.ts";
import { type MediumSpec, periodOf, resolutionOf } from "../../../micro/medium/build.ts";
import { degreeOf } from "../../../micro/medium/medium.ts";
import { degreeOfElement, type FinerLevel, withFinerLevels } from "../../../micro/nested/levels.ts";
import { hasFinerCells, type LevelSpec } from "../../../micro/nested/spec.ts";
import { cellMeans } from "../../converge/cell-means.ts";
import type { Strategy } from "../../converge/plan.ts";
import type { Case } from "../../registry.ts";

/** What the choice of a level's resolution may go by. */
interface Meshing {
  resolution: number;
  degree: number;
  kind: MediumSpec["micro"]["kind"];
}

function withEachMaterial<Own extends Case>(document: Own, change: (spec: MediumSpec) => MediumSpec): Own {
  const changed = (spec: MediumSpec): Pick<MediumSpec, "micro" | "phases" | "resolution"> => {
    const { micro, phases, resolution } = hasFinerCells(spec) ? change(spec) : spec;
    return { micro, phases, resolution };
  };
  const own = { ...document, ...changed(document) };
  if (document.study !== "hmm" || !document.materials) return own;
  const materials = document.materials.map((entry) => {
    const { micro, phases = [], resolution, plain } = entry;
    return micro && !plain ? { ...entry, ...changed({ ...document, micro, phases, resolution }) } : entry;
  });
  return { ...own, materials };
}

export function withAllLevels<Own extends Case>(document: Own, change: (level: FinerLevel) => LevelSpec): Own {
  return withEachMaterial(document, (spec) => withFinerLevels(spec, change));
}

/** With new elements per period on each level, the first included. A count per window gives way to them. */
export function withResolutions<Own extends Case>(document: Own, choose: (level: Meshing) => number): Own {
  const { sampling } = document.study === "hmm" ? document : { sampling: undefined };
  const perPeriod = sampling?.elements && Math.max(1, Math.round(sampling.elements / sampling.size));
  const changed = withEachMaterial(document, (spec) => {
    const { micro } = spec;
    const counts = resolutionOf(spec);
    const longest = Math.max(...counts);
    const wanted = choose({ resolution: perPeriod || longest, degree: degreeOf(micro), kind: micro.kind });
    const even = new Set(periodOf(spec)).size === 1 && new Set(counts).size === 1;
    const finer = withFinerLevels(spec, ({ resolution, element, made }) => ({
      resolution: choose({ resolution, degree: degreeOfElement(element), kind: made?.micro.kind ?? "formula" }),
    }));
    const scaled = counts.map((count) => Math.max(1, Math.round((count * wanted) / longest)));
    return { ...finer, resolution: even ? wanted : scaled };
  });
  return perPeriod ? { ...changed, sampling: { ...sampling, elements: undefined } } : changed;
}

export function withReuse<Own extends Case>(document: Own, reuse: boolean): Own {
  const changed = withAllLevels(document, () => ({ reuse: reuse && undefined }));
  return document.study === "hmm" ? { ...changed, sampling: { ...document.sampling, reuse } } : changed;
}

/** The part's longest side over the size of its typical element. */
export function elementsAcross(mesh: Mesh): number {
  const { min, max } = meshBounds(mesh);
  const { size } = cellMeans(new Space(mesh, kinematicsOf("conduction", mesh.dimension)), stiffnessRule, [], () => 0);
  return Math.max(...max.map((end, axis) => end - min[axis])) / size;
}

/**
 * The fewest elements with which no level spoils the order of the macro elements in this norm: h/ε = H^(ℓ/2q) for H¹, and
 * H^((ℓ+1)/2q) for L² (Abdulle and Bai, section 5). `across` macro elements of degree ℓ span the part. A drawing gets an
 * even count, which keeps the interface of equal layers on a mesh line, and an image keeps its pixels.
 */
export function balanced<Own extends Case>(document: Own, norm: Strategy, across: number, macroDegree: number): Own {
  const order = macroDegree + Number(norm === "L2");
  return withResolutions(document, ({ resolution, degree, kind }) => {
    if (kind === "pixels" || kind === "mesh") return resolution;
    const count = Math.min(4096, Math.max(2, Math.ceil(across ** (order / (2 * degree)) - 1e-6)));
    return kind === "formula" ? count : count + (count % 2);
  });
}
