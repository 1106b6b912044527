import { readFileSync } from "node:fs";
import { expect } from "@playwright/test";
import { decode } from "fast-png";
import { audit, misfits, PHONE } from "./audit.js";
import { CELL, Lab, LAYERS, test } from "./lab.js";

const STUDIES = ["Cell", "Structure", "Sampling error"];

async function expectAccessible({ page }, view) {
  expect.soft(await audit(page), view).toEqual([]);
}

test.describe("on a phone", () => {
  test.use(PHONE);

  test("the first view passes axe and fits, and a swipe scrolls it unless it holds a shape", async ({ lab, page }) => {
    await expectAccessible(lab, "the first view");
    const screen = await page.context().newCDPSession(page);
    async function swipeUp(point) {
      const [x, y] = await lab.spot(CELL, point);
      for (const rise of [0, 10, 30, 50])
        await screen.send("Input.dispatchTouchEvent", {
          type: rise ? "touchMove" : "touchStart",
          touchPoints: [{ x, y: y - rise }],
        });
      await screen.send("Input.dispatchTouchEvent", { type: "touchEnd", touchPoints: [] });
    }
    await swipeUp([0.33, 0.68]);
    await expect(lab.button("Undo")).toBeEnabled();
    expect(await page.evaluate(() => scrollY)).toBe(0);
    // A quick swipe flings the page on, which would carry the settings out of sight again.
    await page.evaluate(() => addEventListener("scrollend", () => (window.restsAt = scrollY)));
    await swipeUp([0.05, 0.1]);
    await expect.poll(() => page.evaluate(() => window.restsAt ?? 0)).toBeGreaterThan(0);
    await expect(page.locator(".band")).toHaveCount(0);
    await lab.button("Settings").press("Enter");
    await expect(lab.box("Title")).toBeInViewport();
  });
});

test("@long the page fits on both sides of each width at which its layout changes", async ({ lab }) => {
  for (const width of [360, 719, 720, 929, 930, 1099, 1100, 1259, 1260]) {
    await lab.page.setViewportSize({ width, height: 800 });
    await expect.poll(() => lab.page.evaluate(misfits), { message: `${width} px` }).toEqual([]);
  }
});

// Each view is seen in both themes and at both widths, though not in all four pairs.
for (const [name, options] of Object.entries({
  "light, wide": {},
  "dark, 390 px": { ...PHONE, colorScheme: "dark" },
})) {
  test.describe(`@long ${name}`, () => {
    test.use(options);
    test.slow();

    test("every study passes axe and fits, in every dimension", async ({ lab, page }) => {
      await lab.openCase(LAYERS);
      for (const study of STUDIES) {
        for (const dimension of ["1D", "3D", "2D"]) {
          await lab.choose(dimension);
          await lab.choose(study);
          await expectAccessible(lab, `${study} in ${dimension}`);
        }
      }
      await page.getByLabel("Method of the open box").selectOption({ index: 1 });
      await page.getByText("Advanced", { exact: true }).click();
      await expectAccessible(lab, "an open box");
    });

    test("so do the dialogs, the forms, a fault and the course", async ({ lab, page }) => {
      await lab.openFile("grains.png", readFileSync("public/thumbnails/polycrystal.png"));
      await expect(lab.button("Use this image")).toBeVisible();
      await expectAccessible(lab, "an import");
      for (const dialog of ["Gallery", "Export", "Share"]) {
        await page.keyboard.press("Escape");
        await lab.button(dialog).click();
        await expect(page.getByRole("dialog")).not.toContainText("Loading");
        await expectAccessible(lab, dialog);
      }
      await page.keyboard.press("Escape");

      await page.getByRole("list", { name: "Supports and loads" }).getByRole("button").first().click();
      await lab.box("Value u").fill("1 +");
      await lab.settled("error");
      await expectAccessible(lab, "a fault, over results that are out of date");
      await lab.choose("Cell");
      await lab.choose("Pattern");
      await lab.choose("Elasticity");
      await lab.button("Sweep a number…").click();
      await expectAccessible(lab, "a sweep of a pattern");

      await lab.open(`${lab.site}?lesson=averaging`);
      await page.locator(".task").first().getByRole("radio").first().check();
      await lab.button("Do it for me").first().click();
      await expect(page.locator(".answer")).toBeVisible();
      await expectAccessible(lab, "a lesson");
      await lab.button("All lessons").click();
      await expectAccessible(lab, "the lessons");
    });

    test("so do the ways to share, a comparison, a convergence study and an element", async ({ lab, page }) => {
      await lab.openCase(LAYERS);
      await lab.choose("Structure");
      await lab.settled();
      await lab.button("Pin to compare").click();
      await lab.button("Does it converge?").click();
      await expectAccessible(lab, "a comparison and a convergence study");
      await lab.button("Look inside an element").click();
      await expect(page.getByRole("dialog").locator(".colour-bar")).toBeVisible();
      await expectAccessible(lab, "an element");
      await page.keyboard.press("Escape");
      await lab.button("Share").click();
      for (const way of ["QR code", "Embed"]) {
        await lab.choose(way);
        await expectAccessible(lab, way);
      }
      await lab.choose("Link");
      await lab.button("Printable report").click();
      await expect(page.getByRole("heading", { name: "Set-up" })).toBeVisible();
      await expectAccessible(lab, "a report");
    });
  });
}

test("@long without WebGL every study gives numbers and plots, and the cell can be drawn", async ({ page, site }) => {
  await page.addInitScript(() => {
    const { getContext } = HTMLCanvasElement.prototype;
    HTMLCanvasElement.prototype.getContext = function (kind, options) {
      return kind.startsWith("webgl") ? null : getContext.call(this, kind, options);
    };
  });
  const lab = new Lab(page, site);
  const reason = page.getByText("no WebGL 2").filter({ visible: true }).first();
  await lab.open();
  await lab.openCase(LAYERS);
  expect(await lab.entry("k11")).toBe(1.8);
  await expect(reason).toBeVisible();
  await lab.choose("Rectangle");
  await lab.drag(CELL, [0.5, 0], [0.75, 1]);
  expect(await lab.entry("k22")).toBe(7);
  const [x, y] = await lab.spot(CELL, [0.6, 0.3]);
  const colour = async () => decode(await page.screenshot({ clip: { x, y, width: 1, height: 1 } })).data.subarray(0, 3);
  await expect.poll(async () => [...(await colour())]).toEqual([0xf0, 0xa6, 0x3c]);

  await lab.choose("Sampling error");
  await expect(lab.region("Error against sampling size").locator(".point").first()).toBeVisible();
  await lab.choose("Structure");
  for (const dimension of ["1D", "2D", "3D"]) {
    await lab.choose(dimension);
    expect(Number(await lab.figure("Energy norm"))).toBeGreaterThan(0);
    await expect(reason).toBeVisible();
  }
  await expectAccessible(lab, "3D without WebGL");
  expect(lab.faults).toEqual([]);
});
