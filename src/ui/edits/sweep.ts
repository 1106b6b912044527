// A sweep follows the case through changes that take its number or its outputs away.
import { InputError } from "../../base/errors.ts";
import { isRefined } from "../../studies/converge/refined-case.ts";
import type { Case } from "../../studies/registry.ts";
import { sweptNumbers } from "../../studies/vary/numbers.ts";
import type { Vary } from "../../studies/vary/schema.ts";
import { isSwept } from "../../studies/vary/swept-case.ts";
import { firstOutputs, firstSweep } from "../vary/choices.ts";

function hasNumbers(document: Case, vary: Vary): boolean {
  try {
    sweptNumbers(document, vary);
    return true;
  } catch (error) {
    if (error instanceof InputError) return false;
    throw error;
  }
}

/** Applies a change to the sweep of each study, the drafts included. */
function changeSweeps(document: Case, change: (posed: Case, vary: Vary) => Vary): Case {
  let next = isSwept(document) ? { ...document, vary: change(document, document.vary) } : document;
  for (const study of ["cell", "hmm"] as const) {
    const draft = document.drafts?.[study];
    if (!draft?.vary) continue;
    const { version, dimension, physics, plane, micro, phases, tolerance } = document;
    const posed = { version, dimension, physics, plane, micro, phases, tolerance, ...draft, study } as Case;
    next = { ...next, drafts: { ...next.drafts, [study]: { ...draft, vary: change(posed, draft.vary) } } };
  }
  return next;
}

/** A sweep whose number is gone takes the case's likeliest one, and keeps what it plots. */
export function withLiveSweeps(document: Case): Case {
  return changeSweeps(document, (posed, vary) =>
    hasNumbers(posed, vary) ? vary : { ...firstSweep(posed), outputs: vary.outputs, target: vary.target },
  );
}

/** The true tensor of a convergence study is that of one physics and dimension. */
function withoutTrueTensor(document: Case): Case {
  if (!isRefined(document) || !document.convergence.tensor) return document;
  const { tensor: _tensor, ...convergence } = document.convergence;
  if (document.study === "cell") delete convergence.reference;
  return { ...document, convergence };
}

/** For a new physics or dimension, whose results have other names. A swept modulus becomes that of the new physics. */
export function withSweepsRestated(document: Case): Case {
  const modulus = document.physics === "conduction" ? "a" : "E";
  const restated = (path: string): string => path.replace(/\.(?:a|E)$/, `.${modulus}`);
  return withLiveSweeps(
    changeSweeps(withoutTrueTensor(document), (posed, vary) => ({
      ...vary,
      path: Array.isArray(vary.path) ? vary.path.map(restated) : restated(vary.path),
      outputs: firstOutputs(posed),
      target: undefined,
    })),
  );
}
