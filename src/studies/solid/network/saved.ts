// The file of a trained network, which is also the key `network.saved` of a case.
import * as z from "zod";
import { InputError, type Path } from "../../../base/errors.ts";
import { grouped } from "../../../base/text.ts";
import { count, positive, record, validate } from "../../../case/schema-tools.ts";
import { ACTIVATIONS, type Surrogate, weightCount } from "../../../micro/neural/shape.ts";

export const NETWORK_FORMAT = "homlab-network";

export interface SavedNetwork extends Surrogate {
  /** The answer of its cell to one strain of the range, by which that cell is known again. */
  cell: { stress: number[]; tangent: number[] };
}

export interface NetworkFile {
  format: typeof NETWORK_FORMAT;
  version: 1;
  /** One for each material of the part. */
  networks: SavedNetwork[];
}

const numbers = z.array(z.number());
const scale = record({ mean: numbers, deviation: z.array(positive) });
const loss = z.number().min(0);

const network = record({
  widths: z.array(count.max(256)).min(3).max(14),
  activation: z.enum(ACTIVATIONS),
  output: scale,
  weights: numbers,
});

/** The first list that has the wrong length for the others. */
function misfitOf(saved: SavedNetwork): { path: (string | number)[]; message: string } | undefined {
  const size = saved.input.mean.length;
  if (size !== 3 && size !== 6)
    return { path: ["input", "mean"], message: `A strain has 3 or 6 components, not ${size}.` };
  const counts: [string, number, number][] = [
    ["input.deviation", saved.input.deviation.length, size],
    ["cell.stress", saved.cell.stress.length, size],
    ["cell.tangent", saved.cell.tangent.length, size ** 2],
  ];
  for (const [key, outputs] of [["stress", size] as const, ["tangent", size ** 2] as const]) {
    if (!saved[key]) continue;
    const { widths, output, weights } = saved[key];
    if (widths[0] !== size || widths.at(-1) !== outputs)
      return { path: [key, "widths"], message: `This network must lead from ${size} inputs to ${outputs} outputs.` };
    counts.push(
      [`${key}.output.mean`, output.mean.length, outputs],
      [`${key}.output.deviation`, output.deviation.length, outputs],
      [`${key}.weights`, weights.length, weightCount(widths)],
    );
  }
  const [place, found, wanted] = counts.find((own) => own[1] !== own[2]) ?? [];
  if (!place) return undefined;
  return { path: place.split("."), message: `The list needs ${grouped(wanted!)} numbers, and has ${grouped(found!)}.` };
}

const savedSchema = record({
  range: positive.max(1),
  split: z.boolean(),
  cell: record({ stress: numbers, tangent: numbers }),
  losses: record({ stress: loss, tangent: loss }),
  input: scale,
  stress: network,
  tangent: network.optional(),
}).check(({ value, issues }) => {
  const misfit = issues.length === 0 && misfitOf(value);
  if (misfit) issues.push({ code: "custom", input: value, ...misfit });
});

export const networkFileSchema: z.ZodType<NetworkFile> = record({
  format: z.literal(NETWORK_FORMAT),
  version: z.literal(1),
  networks: z.array(savedSchema).min(1).max(64),
});

export function fileOf(networks: SavedNetwork[]): NetworkFile {
  return { format: NETWORK_FORMAT, version: 1, networks };
}

/** `path` leads to it in a case. */
export function checkedFile(value: unknown, path: Path = []): NetworkFile {
  const { format, version } = Object(value) as { format?: unknown; version?: unknown };
  if (format !== NETWORK_FORMAT)
    throw new InputError(`This is no saved network, which has "format": "${NETWORK_FORMAT}".`, { path });
  if (typeof version === "number" && version > 1)
    throw new InputError(`The network has version ${version}, and this lab reads only version 1.`, { path });
  try {
    return validate(networkFileSchema, value);
  } catch (error) {
    const { reason, place } = error as InputError;
    throw new InputError(reason, { path: [...path, ...(place.path ?? [])] });
  }
}
