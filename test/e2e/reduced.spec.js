import { expect } from "@playwright/test";
import { test } from "./lab.js";

const GRADED = {
  study: "hmm",
  micro: { kind: "shapes", shapes: [{ type: "circle", center: [0.5, 0.5], radius: 0.3 }] },
  phases: [{ a: 1 }, { a: "2 + 18*x1*x2" }],
  resolution: 16,
  macro: { mesh: { kind: "box", size: [1, 1], cells: [4, 4] }, source: 1, boundary: [{ on: "all", value: 0 }] },
};

test("a reduced basis gives the plain answer, is kept for macro edits, and bounds its error @long", async ({
  lab,
  page,
}) => {
  await lab.openCase(GRADED);
  const plain = Number(await lab.figure("Energy norm"));
  await page.getByRole("combobox", { name: "Micro model" }).selectOption({ label: "Reduced basis" });
  await expect(lab.region("Reduced basis")).toContainText("affine: exactly 2 terms");
  expect(Number(await lab.figure("Energy norm"))).toBeCloseTo(plain, 5);
  await expect(page.getByRole("img", { name: /greedy picks on the structure/ })).toBeVisible();

  await page.getByRole("button", { name: "Basis function 4", exact: true }).click();
  await expect(lab.box("Functions used")).toHaveValue("4");
  // An edit during a slow run replaces the worker, and the basis would go with it.
  await lab.settled();
  await page.getByRole("slider", { name: "Functions used, slider" }).fill("2");
  await expect(page.getByRole("img", { name: "Basis function 3, not used" })).toBeVisible();
  await lab.settled();
  await page.getByRole("checkbox", { name: "Compare with plain FE-HMM" }).check();
  const [error, bound] = [Number(await lab.figure("Greatest true error")), Number(await lab.figure("Bound on any"))];
  expect(error).toBeGreaterThan(1e-4);
  expect(error).toBeLessThan(bound);
  await expect(lab.region("Time against FE-HMM")).toContainText("kept from before");

  await page.getByRole("combobox", { name: "Take a coefficient of the paper" }).selectOption({ label: "Not affine" });
  await expect(lab.region("Reduced basis")).toContainText("interpolated (EIM)", { timeout: 60_000 });
});
