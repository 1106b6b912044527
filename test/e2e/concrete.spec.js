import { readFileSync } from "node:fs";
import { expect } from "@playwright/test";
import { decode } from "fast-png";
import { audit, PHONE } from "./audit.js";
import { Lab, laidOut, test } from "./lab.js";

const SKETCH = "Structure editor";
const BAR = {
  shapes: [{ type: "rectangle", name: "bar", corner: [0, 0], size: [75, 25] }],
  thickness: 25,
  grips: [
    { on: "bar:4", move: [0, null] },
    { on: "bar:2", move: [0.03, null] },
  ],
};
/** A cell of few facets, for what does not depend on its size. */
const SMALL = { study: "concrete", rve: { size: 20 }, paths: { steps: 1500 } };

const menu = (page, name) => page.getByRole("combobox", { name, exact: true });
const picture = (page, name) => page.getByRole("application", { name, exact: true });

/** The share of a picture that has the warm colours of cracks and of RVEs; stone is grey or blue. */
async function warmShare(view) {
  const box = await view.boundingBox();
  const clip = { x: box.x + 80, y: box.y + 45, width: box.width - 125, height: box.height - 100 };
  const { data, channels } = decode(await view.page().screenshot({ clip }));
  let warm = 0;
  for (let at = 0; at < data.length; at += channels) warm += Number(data[at] > data[at + 2] + 30);
  return (warm * channels) / data.length;
}

test("@long a mix is packed as it is typed, its cell cracks in the player, and no tab loses anything", async ({
  lab,
  page,
}) => {
  const energy = await lab.figure("Energy norm");
  await lab.choose("Concrete");
  await expect(lab.region("Along the load paths")).toContainText("Tension, 25 mm");
  expect(Number.parseFloat(await lab.figure("The volume that they fill"))).toBeCloseTo(13.3, 0);
  await expect(lab.region("Settings").getByRole("radio", { name: "Conduction" })).toHaveCount(0);

  await expect.poll(() => warmShare(picture(page, "Particles"))).toBeGreaterThan(0.03);
  await page.getByRole("slider", { name: "Share of the path" }).press("Home");
  await expect.poll(() => warmShare(picture(page, "Particles"))).toBe(0);

  await lab.box("Finest particle d₀, mm").fill("9");
  await expect(lab.alert).toContainText("must be smaller than the largest");
  await lab.box("Finest particle d₀, mm").fill("5");
  await expect.poll(() => lab.figure("Their diameters")).toMatch(/^5\.0/);
  await lab.choose("Structure");
  expect(await lab.figure("Energy norm")).toBe(energy);
  await lab.choose("Concrete");
  await expect(lab.box("Finest particle d₀, mm")).toHaveValue("5");

  await lab.box("Cement c, kg/m³").fill("500");
  await lab.button("Undo").click();
  await expect(lab.box("Cement c, kg/m³")).toHaveValue("612");
  await lab.open(await lab.link());
  await expect(lab.box("Finest particle d₀, mm")).toHaveValue("5");
});

test("@long a specimen is redrawn and held, its elements turn red, and a click opens an RVE", async ({ lab, page }) => {
  await lab.openCase({ study: "concrete", experiment: "structure", structure: { specimen: BAR, realizations: 1 } });
  expect(await lab.figure("Hexahedra with an RVE")).toBe("3 of 3");
  await lab.choose("Sketch");
  await lab.click(SKETCH, [75, 8]);
  await lab.button("Leave it free").click();
  await lab.settled("error");
  await lab.drag(SKETCH, [75, 25], [50, 25]);
  await lab.click(SKETCH, [50, 8]);
  await lab.box("The side moves along x").fill("0.02");
  await expect(lab.region("Cost")).toContainText("2 of 2");
  await lab.settled();

  await lab.choose("Model");
  const mesh = picture(page, "Hexahedra");
  await expect.poll(() => warmShare(mesh)).toBeGreaterThan(0.1);
  await mesh.press("z");
  const { width, height } = await mesh.boundingBox();
  for (const [element, share] of [0.4, 0.6].entries()) {
    await mesh.click({ position: { x: share * width, y: 0.45 * height } });
    await expect(menu(page, "Element")).toHaveValue(String(element));
  }
  await page.getByRole("slider", { name: "Displacement" }).press("Home");
  await expect(lab.region("RVE")).toContainText("still elastic");
  await expect.poll(() => warmShare(mesh)).toBe(0);
  expect(await audit(page)).toEqual([]);
});

