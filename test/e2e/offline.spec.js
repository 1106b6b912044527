import { cpSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { expect } from "@playwright/test";
import { test } from "./host.js";
import { Lab, LAYERS } from "./lab.js";

test.use({ serviceWorkers: "allow" });

const versionOf = ({ page }) => page.locator("html").getAttribute("data-version");
const storedBuilds = ({ page }) => page.evaluate(async () => (await caches.keys()).map((name) => name.split(" ")[2]));
const returnTo = ({ page }) => page.evaluate(() => document.dispatchEvent(new Event("visibilitychange")));

async function visit(context, site) {
  const lab = new Lab(await context.newPage(), new URL("/", site).href);
  await lab.open(site);
  await expect(lab.page.locator("html")).toHaveAttribute("data-offline", "ready");
  return lab;
}

/** Takes a new worker to read the file, code that the running workers have not needed yet, and the 3D views. */
async function expectToSolveAnew(lab) {
  await lab.openCase(LAYERS);
  expect(await lab.entry("k11")).toBe(1.8);
  await lab.choose("3D");
  expect(await lab.entry("k33")).toBe(5);
  await expect(lab.page.locator(".viewport.space").first()).toBeVisible();
}

test("after one visit the lab works without its host", async ({ context, host }) => {
  // The notice goes after a few seconds, so it is watched for from the start.
  const noticed = context.waitForEvent("page").then((own) => own.getByText("The lab now works offline.").waitFor());
  const [lab] = await Promise.all([visit(context, host.site), noticed]);
  const { page } = lab;
  host.down = true;
  await expectToSolveAnew(lab);

  await lab.open(`${host.site}index.html?lesson=averaging`);
  await expect(page.locator(".katex").first()).toBeVisible();
  expect(await page.evaluate(async () => (await document.fonts.load("12px KaTeX_Size4")).length)).toBe(1);
  const files = readdirSync("dist/site", { recursive: true }).filter((name) => /\.(?!ttf|woff$)\w+$/.test(name));
  const missing = await page.evaluate(
    async (names) => {
      const found = await Promise.all(
        names.map((name) =>
          fetch(name)
            .then(({ ok }) => ok)
            .catch(() => false),
        ),
      );
      return names.filter((_, index) => !found[index]);
    },
    files.filter((name) => name !== "sw.js"),
  );
  expect(missing).toEqual([]);
  await expect(lab.region("Update")).toHaveCount(0);
  expect(lab.faults.filter((fault) => !fault.includes("fetching the script"))).toEqual([]);
});

test.describe("@long", () => {
  let folder;
  let next;

  /** A second build, in which every script has another name and the first demo another title. */
  test.beforeAll(async () => {
    folder = mkdtempSync(join(tmpdir(), "homlab-"));
    const publicDir = join(folder, "public");
    cpSync("public", publicDir, { recursive: true });
    const welcome = join(publicDir, "demos/welcome.json");
    writeFileSync(welcome, JSON.stringify({ ...JSON.parse(readFileSync(welcome, "utf8")), title: "Next welcome" }));
    next = join(folder, "site");
    const names = "assets/next-[name]-[hash].js";
    const output = { entryFileNames: names, chunkFileNames: names };
    const { build } = await import("vite");
    await build({ publicDir, build: { outDir: next, emptyOutDir: true, rolldownOptions: { output } } });
  });
  test.afterAll(() => rmSync(folder, { recursive: true }));

  async function hasNextDemo(lab) {
    await lab.button("Gallery").click();
    await expect(lab.page.locator(".demo img").first()).toHaveJSProperty("naturalWidth", 208);
    const count = await lab.page.locator(".demo:has(img)", { hasText: "Next welcome" }).count();
    await lab.page.keyboard.press("Escape");
    return count > 0;
  }

  test("an open tab keeps its build through an update, and its work through the reload", async ({ context, host }) => {
    const old = await visit(context, host.site);
    const first = await versionOf(old);
    host.sites["/courses/lab/"] = next;
    const fresh = await visit(context, host.site);
    const second = await versionOf(fresh);
    expect(second).not.toBe(first);
    await expect(old.region("Update")).toBeVisible();
    await expect(fresh.region("Update")).toHaveCount(0);
    expect(await hasNextDemo(fresh)).toBe(true);

    await old.page.bringToFront();
    await expectToSolveAnew(old);
    expect(await hasNextDemo(old)).toBe(false);
    expect(await storedBuilds(old)).toEqual([first, second]);
    expect([...old.faults, ...fresh.faults]).toEqual([]);

    host.down = true;
    await old.box("Conductivity of phase 1").fill("3");
    await Promise.all([old.page.waitForEvent("load"), old.button("Reload").click()]);
    expect(await old.entry("k11")).toBe(1.5);
    expect(await versionOf(old)).toBe(second);
    await expect.poll(() => storedBuilds(old)).toEqual([second]);
    await expect(old.region("Update")).toHaveCount(0);
  });

  test("a lone tab learns of an update, but not of half of one", async ({ context, host }) => {
    const lab = await visit(context, host.site);
    const first = await versionOf(lab);
    // The browser would merge the check below with the lab's own first one, if that were still under way.
    await lab.page.evaluate(async () => void (await (await navigator.serviceWorker.ready).update()));
    host.sites["/courses/lab/"] = next;
    host.lacking = /plotly/;
    const outcome = await lab.page.evaluate(async () => {
      const { installing } = await (await navigator.serviceWorker.ready).update();
      await new Promise((resolve) => (installing.onstatechange = resolve));
      return installing.state;
    });
    expect(outcome).toBe("redundant");
    host.down = true;
    await lab.page.reload();
    await lab.settled();
    expect(await versionOf(lab)).toBe(first);
    await expect(lab.page.locator("html")).toHaveAttribute("data-offline", "ready");

    Object.assign(host, { down: false, lacking: /^$/ });
    await returnTo(lab);
    await lab.button("Not now").click();
    await expect(lab.region("Update")).toHaveCount(0);
  });

  test("labs on one origin are kept apart, and a cleared cache is filled again", async ({ context, host }) => {
    host.sites["/courses/lab/next/"] = next;
    const outer = await visit(context, host.site);
    await outer.page.evaluate(async () => caches.delete((await caches.keys())[0]));
    await returnTo(outer);
    await expect.poll(() => outer.page.evaluate(async () => Boolean(await caches.match("./")))).toBe(true);
    const inner = await visit(context, `${host.site}next/`);
    const versions = [await versionOf(outer), await versionOf(inner)];
    expect(await storedBuilds(inner)).toEqual(versions);
    host.down = true;
    for (const [index, lab] of [outer, inner].entries()) {
      await lab.page.reload();
      await lab.settled();
      expect(await versionOf(lab)).toBe(versions[index]);
      await expect(lab.region("Update")).toHaveCount(0);
    }
  });

  test("a lab in a frame, or without service workers, solves and stores nothing", async ({ context, host, page }) => {
    writeFileSync(join(folder, "index.html"), `<iframe src="${host.site}" width="1200" height="800"></iframe>`);
    host.sites["/notes/"] = folder;
    const errors = [];
    context.on("weberror", (error) => errors.push(error.error()));
    await page.goto(`${host.origin}/notes/`);
    await expect(page.frameLocator("iframe").locator("html")).toHaveAttribute("data-status", "done");
    await page.waitForLoadState("networkidle");
    await page.addInitScript(() => {
      delete Navigator.prototype.serviceWorker;
      delete Navigator.prototype.locks;
    });
    await new Lab(page, host.site).open();
    await page.waitForLoadState("networkidle");
    expect(host.requests).not.toContain("/courses/lab/sw.js");
    expect(errors).toEqual([]);
  });
});
