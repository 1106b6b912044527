import { readFile } from "node:fs/promises";
import { expect } from "@playwright/test";
import { CELL, test } from "./lab.js";

test("a radius is swept, picked from the plot and solved for, while the case stays live", async ({ lab, page }) => {
  await lab.openCase({
    study: "cell",
    micro: { kind: "shapes", shapes: [{ type: "circle", center: [0.5, 0.5], radius: 0.2 }] },
    phases: [{ a: 1 }, { name: "<a href='#x'>Disc</a>", a: 10 }],
  });
  await lab.button("Sweep a number…").click();
  const card = lab.region("Sweep");
  const points = card.locator(".scatterlayer .trace").first().locator(".point");
  await expect(points).toHaveCount(9);
  await expect(card.locator(".legend")).toContainText(/Hashin-Shtrikman upper.*Mori-Tanaka.*This case/);
  await lab.plotted(card);

  // The sixth point is the radius 0.3, where Maxwell Garnett gives 1.602. Adopting it leaves the curve as it is.
  await card.evaluate((element) => {
    const note = () => (element.dataset.rerun ||= element.querySelector(".tag")?.textContent ?? "");
    new MutationObserver(note).observe(element, { childList: true, subtree: true });
  });
  const { x, y } = await points.nth(5).boundingBox();
  await page.mouse.move(x, y);
  await expect(card.locator(".hovertext")).toBeVisible();
  await page.mouse.click(x + 2, y + 2);
  await expect.poll(() => lab.entry("k11")).toBeCloseTo(1.602, 1);
  await expect(card).not.toHaveAttribute("data-rerun", /./);

  await lab.box("Target value").fill("50");
  await lab.button("Solve").click();
  await expect(card).toContainText("50 is out of reach");
  await lab.box("Target value").fill("2");
  await page.keyboard.press("Enter");
  await lab.button("Use it").click();
  await expect.poll(() => lab.entry("k11")).toBeCloseTo(2, 1);

  for (const [format, content] of [
    ["CSV", /"Mori-Tanaka","curve",0\.05,1\.01/],
    ["SVG", /^<svg/],
    ["PNG", /^.PNG/],
  ]) {
    const [download] = await Promise.all([
      page.waitForEvent("download"),
      card.getByText(format, { exact: true }).click(),
    ]);
    expect(await readFile(await download.path(), "latin1")).toMatch(content);
  }

  await lab.click(CELL, [0.5, 0.5]);
  await page.keyboard.press("Delete");
  await expect(card).toContainText('no number "micro.shapes.0.radius"');
  expect(await lab.entry("k11")).toBe(1);

  await card.getByRole("combobox", { name: "Number to sweep" }).selectOption("phases.1.a");
  await expect(card.locator(".xtitle")).toHaveText("Conductivity of <a href='#x'>Disc</a>");
  await lab.settled();
});
