// What a link may say of how its case is looked at. A key is a choice, such as "load", or a pane and a choice, such as
// "part.field". The names and their meanings are part of the link format.
import * as z from "zod";
import { index, positive, vector } from "./schema-tools.ts";

const share = z.number().min(0).max(1);
const name = z.string().max(100);
const flag = z.boolean();
const within = (limit: number): z.ZodNumber => z.number().min(-limit).max(limit);

const CHOICES = {
  load: index.max(5),
  picked: vector,
  estimate: z.object({ method: index, R: positive }),
  time: share,
  field: name,
  phase: index,
  deformed: flag,
  mesh: flag,
  contours: flag,
  windows: flag,
  repeated: flag,
  /** `span` is the length in the model of the viewport's shorter side. */
  zoom: z.object({ centre: z.array(within(1e30)).length(2), span: z.number().min(1e-30).max(1e30) }),
  orbit: z.object({
    azimuth: within(360),
    elevation: within(90),
    zoom: z.number().min(0.2).max(200),
    target: z.array(within(2)).length(3),
  }),
  mode: z.enum(["faces", "slices", "level"]),
  slices: z.array(share).length(3),
  level: z.object({ id: name, share }),
  cut: z.object({ open: flag, axis: index.max(2), share, side: z.literal([1, -1]) }),
  phases: z.object({ shown: z.record(z.string(), flag), ghosts: flag, smooth: flag, cutAway: flag.optional() }),
  plot: name,
  method: index,
  /** Of concrete: the model or run that is shown, the hexahedron whose RVE is open, and whether particles are drawn. */
  picture: name,
  element: index,
  aggregate: flag,
};

export type ChoiceName = keyof typeof CHOICES;
export type Chosen<Name extends ChoiceName> = z.output<(typeof CHOICES)[Name]>;

/** The microstructure, the unit cell's solution, an open window or box, the structure, the plots of a sweep, a flow's cells, and solutions side by side. */
export type PaneName = "micro" | "cell" | "window" | "part" | "sweep" | "pores" | "finer" | "resolved" | "compared";

export type View = Record<string, unknown>;

/** The entries that are understood. The others may come from a later release, and are passed over. */
export function parseView(value: unknown): View {
  const entries = Object.entries(value ?? {}).flatMap(([key, entry]) => {
    const choice = /^(?:[a-z]{1,20}\.)?(\w+)$/.exec(key)?.[1] ?? "";
    const parsed = Object.hasOwn(CHOICES, choice) ? CHOICES[choice as ChoiceName].safeParse(entry) : undefined;
    return parsed?.success ? [[key, parsed.data]] : [];
  });
  return Object.fromEntries(entries);
}
