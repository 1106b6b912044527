// From the legs that a case gives to those of the specimen.
import { filled, range } from "../../base/arrays.ts";
import { InputError } from "../../base/errors.ts";
import type { Physics } from "../../materials/laws.ts";
import { solidKinematics } from "../../materials/solid/phase-law.ts";
import type { Leg } from "../../macro/solid/specimen.ts";
import type { TestKeys } from "./schema.ts";

export type TestLeg = NonNullable<TestKeys["path"]>[number];

/** Tension along x, with the other stresses zero. */
export function defaultPath(size: number): TestLeg[] {
  return [{ strain: filled<number | null>(size, null).with(0, 0.02) }];
}

/**
 * A row that has no strain is driven by its stress, which is zero unless it is given. At finite strain a list in Voigt
 * order drives the upper triangle of H and holds the lower at zero, so that the cell cannot turn.
 */
export function legsOf(path: readonly TestLeg[], physics: Physics, finite: boolean): Leg[] {
  const { labels } = solidKinematics(physics, finite);
  return path.map((leg, index) => {
    const place = ["test", "path", index];
    const length = (leg.strain ?? leg.stress)?.length ?? physics.size;
    const given = length === labels.length ? labels : physics.labels;
    for (const key of ["strain", "stress"] as const) {
      if (!leg[key] || leg[key].length === given.length) continue;
      const problem = `This needs ${given.length} entries, for ${given.join(", ")}. Write null for one that is not driven.`;
      throw new InputError(problem, { path: [...place, key] });
    }
    const [strain, stress] = [leg.strain, leg.stress].map((own) => range(given.length).map((k) => own?.[k] ?? null));
    const twice = given.findIndex((_, k) => strain[k] !== null && stress[k] !== null);
    if (twice >= 0) {
      const problem = `Row ${given[twice]} is given a strain and a stress. Write null for one of them.`;
      throw new InputError(problem, { path: [...place, "stress", twice] });
    }
    const entries = labels.map((label) => given.indexOf(label));
    return {
      end: index + 1,
      byStrain: entries.map((k) => k < 0 || strain[k] !== null),
      target: entries.map((k) => strain[k] ?? stress[k] ?? 0),
    };
  });
}
