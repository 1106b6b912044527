import { readdir, readFile, stat } from "node:fs/promises";
import { basename, dirname, join } from "node:path";
import demos from "virtual:demos";
import { InputError } from "../base/errors.ts";
import { checkFileCount, checkFileSize } from "../base/limits.ts";
import { suggest } from "../base/text.ts";
import { joinBytes } from "../io/bytes.ts";
import { looksLikeLink, readCase } from "../io/case-file.ts";
import type { NamedFile } from "../io/reading.ts";
import { decodeText, openingText } from "../io/text.ts";
import type { Case } from "../studies/registry.ts";

const REASONS: Record<string, string> = {
  ENOENT: "there is no such file",
  ENAMETOOLONG: "there is no such file",
  EISDIR: "it is a folder",
  EACCES: "permission is denied",
};

/** Turns a refusal of the file system into one of the lab's. `action` is such as "read case.json". */
export async function withFiles<T>(action: string, work: () => Promise<T>): Promise<T> {
  try {
    return await work();
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    throw code ? new InputError(`Cannot ${action.slice(0, 200)}: ${REASONS[code] ?? code}.`) : error;
  }
}

async function standardInput(): Promise<Uint8Array> {
  const parts: Uint8Array[] = [];
  let length = 0;
  for await (const part of process.stdin) {
    checkFileSize((length += part.length));
    parts.push(part);
  }
  return joinBytes(parts);
}

function bytesOf(path: string, alreadyRead = 0): Promise<Uint8Array> {
  if (path === "-") return standardInput();
  return withFiles(`read ${path}`, async () => {
    checkFileSize(alreadyRead + (await stat(path)).size);
    return readFile(path);
  });
}

function filesIn(folder: string): Promise<string[]> {
  return withFiles(`read ${folder}`, async () => {
    const entries = await readdir(folder, { withFileTypes: true });
    return entries.filter((entry) => !entry.isDirectory()).map(({ name }) => join(folder, name));
  });
}

/** A folder stands for the files in it, and one file of a .dat mesh brings the others that lie beside it. */
async function pathsOf(given: readonly string[]): Promise<string[]> {
  const [first] = given;
  if (given.length > 1 || first === "-") return [...given];
  if (await withFiles(`read ${first}`, async () => (await stat(first)).isDirectory())) return filesIn(first);
  const { datStem } = await import("../io/meshes/dat.ts");
  const stem = datStem(basename(first));
  return stem === undefined
    ? [first]
    : (await filesIn(dirname(first))).filter((path) => datStem(basename(path)) === stem);
}

/** Reads files, a folder, or standard input for "-". */
export async function filesOf(given: readonly string[]): Promise<NamedFile[]> {
  const paths = await pathsOf(given);
  checkFileCount(paths.length);
  const files: NamedFile[] = [];
  let length = 0;
  for (const path of paths) {
    files.push({ name: basename(path), bytes: await bytesOf(path, length) });
    length += files.at(-1)!.bytes.length;
  }
  return files;
}

/** The case in a file, a link or standard input, or the demo of that name in `demoFolder`. */
export async function caseOf(
  argument: string | undefined,
  demo: string | undefined,
  demoFolder: string,
): Promise<Case> {
  if ((argument === undefined) === (demo === undefined)) {
    throw new InputError("Give one case: a file, a link, - for standard input, or --demo NAME.");
  }
  const names = demos.map(({ name }) => name);
  if (demo !== undefined && !names.includes(demo)) {
    throw new InputError(`There is no demo "${demo}". ${suggest(demo, names)}`);
  }
  if (argument !== undefined && looksLikeLink(argument)) return readCase(argument);
  const path = argument ?? `${demoFolder}/${demo}.json`;
  const bytes = await bytesOf(path);
  if (/^\s*(?:\{|$)/.test(openingText(bytes))) return readCase(decodeText(bytes));
  const { openFile } = await import("../io/open.ts");
  const opened = openFile(bytes, basename(path));
  if (opened.kind === "case") return opened.document;
  const what = { image: "an image", mesh: "a mesh", drawing: "a drawing" }[opened.kind];
  throw new InputError(`${argument} is ${what}, not a case. Turn it into one with "homlab import".`);
}
