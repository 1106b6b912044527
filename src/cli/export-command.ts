import { writeFile } from "node:fs/promises";
import { extname, join } from "node:path";
import { InputError } from "../base/errors.ts";
import { kinematicsOf } from "../fem/kinematics.ts";
import { EXPORT_KINDS, type ExportKind, type Subject, SUBJECTS } from "../io/export/catalogue.ts";
import type { Case } from "../studies/registry.ts";
import { type Command, type Flags, oneOf, tell } from "./command.ts";
import { caseOf, withFiles } from "./input.ts";
import { solving, threadsOf } from "./solving.ts";

const FORMATS = [...new Set(EXPORT_KINDS.map(({ format }) => format))];

/** Where a format suits several subjects, the first of these is meant. */
const USUAL: Record<Case["study"], Subject[]> = {
  cell: ["tensor", "cell", "structure", "series", "particles", "case"],
  hmm: ["structure", "tensor", "cell", "series", "particles", "case"],
  resonance: ["series", "tensor", "cell", "structure", "particles", "case"],
  concrete: ["series", "particles", "tensor", "cell", "structure", "case"],
};

function kindOf({ format, of, out = "" }: Flags, { study }: Case): ExportKind {
  const usual = USUAL[study].flatMap((own) => EXPORT_KINDS.filter((kind) => kind.of === own));
  const named =
    oneOf("format", format, FORMATS) ??
    usual.find(({ extension }) => `.${extension}` === extname(out).toLowerCase())?.format;
  if (!named)
    throw new InputError(`Give --format, or --out with a known ending. The formats are ${FORMATS.join(", ")}.`);
  const subject = oneOf("of", of, Object.keys(SUBJECTS) as Subject[]);
  const fitting = usual.filter((kind) => kind.format === named);
  const kind = fitting.find((candidate) => subject === undefined || candidate.of === subject);
  if (!kind) throw new InputError(`The format ${named} is for --of ${fitting.map((other) => other.of).join(" or ")}.`);
  return kind;
}

export const exportCommand: Command = {
  usage:
    "export CASE | --demo NAME [--format F] [--of tensor|cell|structure|particles|series] [--out FILE] [--load 11] [--threads N]",
  summary: `Solve a case and write it as one of ${FORMATS.join(", ")}`,
  flags: ["demo", "format", "of", "out", "load", "threads"],
  arguments: 1,
  async run([argument], flags, { site, threadEntry }) {
    const threads = threadsOf(flags);
    const document = await caseOf(argument, flags.demo, join(site, "demos"));
    const kind = kindOf(flags, document);
    const { labels } = kinematicsOf(document.physics, document.dimension);
    const load = labels.indexOf(oneOf("load", flags.load, labels) ?? labels[0]);
    const { exportCase } = await import("../io/export/export.ts");
    const [{ content, remarks, warnings, converged }] = await solving(threads, threadEntry, (options) =>
      exportCase({ document, kind, load }, options),
    );
    const { out } = flags;
    if (out !== undefined && out !== "-") await withFiles(`write ${out}`, () => writeFile(out, content));
    else if (typeof content !== "string" && process.stdout.isTTY)
      throw new InputError("This format is binary. Name a file with --out.");
    else process.stdout.write(content);
    for (const line of [...remarks, ...warnings.map((warning) => `Warning: ${warning}`)]) tell(line);
    return converged ? 0 : 1;
  },
};
