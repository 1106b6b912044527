import { expect, it } from "vitest";
import { parseCase } from "../../src/studies/registry.ts";
import { toggleTensorFormula } from "../../src/ui/edits/material.ts";
import { expectClose, expectRefusal, run, tensorOf } from "../support.ts";

const cell = (C, rest = {}) => ({ physics: "elasticity", micro: { kind: "formula", C }, resolution: 8, ...rest });
const rows = (text) => text.split(";").map((row) => row.split(","));

it("homogenizes a stiffness that is given entry by entry", async () => {
  const C = rows("500/(5+3.5*sin(2*pi*y1)),35,0;35,500/(5+3.5*cos(2*pi*y1)),0;0,0,50");
  const exact = [100, 35, 0, 35, 500 / Math.sqrt(12.75), 0, 0, 0, 50];
  expectClose(await tensorOf(cell(C, { resolution: [512, 2] })), exact, 1e-5);
});

it.each([
  [2, "strain"],
  [2, "stress"],
  [3, "strain"],
])("spells out an isotropic formula in %iD, plane %s, without changing it", async (dimension, plane) => {
  const micro = { kind: "formula", E: "3 + sin(2*pi*y1)*cos(2*pi*y2)", nu: "-0.1 + 0.3*cos(2*pi*y1)" };
  const keys = { physics: "elasticity", dimension, plane, micro, resolution: 6, tolerance: 1e-10 };
  const document = parseCase({ version: 1, study: "cell", ...keys });
  const spelled = toggleTensorFormula(document);
  expect(spelled.micro.C).toHaveLength(3 * (dimension - 1));
  expectClose(await tensorOf(spelled), await tensorOf(keys), 1e-9);
  expect(toggleTensorFormula(spelled)).toEqual(document);
});

it("refuses a stiffness of the wrong size, or one that is not positive", async () => {
  await expectRefusal(run("cell", cell(rows("1,0;0,1"))), /3 rows of 3 formulas/);
  await expectRefusal(run("cell", cell(rows("1,2,0;2,1,0;0,0,1"))), /positive definite/);
});

it("warns of locking only where the stiffness is nearly incompressible", async () => {
  expect((await run("cell", cell(rows("1000,1,0;1,1000,0;0,0,300")))).warnings).toEqual([]);
  expect((await run("cell", cell(rows("1002,1000,0;1000,1002,0;0,0,1")))).warnings.join()).toMatch(/may lock/);
});
