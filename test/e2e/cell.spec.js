import { expect } from "@playwright/test";
import { readCase } from "../../src/io/case-file.ts";
import { CELL, test } from "./lab.js";

const phases = [{ a: 1 }, { a: 10 }];
const block = (x, y) => ({ type: "rectangle", center: [x, y], size: [0.2, 0.1] });
const open = (lab, ...shapes) =>
  lab.openCase({ study: "cell", micro: { kind: "shapes", shapes }, phases, resolution: 20 });
const caseOf = async (lab) => readCase(await lab.link());
const shapesOf = async (lab) => (await caseOf(lab)).micro.shapes;
const near = (...values) => values.map((value) => expect.closeTo(value, 1));

test("with the mouse, shapes are banded, moved, turned, copied and given corners", async ({ lab, page }) => {
  await open(lab, block(0.2, 0.3), block(0.6, 0.3), block(0.5, 0.8));
  await lab.drag(CELL, [0.05, 0.1], [0.8, 0.5]);
  await expect(page.getByText("2 shapes")).toBeVisible();
  await lab.drag(CELL, [0.2, 0.3], [0.3, 0.4]);
  const handle = await page.locator(".handle.turn").boundingBox();
  await page.mouse.move(handle.x + 5, handle.y + 5);
  await page.mouse.down();
  await page.keyboard.down("Shift");
  await page.mouse.move(...(await lab.spot(CELL, [0.51, 0.7])), { steps: 2 });
  await page.mouse.up();
  await lab.click(CELL, [0.5, 0.8]);
  await page.keyboard.up("Shift");
  await lab.button("Duplicate").click();
  const shapes = await shapesOf(lab);
  expect(shapes).toHaveLength(6);
  expect(shapes.slice(0, 2)).toMatchObject([
    { center: near(0.5, 0.2), angle: 90 },
    { center: near(0.5, 0.6), angle: 90 },
  ]);

  await lab.button("Add a polygon").click();
  await lab.drag(CELL, [0.5, 0.3], [0.5, 0.1]);
  expect((await shapesOf(lab))[6].points).toEqual([[0.3, 0.3], near(0.5, 0.1), [0.7, 0.3], [0.5, 0.7]]);
  await lab.button("Undo").click();
  expect((await shapesOf(lab))[6].points).toHaveLength(3);
});

test("with the keyboard alone, a polygon is reshaped, copied, mirrored and ordered", async ({ lab, page }) => {
  await open(lab, block(0.2, 0.8));
  await lab.button("Add a polygon").press("Enter");
  await page.getByRole("application", { name: CELL }).focus();
  const keys = [".", "i", "Shift+ArrowDown", ".", "Delete", "Escape", "Control+c", "Control+v", "h", "0", "b"];
  for (const key of [...keys, "Tab", "Tab", "r", "Shift+ArrowRight"]) await page.keyboard.press(key);
  expect(await shapesOf(lab)).toMatchObject([
    { phase: 0, points: [near(0.667, 0.2), near(0.467, 0.1), near(0.467, 0.6)] },
    { angle: 15, center: [0.3, 0.8] },
    {
      phase: 1,
      points: [
        [0.3, 0.3],
        [0.5, 0.2],
        [0.5, 0.7],
      ],
    },
  ]);
  await page.getByRole("application", { name: CELL }).press("Control+a");
  await page.keyboard.press("Delete");
  expect(await lab.entry("k11")).toBe(1);
});

test.describe("on a phone", () => {
  test.use({ hasTouch: true, viewport: { width: 390, height: 800 } });

  test("a finger draws, selects several shapes, moves and mirrors them", async ({ lab, page }) => {
    await open(lab, block(0.2, 0.2));
    const screen = await page.context().newCDPSession(page);
    async function swipe(...points) {
      for (const [index, point] of points.entries()) {
        const [x, y] = await lab.spot(CELL, point);
        await screen.send("Input.dispatchTouchEvent", {
          type: index ? "touchMove" : "touchStart",
          touchPoints: [{ x, y }],
        });
      }
      await screen.send("Input.dispatchTouchEvent", { type: "touchEnd", touchPoints: [] });
    }
    await page.getByRole("radio", { name: "Circle", exact: true }).tap();
    await swipe([0.6, 0.6], [0.7, 0.6], [0.8, 0.6]);
    await lab.button("Add to the selection").tap();
    await page.touchscreen.tap(...(await lab.spot(CELL, [0.2, 0.2])));
    await swipe([0.6, 0.6], [0.65, 0.6], [0.7, 0.6]);
    await lab.button("Mirror left to right").tap();
    expect(await shapesOf(lab)).toMatchObject([
      { center: near(0.7, 0.2) },
      { center: near(0.3, 0.6), radius: expect.closeTo(0.2, 1) },
    ]);
  });
});

test("@long a pattern shows what it achieved or why it cannot, and takes materials and formulas", async ({
  lab,
  page,
}) => {
  await open(lab);
  await lab.choose("Pattern");
  await lab.box("Fraction").fill("0.85");
  await expect(lab.alert).toContainText("cannot be placed");
  await lab.button("Laminate").click();
  await expect(page.getByText("Asked for 50.00 %; the mesh holds 50.00 %")).toBeVisible();
  await page.getByLabel("Material from the library").selectOption("Steel");
  await expect(page.locator(".notice")).toContainText("has no unit");
  await page.getByLabel("Unit of the moduli").selectOption("W/(m K)");
  await page.getByLabel("Symmetry").selectOption("Principal values");
  await lab.box("Values, 2").fill("7");
  await lab.box("Fraction").fill("0.25 + x1");
  await lab.box("Position x, x").fill("0.5");
  await expect.poll(() => lab.entry("k22")).toBeCloseTo(0.25 + 0.75 * 7, 5);
  await lab.button("Edit as shapes").click();
  await expect(lab.button("Shape 1, polygon")).toBeAttached();
  expect(await lab.entry("k22")).toBeCloseTo(5.5, 5);
});
