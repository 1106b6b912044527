// The ways in which a case or a file comes into the lab.
import { transfer } from "comlink";
import { toFailure } from "../../base/errors.ts";
import { checkFileCount, checkFileSize } from "../../base/limits.ts";
import { counted } from "../../base/text.ts";
import { decodeFragment, decodeView } from "../../case/link.ts";
import type { Reading, Unread } from "../../io/reading-of.ts";
import type { ReadOptions } from "../../io/reading.ts";
import { type Case, parseCase } from "../../studies/registry.ts";
import { openCase } from "./case-store.ts";
import { showView } from "./choices.ts";
import { chosenControls } from "./embedding.ts";
import { startSolverWorker } from "./solver-worker.ts";
import { keepStored } from "./stored-results.ts";
import { setView, showProblem, type Source, toast, useView } from "./view-store.ts";

export function caseOfFragment(fragment: string): Case {
  return parseCase(decodeFragment(fragment));
}

/** To be called once the fragment's case is open. */
export function showViewOf(fragment: string): void {
  try {
    showView(decodeView(fragment));
  } catch {
    toast("The end of this link, which holds its view, is cut short or damaged. The case itself is whole.");
  }
}

export async function fetchDemo(name: string): Promise<Case> {
  const response = await fetch(`demos/${name}.json`);
  if (!response.ok) throw new Error(`The demo "${name}" could not be loaded (status ${response.status}).`);
  return parseCase(await response.json());
}

/** A read that takes longer than this is shown, and can be cancelled. */
const PATIENCE_MS = 400;

let stopReading: (() => void) | undefined;

/** Reads in a worker of its own. A newer read ends the older one, which then resolves to nothing. */
async function read(files: File[], options: ReadOptions): Promise<Reading | Unread | undefined> {
  stopReading?.();
  const worker = startSolverWorker();
  const stopped = new Promise<undefined>((resolve) => (stopReading = () => resolve(undefined)));
  const work = async (): Promise<Reading | Unread> => {
    checkFileCount(files.length);
    checkFileSize(files.reduce((total, { size }) => total + size, 0));
    const named = await Promise.all(
      files.map(async (file) => ({ name: file.name, bytes: new Uint8Array(await file.arrayBuffer()) })),
    );
    return worker.runner.open(
      transfer(
        named,
        named.map(({ bytes }) => bytes.buffer),
      ),
      options,
    );
  };
  try {
    return await Promise.race([work(), worker.death, stopped]);
  } catch (error) {
    return { kind: "failed", failure: toFailure(error), needsLayout: false };
  } finally {
    worker.terminate();
  }
}

/** Opens a case at once, and anything else in the import dialog. */
export async function openLocalFiles(files: File[]): Promise<void> {
  if (chosenControls) return;
  const name = files.length === 1 ? files[0].name : counted(files.length, "file");
  const waiting = setTimeout(
    () => setView({ dialog: { kind: "reading", name, cancel: () => stopReading?.() } }),
    PATIENCE_MS,
  );
  const reading = await read(files, {});
  clearTimeout(waiting);
  const source = { name, files, options: {} };
  if (!reading) return;
  // A pasted link comes as a file too.
  const isLink = reading.kind === "case" && /^\s*(?:\w+:\/\/|#)/.test(await files[0].slice(0, 100).text());
  const fragment = isLink ? (await files[0].text()).split("#")[1] : "";
  if (reading.kind === "failed" && reading.needsLayout)
    setView({ dialog: { kind: "image", ...source, problem: reading.failure.message } });
  else if (reading.kind === "failed") showProblem(`${name} cannot be opened`, reading.failure.message);
  else if (reading.kind !== "case") setView({ dialog: { kind: reading.kind, ...source, reading } });
  else {
    keepStored(name, reading.document, reading.stored);
    openCase(reading.document);
    showViewOf(fragment);
    setView({ dialog: undefined });
  }
}

/** Reads the files of the import dialog again with other choices. If that fails, the dialog keeps what it had. */
export async function readAgain({ files }: Source, options: ReadOptions): Promise<void> {
  const update = (change: Partial<Source>): void => {
    const { dialog } = useView.getState();
    if (dialog && "files" in dialog && dialog.files === files) setView({ dialog: { ...dialog, ...change } });
  };
  update({ options, busy: true });
  const reading = await read(files, options);
  if (reading?.kind === "failed") update({ problem: reading.failure.message, busy: false });
  else if (reading && reading.kind !== "case") update({ reading, problem: undefined, busy: false });
}
