import { readFile, stat } from "node:fs/promises";
import { buffer } from "node:stream/consumers";
import demos from "virtual:demos";
import { InputError } from "../base/errors.ts";
import { checkFileSize } from "../base/limits.ts";
import { suggest } from "../base/text.ts";
import { looksLikeLink, readCase } from "../io/case-file.ts";
import { type Opened, openFile } from "../io/open.ts";
import type { Case } from "../studies/registry.ts";

const REASONS: Record<string, string> = {
  ENOENT: "there is no such file",
  ENAMETOOLONG: "there is no such file",
  EISDIR: "it is a folder",
  EACCES: "permission is denied",
};

async function bytesOf(file: string): Promise<Uint8Array> {
  if (file === "-") return buffer(process.stdin);
  try {
    checkFileSize((await stat(file)).size);
    return await readFile(file);
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    throw code ? new InputError(`Cannot read ${file.slice(0, 200)}: ${REASONS[code] ?? code}.`) : error;
  }
}

/** Opens a file, or standard input for "-". */
export async function openArgument(file: string): Promise<Opened> {
  return openFile(await bytesOf(file));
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
  const opened = await openArgument(argument ?? `${demoFolder}/${demo}.json`);
  if (opened.kind === "case") return opened.document;
  throw new InputError(`${argument} is an image, not a case. Turn it into one with "homlab import".`);
}
