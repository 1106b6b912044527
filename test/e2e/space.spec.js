import { readFileSync } from "node:fs";
import { expect } from "@playwright/test";
import { decode } from "fast-png";
import { CELL, laidOut, PART, test } from "./lab.js";

const PHASES = "Microstructure in 3D";
const FIELD = "Field in the cell";
const POLICY = /```\n(default-src.*)\n```/.exec(readFileSync("docs/limits.md", "utf8"))[1];

/** Layers across x: the flux is 1.6 under a gradient along x, and the layer's own conductivity under one along y. */
const LAMINATE = {
  study: "cell",
  dimension: 3,
  micro: { kind: "pixels", size: [2, 1, 1], data: [0, 1] },
  phases: [
    { name: "Soft", a: 1, E: 1, nu: 0 },
    { name: "Hard", a: 4, E: 4, nu: 0 },
  ],
  resolution: [8, 8, 8],
};

const viewport = (lab, name) => lab.page.getByRole("application", { name, exact: true });
const orbitOf = async (surface) => JSON.parse(await surface.getAttribute("data-orbit"));

/** In a view along an axis, the place on the page that is this far right of and above the model's centre. */
async function spot(surface, [right, up]) {
  await laidOut(surface.page());
  const { x, y } = await surface.boundingBox();
  const { middle, pixel } = await orbitOf(surface);
  return [x + middle[0] + right / pixel, y + middle[1] - up / pixel];
}

async function expectReadout(lab, surface, place, text) {
  await lab.page.mouse.move(...(await spot(surface, place)));
  await expect(lab.page.locator(".readout")).toContainText(text);
}

/** Also in a highlight, where it turns yellow. */
const isOrange = ([red, green, blue]) => red > blue + 60 && green > blue + 30;

function countPixels(png, wanted, firstRow = 0) {
  const { data, channels, width } = decode(png);
  let count = 0;
  for (let at = firstRow * width * channels; at < data.length; at += channels)
    count += wanted([data[at], data[at + 1], data[at + 2]]);
  return count;
}

/** The area of the model that is orange on the screen. */
async function orangeArea(surface) {
  return countPixels(await surface.screenshot(), isOrange) * (await orbitOf(surface)).pixel ** 2;
}

async function saved(lab, button) {
  const [download] = await Promise.all([lab.page.waitForEvent("download"), button.click()]);
  return readFileSync(await download.path());
}

test("a sphere is drawn to scale, turned, picked, redrawn after a lost context and saved under the policy", async ({
  lab,
  page,
  site,
}) => {
  await page.route(site, async (route) => {
    const response = await route.fetch();
    await route.fulfill({ response, headers: { ...response.headers(), "content-security-policy": POLICY } });
  });
  await lab.open();
  await laidOut(page);
  const pane = lab.region("Microstructure");
  await pane.getByRole("button", { name: "Save the picture" }).click();
  const svg = String(await saved(lab, lab.button("As SVG")));
  expect(svg).toMatch(/<image [^>]*data:image\/png/);
  expect(svg.match(/<path /g)).toHaveLength(await viewport(lab, CELL).locator("path").count());
  await pane.getByRole("button", { name: "Save the picture" }).click();
  expect(decode(await saved(lab, lab.button("As PNG"))).height).toBeGreaterThan(2000);

  const shapes = [{ type: "circle", center: [0.5, 0.5, 0.5], radius: 0.3 }];
  await lab.openCase({ ...LAMINATE, micro: { kind: "shapes", shapes } });
  const [phases, field] = [viewport(lab, PHASES), viewport(lab, FIELD)];
  const centre = await spot(phases, [0, 0]);
  await page.mouse.move(...centre);
  await page.mouse.wheel(0, -100);
  await page.mouse.down();
  await page.mouse.move(centre[0] - 40, centre[1] + 20, { steps: 2 });
  await page.mouse.up();
  await expect.poll(() => orbitOf(field)).toMatchObject({ azimuth: 52, elevation: 33, zoom: 1 });
  await page.mouse.wheel(0, -100);
  await expect.poll(async () => (await orbitOf(field)).zoom).toBeGreaterThan(1.2);
  await page.keyboard.press("Home");
  await page.keyboard.press("z");
  await expect.poll(() => orangeArea(phases)).toBeCloseTo(Math.PI * 0.09, 2);

  await expectReadout(lab, phases, [0.1, 0.1], "Hard");
  await page.mouse.click(...(await spot(phases, [0.1, 0.1])));
  await expect(page.getByRole("group", { name: "Selected shape" })).toBeVisible();
  await lab.button("Show Hard").click();
  await expect.poll(() => orangeArea(phases)).toBe(0);
  await lab.button("Show Hard").click();

  await phases.locator("canvas").evaluate(async (canvas) => {
    const loser = canvas.getContext("webgl2").getExtension("WEBGL_lose_context");
    const event = (name) => new Promise((resolve) => canvas.addEventListener(name, () => setTimeout(resolve)));
    await Promise.all([event("webglcontextlost"), loser.loseContext()]);
    await Promise.all([event("webglcontextrestored"), loser.restoreContext()]);
  });
  await expect.poll(() => orangeArea(phases)).toBeCloseTo(Math.PI * 0.09, 2);

  const png = await saved(lab, pane.getByRole("button", { name: "Save the picture" }));
  const { width, height } = await phases.boundingBox();
  const density = decode(png).width / width;
  expect(density).toBeGreaterThan(4);
  expect(countPixels(png, isOrange) * ((await orbitOf(phases)).pixel / density) ** 2).toBeCloseTo(Math.PI * 0.09, 2);
  expect(countPixels(png, isOrange, Math.round(height * density)), "the legend's patch").toBeGreaterThan(1000);
});

