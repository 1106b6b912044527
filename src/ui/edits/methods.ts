import { isClassical, METHOD_KEYS, type Method, type MethodKind } from "../../micro/methods.ts";
import type { Case, CaseOf } from "../../studies/registry.ts";
import { shownResolution, wideWindowResolution } from "./cell-size.ts";
import { switchStudy } from "./study.ts";

/** The factor of a rule such as "0.5*R"; 1 for no rule, and nothing for any other formula. */
export function factorOf(rule: string | number | undefined, name: string, usual = 1): number | undefined {
  if (rule === undefined) return usual;
  const match = new RegExp(`^(?:([\\d.]+)\\*)?${name}$`).exec(String(rule));
  return match ? Number(match[1] ?? 1) : undefined;
}

/** Sets one key in each method that it applies to and that `include` accepts. */
export function withKey(
  methods: readonly Method[],
  key: keyof Method,
  value: unknown,
  include: (method: Method) => boolean = () => true,
): Method[] {
  return methods.map((method) =>
    METHOD_KEYS[method.kind].includes(key) && include(method) ? { ...method, [key]: value } : method,
  );
}

/** Whether the methods are there to compare values of this key, so that one value for all would merge their curves. */
export function compares(methods: readonly Method[], key: keyof Method): boolean {
  const distinct = (list: readonly Method[]): number =>
    new Set(list.map((method) => JSON.stringify(method, Object.keys(method).toSorted()))).size;
  return distinct(withKey(methods, key, 0)) < distinct(methods);
}

/** For a sweep that is still centred on the origin of a period, a centre on none of the usual mirror lines. */
export function offCentre({ center, micro, dimension }: CaseOf<"resonance">): number[] | undefined {
  if (micro.kind === "random" || center?.some((value) => value !== 0)) return undefined;
  return [0.125, 0.375, 0.125].slice(0, dimension).map((share, axis) => share * (micro.period?.[axis] ?? 1));
}

/** Another sampling method, with a window wide enough for it and a mesh that keeps it affordable. */
export function withSamplingKind(document: CaseOf<"hmm">, kind: MethodKind): Case {
  const { sampling } = document;
  const method: Method = kind === "wave-kernel" ? { kind, q: 5, eta: 2.5 } : { kind };
  if (isClassical(kind))
    return {
      ...document,
      sampling: { ...sampling, method, size: isClassical(sampling.method.kind) ? sampling.size : 1 },
    };
  const affordable = wideWindowResolution(document);
  const resolution = Math.min(affordable, shownResolution(document) ?? affordable);
  return {
    ...document,
    resolution,
    sampling: { ...sampling, method, elements: undefined, size: Math.max(sampling.size, kind === "wave" ? 12 : 6) },
  };
}

/** Turns to the structure, sampled by one method of the sweep at size R on the sweep's mesh. */
export function withAdvice(document: CaseOf<"resonance">, method: Method, R: number): Case {
  const structure = switchStudy(document, "hmm") as CaseOf<"hmm">;
  return {
    ...structure,
    resolution: document.resolution,
    sampling: { ...structure.sampling, method, size: R, elements: undefined },
  };
}
