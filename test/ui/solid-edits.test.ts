import { expect, test } from "vitest";
import { parseCase } from "../../src/studies/registry.ts";
import { runCase } from "../../src/studies/run.ts";
import { withUnit } from "../../src/ui/edits/phases.ts";
import { switchDimension, switchPhysics } from "../../src/ui/edits/physics.ts";
import { plasticityOf, withSolidSolver, withTest } from "../../src/ui/solid/edits.ts";
import { shapeAt } from "../../src/ui/solid/shape.ts";
import { METAL, stub } from "../reference/fe2-cases.ts";
import { disc, expectClose } from "../support.ts";

const CELL = { version: 1, study: "cell", physics: "elasticity", micro: disc(0.3), phases: [{ E: 2 }, { E: 30 }] };

test("a cell enters the test machine with its softest phase plastic, and on a mesh that is quick", () => {
  const { phases, resolution, coupling } = withTest(parseCase({ ...CELL, coupling: "dirichlet" }));
  expect(phases.map(({ plasticity }) => plasticity)).toEqual([{ kind: "linear", yield: 0.01, h: 0.1 }, undefined]);
  expect([resolution, coupling]).toEqual([40, "periodic"]);
});

test("a part enters FE² with a load that makes it yield, and its film has the shape of each step", async () => {
  const keys = stub({}, { solver: "continuous", solid: undefined }, { phases: [{ E: 100 }, { void: true }] });
  const elastic = parseCase({
    version: 1,
    study: "hmm",
    ...keys,
    compare: { arithmetic: true },
    sampling: { size: 2 },
  });
  const plastic = parseCase(withSolidSolver(elastic, (await runCase(elastic)).structure));
  const { values, structure } = await runCase(plastic);
  expect(values.solid.greatest.plastic).toBeGreaterThan(0);
  const { displacement, magnification } = shapeAt(structure, 5, 1);
  expectClose(Math.max(...displacement), values.solid.displacement[4], 1e-6);
  expect(magnification).toBe(shapeAt(structure, 10, 1).magnification);
  expect(switchPhysics(plastic, "conduction").macro.solver).toBeUndefined();
});

test("a switch of physics or dimension leaves no test that cannot run", () => {
  const tested = parseCase({ ...CELL, test: { steps: 3, path: [{ strain: [0.01, 0, 0] }] } });
  expect(switchDimension(tested, 3).test).toEqual({ steps: 3 });
  expect([switchDimension(tested, 1).test, switchPhysics(tested, "conduction").test]).toEqual([undefined, undefined]);
});

test("a change of unit converts the stresses of each law, and not its strains or exponent", () => {
  const laws = ["linear", "table", "ramberg-osgood"].map((kind) => ({
    ...METAL,
    plasticity: plasticityOf(kind, METAL, 2),
  }));
  const { phases } = withUnit(parseCase({ ...CELL, phases: laws, units: { stiffness: "GPa" } }), "MPa");
  expect(phases[0].plasticity).toEqual({ kind: "linear", yield: 1000, h: 5000 });
  expect(phases[1].plasticity.points.slice(0, 2)).toEqual([
    [0, 1000],
    [0.02, 1400],
  ]);
  expect(phases[2].plasticity).toEqual({ ...laws[2].plasticity, yield: 1000 });
});