test("@long the faces, slices and isosurfaces of a laminate show its exact fields", async ({ lab, page }) => {
  await lab.openCase(LAMINATE);
  const field = viewport(lab, FIELD);
  await field.press("z");
  await expectReadout(lab, field, [-0.3, -0.2], "Flux |q| = 1.600");
  await page.getByLabel("Load on the cell").selectOption("1");
  await expectReadout(lab, field, [-0.3, -0.21], "Flux |q| = 1.000");
  await expectReadout(lab, field, [0.3, -0.2], "Flux |q| = 4.000");
  await page.getByLabel("Phase to show the field in").selectOption("0");
  await expect(page.locator(".readout")).toHaveCount(0);
  await page.getByLabel("Phase to show the field in").selectOption("-1");

  // The local solution is y − 1/2, so a slice across y, seen from above, reads its own height.
  await page.getByRole("combobox", { name: FIELD }).selectOption("solution");
  await lab.choose("Slices");
  await field.press("y");
  await page.getByRole("slider", { name: "Cut along y" }).fill("7");
  await expectReadout(lab, field, [0.2, 0.2], "= 0.3750");
  await lab.choose("Isosurface");
  await page.getByRole("slider", { name: "Level of the isosurface" }).fill("140");
  await field.press("z");
  await expectReadout(lab, field, [0.1, 0.23], "= 0.2");
  await page.mouse.move(...(await spot(field, [0.1, 0.17])));
  await expect(page.locator(".readout")).toHaveCount(0);

  const card = lab.region("Conductivity by direction");
  await expect(card).toContainText("Greatest 2.500 along [0 1 0]");
  await expect(card).toContainText("Least 1.600 along [1 0 0]");
  const surface = viewport(lab, "Directional surface");
  await surface.press("x");
  await surface.press("Enter");
  await expect(card.locator(".readout")).toContainText("k = 1.600");

  const touch = await page.context().newCDPSession(page);
  await field.scrollIntoViewIfNeeded();
  const [x, y] = await spot(field, [0, 0]);
  const fingers = (type, ...gaps) =>
    touch.send("Input.dispatchTouchEvent", { type, touchPoints: gaps.map((gap, id) => ({ x: x + gap, y, id })) });
  await fingers("touchStart", -30, 30);
  await fingers("touchMove", -60, 60);
  await fingers("touchEnd");
  await expect.poll(async () => (await orbitOf(field)).zoom).toBeCloseTo(2, 1);
  await fingers("touchStart", 0);
  await fingers("touchMove", -40);
  await fingers("touchEnd");
  await expect.poll(async () => (await orbitOf(field)).azimuth).toBeCloseTo(18, 0);
});

test("@long a part is cut open, and a point of it is picked for the fields of its window", async ({ lab, page }) => {
  const boundary = [
    { on: "left", value: "0" },
    { on: "right", value: "2" },
  ];
  const macro = { mesh: { kind: "box", size: [2, 1, 1], cells: [4, 2, 2] }, boundary };
  await lab.openCase({ ...LAMINATE, study: "hmm", epsilon: 0.01, macro });
  const part = viewport(lab, PART);
  await lab.choose("Windows");
  await part.press("x");
  await expectReadout(lab, part, [0.2, 0.2], "= 2.000");
  await lab.button("Cut it open").click();
  await lab.choose("x");
  await page.getByRole("slider", { name: "Place of the cut" }).fill("30");
  await expectReadout(lab, part, [0.2, 0.2], "= 0.6000");
  await page.mouse.click(...(await spot(part, [0.2, 0.2])));
  await expect(lab.region("Microstructure")).toContainText("Window at (0.61, 0.61, 0.39)");
  await expectReadout(lab, viewport(lab, "Field in the window"), [0, -0.3], "Flux |q| = 1.600");
  await lab.button("Close the window").click();
  await expect(viewport(lab, PHASES)).toBeVisible();
});
