import { runAlone } from "../../src/studies/alone.ts";
import { distanceFromReference } from "../../src/studies/converge/norms.ts";
import { refinable } from "../../src/studies/hmm/refinable.ts";
import { parseCase } from "../../src/studies/registry.ts";
import { studyFor } from "../../src/studies/run.ts";
import { formula } from "../support.ts";
import { paperCase, square } from "./multi-scale-cases.ts";

async function solutionOf(keys) {
  const document = parseCase({ version: 1, study: "hmm", ...keys });
  await studyFor(document);
  const subject = refinable(document);
  return runAlone((context) => subject.solve(subject.own, context));
}

/** Gives the relative errors of the paper's case against a⁰ = 3(1 + |x|²) on so many P2 elements per side. */
export async function errorsAgainstLimit(cells) {
  const limit = { micro: formula(1), materials: [{ in: "base", plain: { a: "3*(1+x1^2+x2^2)" } }] };
  const reference = await solutionOf({ ...limit, macro: square(cells, "P2") });
  return async (side, counts) => distanceFromReference(await solutionOf(paperCase(side, counts)), reference).errors;
}
