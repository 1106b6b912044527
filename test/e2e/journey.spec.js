import { expect } from "@playwright/test";
import { decode, encode } from "fast-png";
import { CELL, Lab, PART, test } from "./lab.js";

/** A noisy photograph of layers: the left third is dark and the rest bright. */
const micrograph = encode({
  width: 45,
  height: 30,
  channels: 1,
  data: Uint8Array.from({ length: 45 * 30 }, (_, at) => (at % 45 < 15 ? 20 : 150) + ((at * 37) % 90)),
});

test("from a micrograph to a drawn part, its cells, the sampling error and a link", async ({
  lab,
  page,
  browser,
  context,
  site,
}) => {
  await lab.dropFile("layers.png", micrograph);
  await lab.box("Threshold").fill("128");
  await lab.box("Conductivity of bright (≥ 128)").fill("4");
  await lab.button("Use this image").click();
  expect([await lab.entry("k11"), await lab.entry("k22"), await lab.entry("k12")]).toEqual([2, 3, 0]);

  await lab.choose("Draw lines");
  await lab.choose("New part");
  await lab.click(PART, [0, 0], [1.5, 0], [1.5, 1], [0, 1], [0, 0]);
  await expect(lab.alert).toContainText("no support");
  await lab.click(PART, [0, 0.5]);
  await lab.choose("Fixed value");
  await lab.click(PART, [1.5, 0.15]);
  await lab.choose("Heat flux");
  await lab.box("Heat flowing in, per length").fill("6");
  await lab.button("Close the edge card").click();
  // A flux of 6 through k11 = 2 over a length of 1.5.
  expect(await lab.figure("u at the nodes")).toBe("0 to 4.50000");
  expect(await lab.hover(PART, [1, 0.5])).toMatch(/Temperature u = (3\.0|2\.99)/);

  await lab.click(PART, [0.7, 0.4]);
  await expect(lab.region("Microstructure")).toContainText(/Window at \(0\.[67]\d?, 0\.[34]\d?\)/);
  await lab.settled();
  await page.getByLabel("Field in the window").selectOption({ label: "Gradient |∇u|" });
  // The same flux crosses both layers, so the gradients are 6/4 and 6/1.
  await expect(lab.region("Microstructure").locator(".colour-bar")).toHaveText("Gradient |∇u|1.5006.000");

  await lab.choose("Draw a circle");
  await lab.drag(PART, [0.75, 0.5], [0.95, 0.5]);
  const energy = await lab.figure("Energy norm");
  expect(Number(energy)).toBeGreaterThan(Math.sqrt(6 * 4.5) * 1.05);

  await lab.choose("Sampling error");
  await lab.settled();
  await expect(lab.region("Error against sampling size").locator(".legendtext")).toContainText([
    /Periodic/,
    /Dirichlet/,
  ]);
  await expect(lab.region("Error against sampling size").locator(".point").first()).toBeVisible();
  await expect(page.locator(".status")).toContainText("45 × 30 pixels is resampled");

  await context.grantPermissions(["clipboard-read", "clipboard-write"]);
  const link = await lab.link();
  await expect.poll(() => page.evaluate(() => navigator.clipboard.readText())).toBe(link);
  const fresh = new Lab(await (await browser.newContext()).newPage(), site);
  await fresh.open(link);
  expect(await fresh.link()).toBe(link);
  await fresh.choose("Structure");
  expect(await fresh.figure("Energy norm")).toBe(energy);
  expect(fresh.faults).toEqual([]);
  await fresh.page.context().close();
});

test("the first visit shows a solved, painted case with one hint", async ({ lab, page }) => {
  await expect(page.locator(".hint")).toBeVisible();
  const colourAt = async (viewport, point) => {
    const [x, y] = await lab.spot(viewport, point);
    return [...decode(await page.screenshot({ clip: { x, y, width: 1, height: 1 } })).data.subarray(0, 3)];
  };
  await expect.poll(() => colourAt(CELL, [0.33, 0.68])).toEqual([0xf0, 0xa6, 0x3c]);
  await expect(async () => {
    const [hot, cold] = [await colourAt(PART, [0.05, 0.3]), await colourAt(PART, [1.6, 1.36])];
    expect(hot[0] - cold[0]).toBeGreaterThan(150);
  }).toPass();
});

test("once the first view is shown, the parts that arrive later never hide it again", async ({ lab, page }) => {
  await page.addInitScript(() => {
    window.states = [];
    new MutationObserver(() => {
      const shown = document.querySelector(".lab")?.checkVisibility({ visibilityProperty: true });
      if (shown !== undefined && shown !== window.states.at(-1)) window.states.push(shown);
    }).observe(document, { subtree: true, childList: true });
  });
  await page.reload();
  await expect(page.getByRole("combobox", { name: "Macro solver" })).toBeVisible();
  await lab.settled();
  expect((await page.evaluate(() => window.states)).join()).toMatch(/^(?:false,)?true$/);
});

