// Each mistake gets a message with its cause and place, and nothing is lost.
import { expect } from "@playwright/test";
import { PART, test } from "./lab.js";

test("a cut link", async ({ lab, page }) => {
  await lab.box("Conductivity of phase 1").fill("7");
  const mine = await lab.entry("k11");
  const link = await lab.link();
  await page.goto("about:blank");
  await lab.open(link.slice(0, -10), "error");
  await expect(lab.alert).toContainText(/cut short or damaged: its case stops after \d+ characters/);
  await expect(page.locator("[data-entry]")).toHaveCount(0);
  await lab.button("Go to the lab").click();
  expect(await lab.entry("k11")).toBe(mine);
});

test("a formula with a typo", async ({ lab, page }) => {
  await lab.choose("Formula");
  await lab.box("Conductivity a").fill("2 + cso(2*pi*y1)");
  await lab.settled("error");
  await expect(lab.alert).toContainText('Unknown function "cso" at character 5');
  await expect(page.locator(".card", { hasText: "Effective tensor" })).toContainText("out of date");
  await page.reload();
  await expect(lab.box("Conductivity a")).toHaveValue("2 + cso(2*pi*y1)");
  await lab.box("Conductivity a").fill("2 + cos(2*pi*y1)");
  expect(await lab.entry("k11")).toBeCloseTo(Math.sqrt(3), 3);
});

test("a coefficient that is not positive", async ({ lab }) => {
  const before = await lab.entry("k11");
  await lab.box("Conductivity of phase 1").fill("-2");
  await expect(lab.alert).toContainText("must be positive and finite, but is -2 in phase 1 (Fibre)");
  await expect(lab.box("Conductivity of phase 1")).toHaveAttribute("aria-invalid", "true");
  await lab.button("Undo").click();
  expect(await lab.entry("k11")).toBe(before);
  await lab.choose("Formula");
  await lab.box("Conductivity a").fill("cos(2*pi*y1)");
  await expect(lab.alert).toContainText(/must be positive .* at y = \(0.25/);
});

test("a self-crossing outline, mended by dragging, and then a part with no support", async ({ lab, page }) => {
  await lab.choose("Draw lines");
  await lab.choose("New part");
  await lab.click(PART, [0, 0], [1, 1], [1, 0], [0, 1], [0, 0]);
  await expect(lab.alert).toContainText('"part" crosses itself: edges 1 and 3 meet at (0.5, 0.5)');
  await expect(page.locator(".fault")).toBeVisible();
  await lab.drag(PART, [1, 0], [0.6, 1]);
  await lab.drag(PART, [1, 1], [1, 0]);
  await expect(lab.alert).toContainText("The part has no support");
  await lab.click(PART, [0, 0.5]);
  await lab.choose("Fixed value");
  await lab.box("Value u").fill("5");
  expect(await lab.figure("u at the nodes")).toBe("5.00000 to 5.00000");
});

test("a file that is no case", async ({ lab }) => {
  const before = await lab.entry("k11");
  await lab.openFile("notes.json", Buffer.from('{"version":1,"study":"cell","mikro":{}}'));
  await expect(lab.alert).toContainText('Unknown key "mikro". Did you mean "micro"?');
  await lab.button("Back to my work").click();
  expect(await lab.entry("k11")).toBe(before);
});

test("markup in a case stays text", async ({ lab, page }) => {
  const markup = "<img src=x onerror=alert(1)><b>bold</b>";
  await lab.openCase(
    { study: "cell", notes: markup, micro: { kind: "shapes" }, phases: [{ a: -1, name: markup }] },
    "error",
  );
  await expect(lab.alert).toContainText(markup);
  await expect(page.locator(".notes")).toHaveText(markup);
  await expect(page.locator("b, img[src=x]")).toHaveCount(0);
});

test("an autosave of format 1 opens", async ({ lab, page }) => {
  const { link } = (await import("../case/frozen/v1-pixels-cell.json", { with: { type: "json" } })).default;
  const entry = JSON.stringify({ title: "Old", time: 1797730000000, fragment: link.split("#")[1] });
  await page.evaluate((text) => localStorage.setItem("homlab:work:old", text), entry);
  await page.goto("about:blank");
  await lab.open();
  expect(await lab.entry("C1111")).toBe(2.150121);
});
