import { expect } from "@playwright/test";
import { CELL, laidOut, PART, test } from "./lab.js";

/** Runs in the page: whether the focus is drawn, and within the screen. */
function showsFocus(element) {
  const { outlineStyle, strokeWidth } = getComputedStyle(element);
  const { top, bottom } = element.getBoundingClientRect();
  return (outlineStyle !== "none" || parseFloat(strokeWidth) >= 2) && bottom > 0 && top < innerHeight;
}

/** Presses a key until the target has the focus. */
async function reach(target, key = "Tab") {
  await laidOut(target.page());
  const handle = await target.elementHandle();
  for (let presses = 0; presses < 60; presses++) {
    if (await handle.evaluate((element) => element === document.activeElement)) break;
    await target.page().keyboard.press(key, { delay: key.startsWith("Arrow") ? 30 : 0 });
  }
  await expect(target).toBeFocused();
  expect(await target.evaluate(showsFocus)).toBe(true);
}

test("by keyboard alone: a demo, a shape, a number, a support and a load, a window, a link", async ({ lab, page }) => {
  const { keyboard } = page;
  const radio = (name) => page.getByRole("radio", { name, exact: true });
  const editor = (name) => page.getByRole("application", { name, exact: true });
  async function press(target, key) {
    await reach(target, key);
    await keyboard.press("Enter");
  }

  await press(lab.button("Gallery"));
  await expect(page.locator(".demo").first()).toBeVisible();
  await keyboard.type("plate tilted");
  await press(page.getByRole("button", { name: /^A plate of tilted fibres/ }));
  await expect(lab.button("Gallery")).toBeFocused();
  const before = await lab.entry("k11");

  await reach(radio("Select and move"));
  await press(radio("Circle"), "ArrowRight");
  await press(editor(CELL));
  await keyboard.press("Shift+ArrowRight");
  await expect(lab.box("Centre, x")).toHaveValue("0.6");
  expect(await lab.entry("k11")).toBeGreaterThan(before);

  await press(lab.button("Settings"), "Shift+Tab");
  await reach(lab.box("Conductivity of phase 1"));
  await keyboard.type("1");
  // Both phases are now alike.
  expect(await lab.entry("k11")).toBe(1);

  const edges = page.getByRole("button", { name: /^Edge outline/ });
  for (const [edge, condition, value] of [
    [0, "Fixed value", "-7"],
    [1, "Heat flux", "900"],
  ]) {
    await press(edges.nth(edge), edge === 0 ? "Shift+Tab" : "Tab");
    await reach(radio("Insulated"));
    await press(radio(condition), "ArrowRight");
    await keyboard.press("Tab");
    await keyboard.press("Control+a");
    await keyboard.type(value);
    await press(lab.button("Close the edge card"), "Shift+Tab");
  }
  // The held edge is the coldest place, and the heated one is hotter than any that is held.
  const [least, greatest] = (await lab.figure("u at the nodes")).split(" to ").map(Number);
  expect(least).toBe(-7);
  expect(greatest).toBeGreaterThan(100);

  await expect(editor(PART)).toBeFocused();
  await keyboard.press("ArrowDown");
  await keyboard.press("Enter");
  await expect(lab.region("Microstructure").locator(".colour-bar")).toContainText("Flux");

  await press(lab.button("Share"), "Shift+Tab");
  await expect(lab.box("Link")).toHaveValue(/#c1/);
  await keyboard.press("Escape");
  await expect(lab.button("Share")).toBeFocused();
});

test("@long Tab goes round the whole page, in sight, and past a cell of many shapes", async ({ lab, page }) => {
  const shapes = Array.from({ length: 40 }, (_, at) => ({
    type: "circle",
    center: [at / 40, 0.5],
    radius: 0.1,
    phase: 1,
  }));
  await lab.openCase({ study: "cell", micro: { kind: "shapes", shapes }, phases: [{ a: 1 }, { a: 10 }] });
  const editor = page.getByRole("application", { name: CELL });
  await reach(editor);
  const camera = await editor.getAttribute("data-camera");
  await page.keyboard.press("+");
  await expect(editor).not.toHaveAttribute("data-camera", camera);
  await page.keyboard.press("Tab");
  await page.keyboard.press("PageUp");
  await expect(lab.button("Shape 40, circle")).toBeFocused();
  await page.keyboard.press("Tab");
  await expect(lab.region("Microstructure").getByRole("button", { name: "Zoom in" })).toBeFocused();

  for (const study of ["Structure", "Sampling error"]) {
    await lab.choose(study);
    await lab.plotted(page);
    let presses = 0;
    do {
      await page.keyboard.press("Tab");
      const focused = await page.evaluateHandle(() => document.activeElement);
      const html = await focused.evaluate((element) => element.cloneNode().outerHTML);
      if (!html.startsWith("<body")) expect(await focused.evaluate(showsFocus), html).toBe(true);
      expect(presses++).toBeLessThan(200);
    } while ((await page.locator(".studies :focus").count()) === 0);
  }
  await page.getByLabel("Method of the open box").selectOption({ index: 2 });
  await expect(lab.region("Microstructure")).toContainText("The medium");
});
