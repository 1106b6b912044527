// What happens to the user's work when the browser, not the user, goes wrong.
import { expect } from "@playwright/test";
import { decode } from "fast-png";
import { CELL, Lab, test } from "./lab.js";

const POLICY =
  "default-src 'self'; script-src 'self' 'wasm-unsafe-eval'; style-src 'self' 'unsafe-inline'; " +
  "img-src 'self' data: blob:; font-src 'self' data:";

const savedTitles = (page) =>
  page.evaluate(() =>
    Object.entries(localStorage)
      .filter(([key]) => key.startsWith("homlab:work:"))
      .map(([, entry]) => JSON.parse(entry).title)
      .toSorted(),
  );

test("two tabs that resume the same work each keep their own", async ({ lab, page, site }) => {
  await lab.box("Title").fill("Start");
  await expect.poll(() => savedTitles(page)).toEqual(["Start"]);
  const second = new Lab(await page.context().newPage(), site);
  await second.open();
  await second.box("Title").fill("Second tab");
  await expect.poll(() => savedTitles(page)).toEqual(["Second tab"]);
  await page.bringToFront();
  await lab.box("Title").fill("First tab");
  await expect.poll(() => savedTitles(page)).toEqual(["First tab", "Second tab"]);
});

test("an edit survives a reload, or a visit elsewhere, that comes before the address has it", async ({ lab, page }) => {
  await expect.poll(() => page.url()).toContain("#");
  const reloads = () => page.reload();
  const visitsElsewhere = async () => {
    await page.goto("about:blank");
    await page.goBack();
  };
  for (const [period, leave] of [
    ["0.03", reloads],
    ["0.04", visitsElsewhere],
  ]) {
    await page.evaluate(() => {
      History.prototype.replaceState = () => {};
    });
    await lab.box("Period ε").fill(period);
    await leave();
    await expect(lab.box("Period ε")).toHaveValue(period);
    await lab.settled();
    await expect.poll(() => page.evaluate(() => Object.keys(sessionStorage))).toEqual([]);
  }
});

test("a case that crashed the tab waits for Run", async ({ lab, page }) => {
  const before = await lab.entry("k11");
  // A crash skips the page's farewell, and so leaves the mark that a run has set.
  await page.evaluate(() => {
    Storage.prototype.removeItem = () => {};
  });
  await lab.box("Period ε").fill("0.03");
  await lab.settled();
  await page.reload();
  await expect(page.locator(".status")).toContainText("stopped while solving");
  await expect(lab.box("Period ε")).toHaveValue("0.03");
  await lab.button("Run").click();
  expect(await lab.entry("k11")).toBe(before);
  await page.reload();
  await lab.settled();
});

test("full storage is reported, and the lab goes on", async ({ lab, page }) => {
  await page.evaluate(() => {
    for (let size = 1 << 22, key = 0; size >= 1;) {
      try {
        localStorage.setItem(`filler ${key++}`, "x".repeat(size));
      } catch {
        size >>= 1;
      }
    }
  });
  await lab.box("Period ε").fill("0.03");
  await expect(page.getByText("Autosave is off")).toBeVisible();
  await lab.settled();
});

test("a lost WebGL context comes back with its picture", async ({ lab, page }) => {
  const [x, y] = await lab.spot(CELL, [0.33, 0.68]);
  const colour = async () => [
    ...decode(await page.screenshot({ clip: { x, y, width: 1, height: 1 } })).data.subarray(0, 3),
  ];
  const fibre = [240, 166, 60];
  await expect.poll(colour).toEqual(fibre);
  const loss = await lab
    .region("Microstructure")
    .locator("canvas")
    .evaluateHandle((canvas) => canvas.getContext("webgl2").getExtension("WEBGL_lose_context"));
  await loss.evaluate((extension) => extension.loseContext());
  await expect.poll(colour).not.toEqual(fibre);
  await loss.evaluate((extension) => extension.restoreContext());
  await expect.poll(colour).toEqual(fibre);
});

test("the page solves and plots under a content security policy without eval", async ({ lab, page }) => {
  await page.context().route("**/*", async (route) => {
    const response = await route.fetch();
    await route.fulfill({ response, headers: { ...response.headers(), "content-security-policy": POLICY } });
  });
  await page.goto("about:blank");
  await lab.open();
  await lab.choose("Sampling error");
  await expect(lab.region("Error against sampling size").locator(".legendtext")).toHaveCount(4);
  await Promise.all([page.waitForEvent("download"), lab.button("SVG").click()]);
  await page.context().unrouteAll({ behavior: "ignoreErrors" });
});
