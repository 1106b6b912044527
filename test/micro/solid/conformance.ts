// What every nonlinear micro model must do.
import { describe, expect, test } from "vitest";
import { expectClose } from "../../support.ts";
import { loadTo, settle } from "./cells.ts";

const scaled = (strain, factor) => strain.map((entry) => entry * factor);

/**
 * `make(count)` builds the model. `strain` takes it well past linearity in `steps` steps. `remembers` says that it has
 * a history, and `tangentWithin` how near its tangent is to the derivative of its stress.
 */
export function conformsAsNonlinearModel(name, { make, strain, steps = 6, remembers = true, tangentWithin = 1e-5 }) {
  const further = strain.map((entry, row) => entry * (1.1 + 0.02 * row));
  const loaded = () => {
    const model = make(1);
    loadTo(model, [strain], steps);
    return model;
  };

  describe(`${name} as a nonlinear micro model`, () => {
    test("it fills every entry of a response, and describes itself", () => {
      const model = make(1);
      const { stress, tangent, variables } = loadTo(model, [strain], steps);
      expect([model.count, model.size]).toEqual([1, strain.length]);
      expect([...stress, ...tangent, ...variables].every(Number.isFinite)).toBe(true);
      expect(stress.reduce((work, entry, row) => work + entry * strain[row], 0)).toBeGreaterThan(0);
      const view = model.view?.(0);
      for (const { values } of view?.fields ?? []) {
        expect(values).toHaveLength(view.mesh.cells.start.length - 1);
        expect(values.every(Number.isFinite)).toBe(true);
      }
    });

    test("its tangent matches central differences from the same committed state", () => {
      const model = loaded();
      const { size } = model;
      const { tangent } = settle(model, [further], 0.6);
      const h = 1e-6 * Math.hypot(...strain);
      const columns = strain.map((_, j) => {
        const [ahead, behind] = [h, -h].map((by) => settle(model, [further.with(j, further[j] + by)], 0, 1e-13).stress);
        return [...ahead].map((entry, i) => (entry - behind[i]) / (2 * h));
      });
      const transposed = strain.map((_, j) => strain.map((_entry, i) => tangent[i * size + j]));
      expectClose(transposed, columns, tangentWithin);
      if (model.definite) expectClose(transposed, [...tangent], 1e-10);
    });

    test("a step that is rolled back leaves no trace, to the last bit", () => {
      const [tried, spared] = [loaded(), loaded()];
      settle(tried, [scaled(strain, 1.2)], 1);
      tried.rollBack();
      for (const next of [further, scaled(further, 1.05)]) {
        expect(settle(tried, [next], 0.5)).toEqual(settle(spared, [next], 0.5));
        tried.commit();
        spared.commit();
      }
    });

    test("a trial writes no history", () => {
      const [wandering, direct] = [loaded(), loaded()];
      settle(wandering, [scaled(further, 1.02)], 0.6);
      expectClose([...settle(wandering, [further]).stress], [...settle(direct, [further], 0.6).stress], 1e-8);
    });

    test("each point of a batch answers as it does alone", () => {
      const strains = [scaled(strain, 0.01), strain, scaled(strain, -0.5)];
      const { stress } = loadTo(make(3), strains, steps);
      const alone = strains.map((own) => [...loadTo(make(1), [own], steps).stress]);
      expectClose([...stress], alone, 1e-8);
    });

    test("a commit is remembered if, and only if, it has a history", () => {
      const back = scaled(strain, (steps - 1) / steps);
      const onTheWay = loadTo(make(1), [back], steps - 1).stress;
      const model = loaded();
      settle(model, [strain]);
      for (const share of [0.97, 0.93, 0.88]) settle(model, [scaled(strain, Math.max(share, (steps - 1) / steps))]);
      const gap = Math.hypot(...settle(model, [back]).stress.map((entry, row) => entry - onTheWay[row]));
      expect(gap / Math.hypot(...onTheWay) > 1e-6).toBe(remembers);
    });
  });
}
