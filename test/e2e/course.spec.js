import { expect } from "@playwright/test";
import { test } from "./lab.js";

test("a student follows a lesson's address, predicts, tries, and gets back to their own work", async ({
  lab,
  page,
}) => {
  await lab.box("Title").fill("My plate");
  await lab.open(`${lab.site}?lesson=averaging`);
  await expect(lab.box("Title")).toHaveValue("Lesson: Why averaging fails");
  const [first, second, third] = ["A better conductor", "A far better one", "Thinner layers"].map((name) =>
    lab.region(name),
  );
  await expect(first.locator(".katex").first()).toBeVisible();

  await first.getByRole("radio", { name: "Less than 2" }).press("Space");
  await lab.box("Period ε").fill("0.25");
  await lab.box("Conductivity of phase 1").fill("10");
  await lab.settled();
  await expect(first).toContainText("also differs in epsilon");
  await expect(page.locator(".answer")).toHaveCount(0);
  await lab.box("Period ε").fill("0.125");
  // The harmonic mean of 1 and 10.
  await expect(first.locator(".answer")).toContainText(/As you predicted.*1\.818/);

  // It compares with the case of the second task, which is skipped.
  await third.getByRole("radio", { name: "As far as before" }).check();
  await third.getByRole("button", { name: "Do it for me" }).press("Enter");
  await expect(third.locator(".answer")).toContainText("Not what you predicted");
  await expect(second.locator(".answer")).toHaveCount(0);

  await expect(page).toHaveURL(/\?lesson=averaging#c1/);
  await page.reload();
  await expect(page.locator(".answer")).toHaveCount(2);
  await expect(lab.button("Next lesson")).toBeVisible();
  await lab.button("Next lesson").press("Enter");
  await expect(page.getByRole("heading", { name: "The cell problem" })).toBeFocused();
  await lab.button("All lessons").click();
  await expect(page.getByRole("button", { name: /Why averaging fails.*2 of 3/ })).toBeVisible();

  await lab.button("Back to my work: My plate").click();
  await expect(lab.box("Title")).toHaveValue("My plate");
  await expect(page).not.toHaveURL(/lesson/);

  await lab.button("Gallery").click();
  await page.getByRole("searchbox").fill("rayleigh 1892");
  await expect(page.locator(".demo")).toHaveText([/Spheres in a cubic array/]);
  await expect(page.locator(".demo img")).toHaveJSProperty("naturalWidth", 208);
  await page.getByRole("searchbox").fill("");
  await expect(page.getByRole("button", { name: /^My plate/ })).toBeVisible();
  await expect(page.getByRole("button", { name: /^Lesson:/ })).toHaveCount(0);
});