test("@long an SVG becomes the specimen, and two of its loads go under a spreader", async ({ lab, page }) => {
  await lab.openCase({ study: "concrete", experiment: "mix" });
  const svg = '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 50 25"><rect width="50" height="25"/></svg>';
  await lab.openFile("block.svg", Buffer.from(svg));
  await lab.button("Use as the specimen").click();
  await expect(lab.alert).toContainText("Nothing loads the specimen");
  for (const [index, x] of [0, 50].entries()) {
    await lab.button("Add one at a point").click();
    await page
      .getByRole("group", { name: `Support ${index + 1}` })
      .getByRole("textbox")
      .first()
      .fill(String(x));
  }
  await menu(page, "Grip 2 shares its load with").selectOption({ label: "Support 1" });
  await lab.box("Grip 1 moves along y").fill("0.01");
  await expect(lab.box("Grip 2 moves along y")).toHaveValue("0.01");
  await expect(page.locator(".specimen .spreader.load")).toHaveCount(1);
  await lab.button("Remove grip 1").click();
  await expect(page.locator(".specimen .spreader")).toHaveCount(0);
  await expect(lab.alert).toContainText("rigid body");
});

test("@long concrete is exported, reported and embedded", async ({ lab, page }) => {
  await lab.openCase(SMALL);
  await lab.button("Export").click();
  await expect(lab.region("Export: Effective tensor")).toHaveCount(0);
  const [download] = await Promise.all([page.waitForEvent("download"), lab.button("Download").click()]);
  expect(readFileSync(await download.path(), "utf8")).toMatch(/"Diameter"\r\n"Tension, 20 mm",/);
  await page.keyboard.press("Escape");

  const link = await lab.link();
  await lab.button("Share").click();
  await lab.button("Printable report").click();
  const sheet = page.getByRole("article", { name: "The report" });
  await expect(sheet.getByRole("img", { name: /^Particles/ })).toBeVisible();
  await expect(sheet.getByRole("figure", { name: "Tension" })).toBeVisible();
  await expect(sheet).toContainText("Rezakhani");
  await expect(sheet).not.toContainText("Microstructure");

  await page.goto("about:blank");
  await lab.open(link.replace("#", "?embed=chosen&controls=facet.sigmaT#"));
  const peak = () => lab.region("Along the load paths").getByRole("cell").nth(2).textContent().then(Number);
  const before = await peak();
  await lab.box("Tensile strength σₜ, MPa").fill("2.3");
  await expect.poll(async () => (await peak()) / before).toBeCloseTo(2.3 / 3.45, 1);
});

test.describe(() => {
  test.use({ ...PHONE, colorScheme: "dark" });

  test("@long on a dark phone without WebGL, concrete fits and its numbers and plots work", async ({ page, site }) => {
    await page.addInitScript(() => {
      const { getContext } = HTMLCanvasElement.prototype;
      HTMLCanvasElement.prototype.getContext = function (kind, options) {
        return kind.startsWith("webgl") ? null : getContext.call(this, kind, options);
      };
    });
    const lab = new Lab(page, site);
    await lab.open();
    await lab.openCase(SMALL);
    await expect(lab.region("Particles")).toContainText("no WebGL 2");
    await expect(lab.region("Curves").locator(".scatterlayer .trace").first()).toBeVisible();
    await expect(lab.region("Along the load paths")).toContainText("Tension, 20 mm");
    expect(await audit(page)).toEqual([]);
    expect(lab.faults).toEqual([]);
  });
});

test("@long the four tabs fit the header at every width", async ({ lab, page }) => {
  await lab.settled();
  for (const width of [1380, 1040, 840, 720, 390, 320]) {
    await page.setViewportSize({ width, height: 800 });
    await laidOut(page);
    expect(await page.locator(".top").evaluate((top) => top.scrollWidth - top.clientWidth), `${width} px`).toBe(0);
    await expect(page.locator(".invitations svg:visible")).toHaveCount(4);
  }
});
