// Which levels a convergence study solves, on which curves, and against which reference.
import { InputError } from "../../base/errors.ts";
import type { Level, Refinable, Scale } from "./refinable.ts";
import { type Convergence, DEFAULT_FACTORS, DEFAULT_FINER } from "./schema.ts";

const MAX_LEVELS = 200;

export const STRATEGIES = ["L2", "H1"] as const;
export type Strategy = (typeof STRATEGIES)[number];

export interface PlannedCurve {
  name: string;
  strategy?: Strategy;
  /** Coarsest first. */
  levels: Level[];
}

export interface Plan {
  /** The scale that is refined along each curve, and the other one. */
  along: Scale;
  across: Scale;
  curves: PlannedCurve[];
  /** Each once, in the order in which they are solved. */
  levels: Level[];
  kind: NonNullable<Convergence["reference"]>;
  /** For the kind "finer". */
  reference?: Level;
}

export function keyOf({ macro, micro, p, q, depth, others }: Level): string {
  return [macro, micro, p, q, ...(depth ? [depth, others] : [])].join();
}

export const DEGREE_OF = { macro: "p", micro: "q" } as const;

/** The power of H that h should follow, so that the micro error h^2q keeps pace with the macro error. */
export function exponentOf(strategy: Strategy, { p, q }: Pick<Level, "p" | "q">): number {
  return (strategy === "L2" ? p + 1 : p) / (2 * q);
}

export function scaleAlong({ against, macro, micro }: Convergence, own: Scale): Scale {
  if (against) return against === "H" ? "macro" : "micro";
  return micro && !macro ? "micro" : own;
}

function refuse(problem: string, key: keyof Convergence): never {
  throw new InputError(problem, { path: ["convergence", key] });
}

const rising = (values: readonly number[]): number[] => [...new Set(values)].toSorted((a, b) => a - b);
const distinct = (levels: readonly Level[]): Level[] => [...new Map(levels.map((own) => [keyOf(own), own])).values()];

function checkSettings(settings: Convergence, subject: Refinable, along: Scale): void {
  const { macro, macroDegrees, strategies, reference, tensor, depth = 1 } = settings;
  if (depth > subject.depth) refuse(`The cells of this case nest ${subject.depth} deep, not ${depth}.`, "depth");
  if (subject.scale === "micro") {
    const key = macro ? "macro" : macroDegrees ? "macroDegrees" : along === "macro" ? "against" : undefined;
    if (key || strategies) refuse("This study has no macro mesh. Refine its micro mesh.", key ?? "strategies");
  }
  if (strategies && along !== "macro") refuse("The strategies are drawn against H.", "strategies");
  if (reference === "resolved" && !subject.resolve) refuse("This study has no resolved solution.", "reference");
  if (reference === "exact" && !subject.exact && !tensor)
    refuse('Give the true "tensor" to compare with.', "reference");
}

/** It is finer on each scale on which the levels differ, and keeps the mesh that they all share. */
function referenceOf(levels: readonly Level[], finer: number, subject: Refinable): Level {
  const most = (key: keyof Level): number => Math.max(...levels.map((level) => level[key]!));
  const factor = (scale: Scale): number => {
    const held = levels.every(
      (level) => level[scale] === most(scale) && level[DEGREE_OF[scale]] === most(DEGREE_OF[scale]),
    );
    return most(scale) * (held ? 1 : finer);
  };
  const [{ depth, others }] = levels;
  const following = depth && {
    depth,
    others: most("others") * (levels.every((own) => own.others === others) ? 1 : finer),
  };
  return subject.nearest({ macro: factor("macro"), micro: factor("micro"), p: most("p"), q: most("q"), ...following });
}

export function planOf(settings: Convergence, subject: Refinable): Plan {
  const { own } = subject;
  const { depth } = settings;
  const along = scaleAlong(settings, subject.scale);
  const across = along === "macro" ? "micro" : "macro";
  checkSettings(settings, subject, along);
  const steps = rising(settings[along] ?? DEFAULT_FACTORS);
  const holds = rising(settings[across] ?? [1]);
  const [ps, qs] = [rising(settings.macroDegrees ?? [own.p]), rising(settings.microDegrees ?? [own.q])];

  const curves: PlannedCurve[] = [];
  for (const degrees of ps.flatMap((p) => qs.map((q) => ({ p, q })))) {
    const add = (title: (first: Level) => string, held: (step: number) => number, strategy?: Strategy): void => {
      const levels = steps.map((step) => {
        const level: Level = { ...own, ...degrees, [along]: step, [across]: held(step) };
        const others = strategy ? level.micro : level.macro ** exponentOf("L2", degrees);
        return subject.nearest(depth ? { ...level, depth, others } : level);
      });
      const parts = [
        title(levels[0]),
        ps.length > 1 && `p = ${degrees.p}`,
        (qs.length > 1 || subject.scale === "micro") && `q = ${degrees.q}`,
      ];
      const name = parts.filter(Boolean).join(", ");
      if (curves.some((curve) => curve.name === name)) return;
      const apart = levels.filter((level, k) => level[along] !== levels[k - 1]?.[along]);
      curves.push({ name, ...(strategy && { strategy }), levels: apart });
    };
    const heldName = (first: Level): string =>
      subject.scale === "micro" ? "" : `${across === "micro" ? "Micro" : "Macro"} ${subject.meshName(across, first)}`;
    for (const held of holds) add(heldName, () => held);
    for (const strategy of settings.strategies ? STRATEGIES : []) {
      const title = strategy === "L2" ? "L² strategy" : "H¹ strategy";
      const exponent = exponentOf(strategy, degrees);
      add(
        () => title,
        (step) => holds[0] * (step / steps[0]) ** exponent,
        strategy,
      );
    }
  }
  if (curves[0].levels.length < 2) refuse("A convergence study needs at least two different meshes.", along);
  const levels = distinct(curves.flatMap((curve) => curve.levels)).toSorted((a, b) => a[along] - b[along]);
  if (levels.length > MAX_LEVELS) refuse(`${levels.length} levels are past the limit of ${MAX_LEVELS}.`, along);
  const kind = settings.reference ?? "finer";
  const reference = kind === "finer" ? referenceOf(levels, settings.finer ?? DEFAULT_FINER, subject) : undefined;
  return { along, across, curves, levels, kind, reference };
}
