import { expect } from "@playwright/test";
import { Lab, LAYERS, test } from "./lab.js";
import { countGpuObjects, editInTurn, firstScripts, holdings, SCENES } from "./probes.js";

test("the first solved picture takes under 350 kB of gzipped script, workers included", async ({ page, site }) => {
  const sizes = await firstScripts(page, site);
  expect(Object.keys(sizes).join()).toContain("web-worker");
  expect(
    Object.values(sizes).reduce((a, b) => a + b),
    JSON.stringify(sizes),
  ).toBeLessThan(350_000);
});

test("@long edits and switches of study and dimension leave nothing behind", async ({ page, site }) => {
  const lab = new Lab(page, site);
  const scene = { document: SCENES["3D cell"].document, visits: ["2D", "Structure", "Cell", "3D"] };
  await page.addInitScript(countGpuObjects);
  await lab.open();
  await lab.openCase({ ...scene.document, resolution: 8 });
  await editInTurn(lab, scene, 2);
  const before = await holdings(page);
  await editInTurn(lab, scene, 6);
  const after = await holdings(page);
  expect(before.counts.Buffers).toBeGreaterThan(0);
  expect(after.counts).toEqual(before.counts);
  expect(after.bytes.kernelsUsed).toBe(before.bytes.kernelsUsed);
  expect(lab.faults).toEqual([]);
});

test("a part whose code cannot be fetched says so, and the rest goes on", async ({ page, site }) => {
  const lab = new Lab(page, site);
  await page.route(/\/(?:Dialogs|VaryCard)-[^/]+\.js$/, (route) => route.abort());
  await lab.open();
  await lab.button("Share").click();
  await expect(lab.alert).toContainText("could not be loaded");
  await lab.button("Close").click();
  await lab.choose("Cell");
  await lab.button("Sweep a number…").click();
  await expect(lab.alert).toContainText("could not be loaded");
  await expect(lab.region("Effective tensor")).toBeVisible();

  await page.unrouteAll();
  await lab.button("Reload").click();
  await expect(lab.region("Sweep")).toBeVisible();
});

test("@long the page tells that a view waits for its code, and a plot for its picture", async ({ page, site }) => {
  const lab = new Lab(page, site);
  async function holdBack(pattern) {
    let release;
    const released = new Promise((resolve) => (release = resolve));
    await page.route(pattern, (route) => released.then(() => route.continue()));
    return release;
  }
  const [releaseCard, releasePlotly] = [await holdBack(/\/VaryCard-/), await holdBack(/\/plotly-/)];
  await lab.open();
  await lab.openCase({ ...LAYERS, vary: { path: "phases.1.a", values: [1, 2] } });
  await expect(page.locator("html")).toHaveAttribute("data-awaited", "1");
  releaseCard();
  const plot = lab.region("Sweep").getByRole("figure");
  await expect(plot).toHaveAttribute("aria-busy", "true");
  await expect(page.locator("html")).toHaveAttribute("data-awaited", "0");
  releasePlotly();
  await lab.plotted(lab.region("Sweep"));
  expect(await plot.locator(".point").count()).toBeGreaterThan(1);
});

test("@long a large cell is shared with a second thread, and Cancel ends both", async ({ lab, page }) => {
  const session = await page.context().newCDPSession(page);
  const helpers = async () => {
    const { targetInfos } = await session.send("Target.getTargets");
    return targetInfos.filter(({ type, title }) => type === "worker" && title === "helper").length;
  };
  const phases = [{ E: 1 }, { E: 1e6 }];
  await lab.openCase({ ...SCENES["2D cell"].document, physics: "elasticity", phases, resolution: 1400 }, "running");
  await expect.poll(helpers, { intervals: [50] }).toBeGreaterThan(0);
  await lab.button("Cancel").click();
  await expect(page.getByText("Cancelled.")).toBeVisible();
  await expect.poll(helpers).toBe(0);
  await lab.box("Elements per period").fill("32");
  expect(await lab.entry("C1111")).toBeGreaterThan(1);
});
