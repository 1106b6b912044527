// Robin boundaries, sources by region, the means, interpolation and materials in time, set with the mouse.
import { expect } from "@playwright/test";
import { PART, test } from "./lab.js";

const wall = (keys = {}, macro = {}) => ({
  study: "hmm",
  micro: { kind: "formula", a: "2+cos(2*pi*y1)" },
  resolution: 16,
  macro: { mesh: { kind: "box", size: [1, 1], cells: [8, 8] }, boundary: [{ on: "left", flux: 6 }], ...macro },
  ...keys,
});
const tick = (lab, name) => lab.page.getByRole("checkbox", { name, exact: true });

test("@long a Robin edge holds a wall, whose balance and means are shown", async ({ lab }) => {
  await lab.open();
  await lab.openCase(wall({}, { regions: { far: "x1 > 0.5" } }), "error");
  await lab.click(PART, [1, 0.5]);
  await lab.choose("Robin");
  await lab.box("Coefficient α").fill("3");
  await lab.box("Ambient value").fill("293");
  await expect.poll(() => lab.figure("Rise above 293")).toMatch(/^2\.000 to 5\.4/);
  await expect(lab.page.locator("text.tag", { hasText: "α 3, ambient 293" })).toBeVisible();

  await tick(lab, "Compare with the arithmetic mean").check();
  await expect(lab.page.getByRole("row", { name: "Arithmetic mean" })).toContainText("2.0005.000");

  await tick(lab, "“far” has its own source").check();
  await lab.box("Source in far").fill("4");
  await expect.poll(() => lab.figure("Power lost to the ambient")).toBe("8.00000");
});

test("@long the screen says when windows are interpolated, and why they cannot be", async ({ lab }) => {
  const micro = { kind: "formula", a: "2+sin(x1*x2)+cos(2*pi*y1)" };
  await lab.open();
  await lab.openCase(wall({ micro }, { source: 1, boundary: [{ on: "all", value: 0 }] }));
  expect(await lab.figure("Windows solved")).toBe("256 of 256");
  await tick(lab, "Interpolate the windows").check();
  await expect.poll(() => lab.figure("Windows solved")).toMatch(/^\d\d of 256, the rest interpolated/);
  await expect(lab.region("Two-scale solution")).toContainText("interpolated in 2+sin(x1*x2)");
  await lab.box("Window size δ/ε").fill("1.5");
  await lab.page.keyboard.press("Enter");
  await expect(lab.alert.first()).toContainText("δ/ε is not a whole number");
});

test("@long a material in time has its windows solved at each step", async ({ lab }) => {
  const time = { end: 1, step: 0.25 };
  await lab.open();
  await lab.openCase(wall({ micro: { kind: "formula", a: "1+t" } }, { time }));
  expect(await lab.figure("Windows solved")).toBe("5 of 1,280, the rest reused");
  await lab.click(PART, [0.55, 0.55]);
  await expect.poll(() => lab.figure("Open window")).toBe("2.000, 2.000");
  await lab.region("Structure").getByRole("slider").press("Home");
  await expect.poll(() => lab.figure("Open window")).toBe("1.000, 1.000");
});