test("shapes are drawn, moved, resized, painted and deleted, each in one undo step", async ({ lab, page }) => {
  await lab.openCase({ study: "cell", micro: { kind: "shapes" }, phases: [{ a: 1 }, { a: 10 }] });
  const history = [await lab.entry("k11")];
  const step = async (rises) => {
    history.push(await lab.entry("k11"));
    expect(Math.sign(history.at(-1) - history.at(-2))).toBe(rises ? 1 : -1);
  };

  await lab.choose("Rectangle");
  await lab.drag(CELL, [0.25, 0.25], [0.75, 0.75]);
  await step(true);
  expect(history[1]).toBeCloseTo(1.54422, 2);
  await lab.drag(CELL, [0.75, 0.5], [0.65, 0.5]);
  await step(false);
  await lab.choose("Circle");
  await lab.drag(CELL, [0.1, 0.9], [0.2, 0.9]);
  await step(true);
  await lab.drag(CELL, [0.1, 0.9], [0.5, 0.5]);
  await step(false);
  await lab.choose("Ellipse");
  await lab.drag(CELL, [0.7, 0.05], [0.95, 0.2]);
  await step(true);
  await lab.choose("Polygon");
  await lab.click(CELL, [0.05, 0.1], [0.3, 0.1], [0.1, 0.4]);
  await page.keyboard.press("Enter");
  await step(true);
  await page.keyboard.press("Delete");
  await step(false);
  await lab.choose("Brush");
  await lab.drag(CELL, [0.1, 0.85], [0.5, 0.9], [0.9, 0.85]);
  await step(true);

  for (const earlier of history.toReversed().slice(1)) {
    await page.keyboard.press("Control+z");
    expect(await lab.entry("k11")).toBe(earlier);
  }
  await lab.button("Redo").click();
  expect(await lab.entry("k11")).toBe(history[1]);
});

test("the tensor follows a drag before the pointer is released", async ({ lab, page }) => {
  const before = await lab.entry("k12");
  await page.mouse.move(...(await lab.spot(CELL, [0.84, 0.76])));
  await page.mouse.down();
  await page.mouse.move(...(await lab.spot(CELL, [0.5, 0.5])), { steps: 5 });
  expect(await lab.entry("k12")).not.toBe(before);
  await page.mouse.up();
});

test("@long painting an image changes its pixels, and the work is there after a new visit", async ({ lab, page }) => {
  await lab.choose("Pixels");
  const before = await lab.entry("k22");
  await lab.choose("Brush");
  await lab.drag(CELL, [0.5, 0.02], [0.5, 0.98]);
  const painted = await lab.entry("k22");
  expect(painted).toBeGreaterThan(1.2 * before);
  await page.goto("about:blank");
  await lab.open();
  expect(await lab.entry("k22")).toBe(painted);
});

test("@long switching the material, the physics or the dimension there and back loses nothing", async ({
  lab,
  page,
}) => {
  const energy = await lab.figure("Energy norm");
  await page.getByText("Advanced").click();
  for (const [away, back] of [
    ["Formula", "Shapes"],
    ["Elasticity", "Conduction"],
    ["1D", "2D"],
  ]) {
    await lab.choose(away);
    expect(await lab.figure("Energy norm")).not.toBe(energy);
    await lab.choose(back);
    expect(await lab.figure("Energy norm")).toBe(energy);
  }
});

test("@long an elastic part names its convention and is drawn deformed", async ({ lab, page }) => {
  await lab.choose("Elasticity");
  await lab.choose("Plane stress");
  await lab.settled();
  await expect(page.locator(".results")).toContainText("Plane stress, Voigt order (11, 22, 12), engineering shear");
  await expect(lab.region("Structure")).toContainText("Displacement drawn ×");
  expect(await lab.entry("C1212")).toBeGreaterThan(1 / 2.6);
});

test("a demo shows its checks until it is edited", async ({ lab, page }) => {
  await lab.button("Gallery").click();
  await page.getByRole("button", { name: "The tombstone benchmark" }).click();
  await expect(lab.region("Checks").getByLabel("passed")).toHaveCount(2);
  await lab.box("Elements per period").fill("7");
  await lab.settled();
  await expect(lab.region("Checks")).toHaveCount(0);
});

test("a costly run waits for Run, streams its field, and stops at once on Cancel", async ({ lab, page }) => {
  await lab.box("Elements per period").fill("384");
  await page.getByLabel("Method", { exact: true }).selectOption("dirichlet");
  await expect(page.locator(".status")).toContainText(/This will take about/);
  await lab.button("Run").click();
  await expect(lab.region("Two-scale solution")).toContainText("incomplete");
  await expect(page.locator(".status")).toContainText(/Window \d+ of/);
  await lab.button("Cancel").click();
  expect(await page.locator("html").getAttribute("data-status")).not.toBe("running");
  await expect(page.locator(".status")).toContainText("Cancelled");
  await page.getByLabel("Method", { exact: true }).selectOption("periodic");
  expect(Number(await lab.figure("Energy norm"))).toBeGreaterThan(0);
});

test("at the width of a phone nothing sticks out", async ({ lab, page }) => {
  await page.setViewportSize({ width: 390, height: 800 });
  for (const study of ["Cell", "Sampling error", "Structure"]) {
    await lab.choose(study);
    await lab.plotted(page);
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBeLessThanOrEqual(390);
  }
});
