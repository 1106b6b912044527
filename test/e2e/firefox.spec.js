import { writeFileSync } from "node:fs";
import { expect } from "@playwright/test";
import { decode, encode } from "fast-png";
import { findFirefox } from "../../.ci/find-browser.js";
import { launchFirefox } from "./firefox.js";
import { test } from "./host.js";

const ABSENT = "FIREFOX WAS NOT TESTED: install firefox-esr, or name a Firefox in HOMLAB_FIREFOX.";

/** The left third is dark. With conductivities 1 and 10, the means across and along are 2.5 and 7. */
const STRIPES = encode({
  width: 6,
  height: 6,
  channels: 1,
  data: Uint8Array.from({ length: 36 }, (_, at) => (at % 6 < 2 ? 0 : 255)),
});

test("@long Firefox solves every study, reads a file and a link, and teaches, without its host", async ({
  host,
}, info) => {
  const firefox = findFirefox();
  if (!firefox) console.error(`\n${ABSENT}\n`);
  test.skip(!firefox, ABSENT);
  test.slow();
  const browser = await launchFirefox(firefox, host.origin);
  try {
    const page = await browser.newPage();
    page.setDefaultTimeout(60_000);
    const faults = [];
    page.on("pageerror", (error) => faults.push(error.message));
    const textOf = (selector) => page.evaluate((own) => document.querySelector(own)?.textContent, selector);
    const settled = () => page.waitForSelector("html[data-status=done]");
    const press = (label) => page.locator(`[aria-label="${label}"]`).click();
    const expectEntry = (name, value, digits = 6) =>
      expect.poll(async () => Number(await textOf(`[data-entry=${name}]`))).toBeCloseTo(value, digits);
    const open = async (file) => (await page.$("input[type=file]")).uploadFile(file);

    await page.goto(host.site);
    await page.waitForSelector("html[data-offline=ready][data-status=done]");
    host.down = true;
    if (await page.$(".no-webgl")) console.error("\nFIREFOX HAS NO WEBGL HERE: its fields were not looked at.\n");
    else {
      // The fibre at the upper left of the first cell, in the colour of phase 1.
      const colour = async () => {
        const [x, y] = await page.$eval(".surface", (surface) => {
          const { left, top, width, height } = surface.getBoundingClientRect();
          const [centreX, centreY, pixel] = JSON.parse(surface.dataset.camera);
          return [left + width / 2 + (0.33 - centreX) / pixel, top + height / 2 - (0.68 - centreY) / pixel];
        });
        const { data } = decode(await page.screenshot({ clip: { x, y, width: 2, height: 2 } }));
        return [...data.subarray(0, 3)];
      };
      await expect.poll(colour).toEqual([0xf0, 0xa6, 0x3c]);
    }

    await open("public/demos/bar.json");
    // Under a unit source, the middle of a held bar rises by 1 / 8k, and k is the harmonic mean of 1 and 10.
    await expect.poll(() => textOf(".results")).toContain("0.0687500");
    await open("public/demos/sphere-array.json");
    // Rayleigh (1892), to within 0.01 on these voxels.
    await expectEntry("k33", 1.5465, 1.7);

    writeFileSync(info.outputPath("stripes.png"), STRIPES);
    await open(info.outputPath("stripes.png"));
    await page.locator("::-p-text(Use this image)").click();
    await expectEntry("k11", 2.5);
    await press("Share");
    const link = await (await page.waitForSelector("input[aria-label=Link]")).evaluate((input) => input.value);
    await page.evaluate(() => localStorage.clear());
    await page.goto("about:blank");
    await page.goto(link);
    await expectEntry("k22", 7);
    await press("Sampling error");
    await page.waitForSelector(".plot .point");
    await settled();

    await page.goto(`${host.site}?lesson=averaging`);
    await page.waitForSelector(".course .katex");
    await page.locator(".task input").click();
    await page.locator("::-p-text(Do it for me)").click();
    await expect.poll(() => textOf(".answer")).toContain("1.818");
    expect(faults).toEqual([]);
  } finally {
    await browser.close();
  }
});
