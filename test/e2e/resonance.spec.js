import { readFileSync } from "node:fs";
import { expect } from "@playwright/test";
import { PART, test } from "./lab.js";

async function openDemo(lab, title) {
  await lab.button("Gallery").click();
  await lab.page.getByRole("button", { name: title }).click();
  await expect(lab.box("Title")).toHaveValue(new RegExp(title));
  await lab.settled();
}

test("the opening sweep: slopes, a box and its film, new q, exports, and the advisor", async ({ lab, page }) => {
  await openDemo(lab, "Curing resonance");
  const plot = lab.region("Error against sampling size");
  await expect(plot.locator(".legendtext")).toContainText(["Dirichlet (slope −0.9)", "Parabolic, q = 5 (slope −6.1)"]);
  await expect(plot.locator(".annotation-text")).toContainText(["slope −1", "slope −6", "mesh error"]);
  await expect(lab.region("Checks").getByLabel("passed")).toHaveCount(3);

  await lab.plotted(plot);
  // The traces are data and envelope of each method in turn; the parabolic one stands alone at R = 3.
  const { x, y } = await plot.locator(".trace").nth(6).locator(".point").nth(2).boundingBox();
  await page.mouse.move(x + 2, y + 2);
  await expect(plot.locator(".hovertext")).toContainText("Parabolic");
  await page.mouse.click(x + 2, y + 2);
  await expect(lab.region("Parabolic, q = 5")).toContainText(/R = 2.5, L = 1.667.*Truncation part.*Boundary part/);
  await expect(lab.region("Microstructure")).toContainText("Boundary layer of χ, log scale");
  await expect(page.getByRole("figure", { name: "Error against T at R = 2.5" }).locator(".legendtext")).toHaveCount(4);
  await lab.button("Show it in time").click();
  await page.getByRole("slider", { name: "Time", exact: true }).fill("0");
  await expect(page.locator(".time-slider")).toContainText("t = 0");
  await lab.button("Close the window").click();

  await lab.box("Smoothness q").fill("1");
  await expect(plot.locator(".legendtext")).toContainText(["Parabolic, q = 1 (slope −1.9)"]);
  await lab.settled();
  for (const [format, content] of [
    ["CSV", '"Parabolic, q = 1","data",16,'],
    ["SVG", "<svg"],
  ]) {
    const [download] = await Promise.all([
      page.waitForEvent("download"),
      plot.getByRole("button", { name: format }).click(),
    ]);
    expect(readFileSync(await download.path(), "utf8")).toContain(content);
  }

  await lab.box("Target error").fill("1e-7");
  await expect(lab.region("Advisor")).toContainText("No box that fits in memory");
  await lab.box("Target error").fill("1e-4");
  await expect(lab.region("Advisor")).toContainText("extrapolated beyond the sweep");
  await lab.box("Target error").fill("0.1");
  await expect(lab.region("Advisor")).toContainText("as measured");
  const [, name, size] = /^([^,]+),.*R = ([\d.]+)$/.exec(await lab.region("Advisor").locator("strong").textContent());
  await lab.button("Apply").click();
  await expect(page.getByLabel("Method", { exact: true }).locator("option:checked")).toHaveText(name);
  await expect(lab.box("Window size δ/ε")).toHaveValue(size);
});

test("@long the parts of the error name their method, and a picked point goes when its size does", async ({
  lab,
  page,
}) => {
  await lab.openCase({
    study: "resonance",
    dimension: 1,
    micro: { kind: "formula", a: "2+sin(2*pi*y1)" },
    resolution: 16,
    sizes: Array.from({ length: 33 }, (_, step) => 4 + step / 4),
    methods: ["dirichlet", "regularised", "parabolic"].map((kind) => ({ kind })),
    split: true,
  });
  const plot = lab.region("Error against sampling size");
  await lab.plotted(plot);
  const { x, y } = await plot.locator(".trace").nth(0).locator(".point").nth(30).boundingBox();
  await page.mouse.move(x + 2, y + 2);
  await expect(plot.locator(".hovertext")).toContainText("11.5");
  await page.mouse.click(x + 2, y + 2);
  await expect(lab.button("Close the window")).toBeVisible();
  await lab.box("Largest size R").fill("8");
  await expect(lab.region("Inside a box")).toContainText("Click a point");

  await page.getByRole("radio", { name: "Parts" }).click();
  await page.getByLabel("Method whose parts are shown").selectOption({ index: 1 });
  await expect(plot.locator(".legendtext").first()).toHaveText("Regularised, q = 3: truncation");

  await lab.box("Target error").fill("0.1");
  await lab.button("Try off centre").click();
  await expect(lab.button("Try off centre")).toBeHidden();
});

test("@long cancelling a sweep keeps the points so far", async ({ lab, page }) => {
  const sizes = Array.from({ length: 120 }, (_, step) => 2 + step / 4);
  await lab.openCase(
    {
      study: "resonance",
      micro: { kind: "formula", a: "2+sin(2*pi*y1)*sin(2*pi*y2)" },
      resolution: 24,
      sizes,
      methods: [{ kind: "parabolic" }],
    },
    "error",
  );
  await lab.button("Run").click();
  const points = lab.region("Error against sampling size").locator(".point");
  await expect(points.nth(3)).toBeVisible();
  await lab.button("Cancel").click();
  await expect(page.locator(".status")).toContainText("Cancelled");
  expect(await points.count()).toBeGreaterThan(3);
  expect(await points.count()).toBeLessThan(120);
});

test("@long a drawn medium becomes random, with error bars", async ({ lab, page }) => {
  await lab.choose("Sampling error");
  await lab.choose("Random");
  await lab.box("Largest size R").fill("4");
  await lab.box("Monte Carlo samples").fill("5");
  await lab.settled();
  await expect(page.locator(".errorbar").first()).toBeVisible();
  await lab.choose("In mean");
  await expect(page.getByRole("figure", { name: "Error in mean" })).toBeVisible();
});

test("@long a point of the structure plays its micro wave, and the structure runs in time beside the homogenized one", async ({
  lab,
  page,
}) => {
  await openDemo(lab, "Windows that run a wave");
  await expect(lab.region("Comparisons and errors")).toContainText(/Macro mesh.*Micro mesh.*Modelling/);
  await lab.click(PART, [0.3, 0.4]);
  await expect(lab.region("Microstructure")).toContainText("Wave w(t)");
  await expect(page.locator(".front")).toBeVisible();
  await lab.button("Close the window").click();

  await lab.choose("Heat in time");
  await lab.settled();
  await expect(lab.region("Structure")).toContainText("Homogenized");
  const valueAt = async (frame) => {
    await page.getByRole("slider", { name: "Time", exact: true }).fill(frame);
    return Number(/= (\S+)/.exec(await lab.hover(PART, [0.5, 0.5]))[1]);
  };
  expect(await valueAt("0")).toBe(0);
  expect(await valueAt("100")).toBeCloseTo(0.3678, 1);
});
