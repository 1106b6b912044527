import { readFileSync } from "node:fs";
import { expect } from "@playwright/test";
import { test } from "./lab.js";

const MESH = `$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$PhysicalNames\n2\n2 1 "soft"\n2 2 "<b>hard</b>"\n$EndPhysicalNames
$Nodes\n6\n1 0 0 0\n2 10 0 0\n3 10 10 0\n4 0 10 0\n5 20 0 0\n6 20 10 0\n$EndNodes
$Elements\n2\n1 3 2 1 1 1 2 3 4\n2 3 2 2 2 2 5 6 3\n$EndElements\n`;

const dialog = (page) => page.getByRole("dialog");

test("a mesh becomes the cell and then the part, and the export follows the case", async ({ lab, page }) => {
  await lab.dropFile("box.msh", Buffer.from(MESH));
  await expect(dialog(page).getByRole("list", { name: "Facts" })).toContainText("2 quads");
  await lab.box("Conductivity of <b>hard</b>").fill("9/3");
  await lab.button("Use as the cell").click();
  expect([await lab.entry("k11"), await lab.entry("k22")]).toEqual([1.5, 2]);

  await lab.openFile("box.msh", Buffer.from(MESH));
  await lab.choose("As the part");
  await lab.button("Use as the part").click();
  // A flux of 1 through k11 = 1.5 over a length of 20.
  await expect.poll(() => lab.figure("u at the nodes")).toBe("0 to 13.3333");

  await lab.button("Export").click();
  await expect(lab.region("Content")).toContainText(String.raw`1.500000 & 0 \\ 0 & 2.000000`);
  await lab.choose("CSV, nodes");
  await expect(lab.region("Content")).toContainText("20,10,13.33333");
  await lab.region("Export: Cell").getByRole("radio", { name: ".vtu" }).click();
  const [download] = await Promise.all([page.waitForEvent("download"), lab.button("Download").click()]);
  expect(download.suggestedFilename()).toBe("box-msh-cell.vtu");
  expect(readFileSync(await download.path(), "utf8")).toContain('NumberOfCells="2"');
});

test("@long a raw file is asked for its size, and its axes and pages can be chosen", async ({ lab, page }) => {
  const pages = [Array(8).fill(0), [0, 0, 255, 255, 0, 0, 255, 255], Array(8).fill(255)];
  await lab.dropFile("scan.raw", pages.flat());
  await expect(dialog(page).getByRole("alert")).toContainText("does not say its size");
  for (const [name, count] of Object.entries({ Width: "4", Height: "2", Pages: "3" })) await lab.box(name).fill(count);
  await expect(dialog(page)).toContainText("4 × 2 × 3 voxels");
  await dialog(page).getByLabel("Axes").selectOption("zxy");
  await expect(dialog(page)).toContainText("2 × 4 × 3 voxels");
  await lab.choose("One page");
  await expect(dialog(page)).toContainText("Page 2 of 3 is used.");
  await lab.button("Use this image").click();
  expect([await lab.entry("k11"), await lab.entry("k22")]).toEqual([5.5, 1.818182]);
});

test("@long cells pasted from a spreadsheet open as a grid, and one undo takes the import back", async ({
  lab,
  page,
}) => {
  const before = await lab.entry("k11");
  await page.evaluate(() => {
    const clipboardData = new DataTransfer();
    clipboardData.setData("text/plain", "0,5\t0,5\r\n2\t2\r\n");
    document.body.dispatchEvent(new ClipboardEvent("paste", { clipboardData, bubbles: true }));
  });
  await lab.box("Conductivity of 2").fill("3");
  await lab.button("Use this image").click();
  expect([await lab.entry("k11"), await lab.entry("k22")]).toEqual([2, 1.5]);
  await lab.button("Undo").click();
  await expect.poll(() => lab.entry("k11")).toBe(before);
});
