// The ways in which a case or a picture comes into the lab.
import { transfer } from "comlink";
import { fromFailure } from "../../base/errors.ts";
import { checkFileSize } from "../../base/limits.ts";
import { decodeFragment } from "../../case/link.ts";
import { type Case, parseCase } from "../../studies/registry.ts";
import { openCase } from "./case-store.ts";
import { startSolverWorker } from "./solver-worker.ts";
import { setView, showProblem } from "./view-store.ts";

export function caseOfFragment(fragment: string): Case {
  return parseCase(decodeFragment(fragment));
}

export async function fetchDemo(name: string): Promise<Case> {
  const response = await fetch(`demos/${name}.json`);
  if (!response.ok) throw new Error(`The demo "${name}" could not be loaded (status ${response.status}).`);
  return parseCase(await response.json());
}

export async function openLocalFile(file: File): Promise<void> {
  const worker = startSolverWorker();
  try {
    checkFileSize(file.size);
    const bytes = new Uint8Array(await file.arrayBuffer());
    const opened = await Promise.race([worker.runner.open(transfer(bytes, [bytes.buffer])), worker.death]);
    if (opened.kind === "failed") throw fromFailure(opened.failure);
    if (opened.kind === "case") openCase(opened.document);
    setView({ dialog: opened.kind === "image" ? { kind: "image", name: file.name, image: opened.image } : undefined });
  } catch (error) {
    showProblem(`${file.name} cannot be opened`, error);
  } finally {
    worker.terminate();
  }
}
