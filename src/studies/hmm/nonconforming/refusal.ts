import { isNested } from "../../../micro/nested/spec.ts";
import type { HmmCase } from "../schema.ts";

type Refined = HmmCase & { convergence?: { macroDegrees?: number[]; microDegrees?: number[] } };

function whyNotElement({ dimension, physics, routes }: HmmCase, degrees: number[] = []): string | undefined {
  if (dimension !== 2) return "are for 2D";
  if (physics !== "conduction") return "are for conduction: in elasticity they can turn against each other freely";
  if (routes) return "have no nodal values, so FE-HMM and FE² cannot be compared on them";
  return degrees.some((degree) => degree > 1) ? "have degree 1 only" : undefined;
}

function sentence(reason: string | undefined): string | undefined {
  return reason && `Nonconforming elements ${reason}.`;
}

function whyNotPart({ macro: { mesh, element, time }, recovery }: HmmCase): string | undefined {
  if (time) return "solve steady parts only";
  if (recovery) return "have no patch recovery";
  if (mesh.kind === "tombstone" || (mesh.kind === "explicit" && mesh.cells.some(({ length }) => length !== 4)))
    return "need a mesh of four-node quadrilaterals only";
  const quads = element ? element === "Q1" : mesh.kind === "box" || mesh.kind === "explicit";
  return quads ? undefined : 'need the element "Q1"';
}

export function whyNotNonconformingSolver(document: Refined): string | undefined {
  return sentence(whyNotElement(document, document.convergence?.macroDegrees) ?? whyNotPart(document));
}

export function whyNotNonconformingModel(document: Refined): string | undefined {
  if (isNested(document)) return sentence("do not serve in the windows of a material with finer cells");
  const coupled = ["periodic", "dirichlet"].includes(document.sampling.method.kind);
  const ofMethod = coupled ? undefined : "take periodic or Dirichlet windows only";
  return sentence(whyNotElement(document, document.convergence?.microDegrees) ?? ofMethod);
}
