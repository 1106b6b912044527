import { afterAll, expect, test } from "vitest";
import { particleCell } from "../../../src/geometry/particles/cell.ts";
import { fullerRecipe } from "../../../src/geometry/particles/grading.ts";
import { Arena } from "../../../src/kernels/heap.ts";
import { LoadPath } from "../../../src/macro/solid/load-path.ts";
import { Specimen } from "../../../src/macro/solid/specimen.ts";
import { RveKind } from "../../../src/micro/particles/driven-rve.ts";
import { FacetModel } from "../../../src/micro/particles/facet-model.ts";
import { ParticleCells } from "../../../src/micro/particles/particle-cells.ts";
import { CellLoading } from "../../../src/micro/particles/rve-loading.ts";
import { blankResponse } from "../../../src/micro/solid/model.ts";
import { SECTIONS } from "../../../src/studies/concrete/schema.ts";
import { FULLER_MIX } from "../../geometry/particle-support.ts";
import { expectClose } from "../../support.ts";
import { settle } from "../solid/cells.ts";
import { conformsAsNonlinearModel } from "../solid/conformance.ts";

const arena = new Arena();
afterAll(() => arena.release());

const mesh = particleCell(fullerRecipe(FULLER_MIX), 16, "wall-free", 1);
const kind = new RveKind(arena, new FacetModel(arena, mesh, SECTIONS.facet.parse({})));
const make = (count) => new ParticleCells(arena, kind, count, 2);

conformsAsNonlinearModel("a cell of particles", { make, strain: [1.2e-4, -2e-5, -1e-5, 2e-5, -1e-5, 4e-5] });

const explicitly = (strain) => ({
  strain: Float64Array.from(strain),
  explicit: true,
  tolerance: 1e-6,
  time: 1,
  step: 1,
});

test("before any crack, the tangent is the stiffness that conjugate gradients find", () => {
  expectClose([...settle(make(1), [[1e-5, 0, 0, 0, 0, 2e-6]]).tangent], kind.elastic.stiffness, 1e-6);
});

test.each([
  ["tension", 2e-4],
  ["compression", -1e-3],
])("under Newton's method it follows the curve of slow explicit loading, in %s", async (_, strain) => {
  const load = [strain, null, null, null, null, null];
  const leg = { end: 1, byStrain: load.map((entry) => entry !== null), target: load.map((entry) => entry ?? 0) };
  const options = { tolerance: 1e-6, maxIterations: 20, extrapolate: true };
  const [implicit, explicit, loading] = [[], [], new CellLoading(arena, kind.model, load)];
  const path = new LoadPath(new Specimen([leg]), make(1), options, {
    onCommit: ({ forces }) => implicit.push(forces[0]),
  });
  for (const time of [0.2, 0.4, 0.6, 0.8, 1]) {
    const step = { time, length: 0.2 };
    expect((await path.attempt(step)).failure).toBeUndefined();
    await path.commit(step);
    loading.advanceTo(time, 800);
    explicit.push(loading.stresses[0]);
  }
  expectClose(implicit, explicit, 0.002);
  expect(implicit[4] / implicit[0]).toBeLessThan(0.9 * 5);
});

test("small explicit steps come to the stress of the cell at rest", () => {
  const strain = [1.5e-4, 0, 0, 0, 0, 3e-5];
  const model = make(1);
  const response = blankResponse(model);
  for (let step = 1; step <= 1000; step++) {
    model.trial(explicitly(strain.map((entry) => (entry * step) / 1000)), response);
    model.commit();
  }
  expectClose([...response.stress], [...settle(make(1), [strain]).stress], 0.005);
});

test("an explicit trial cannot be taken back, and says so", () => {
  const model = make(1);
  model.trial(explicitly([1e-4, 0, 0, 0, 0, 0]), blankResponse(model));
  expect(() => model.rollBack()).toThrow("must be committed");
});

test("a strain that is no number has no answer, and does no harm", () => {
  const [model, strain] = [make(1), [1e-4, 0, 0, 0, 0, 0]];
  const response = blankResponse(model);
  model.trial({ ...explicitly(strain.with(2, NaN)), explicit: false }, response);
  expect(response.imbalance[0]).toBeNaN();
  expect(settle(model, [strain])).toEqual(settle(make(1), [strain]));
});
