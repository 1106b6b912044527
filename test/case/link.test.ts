import { readdirSync, readFileSync } from "node:fs";
import fc from "fast-check";
import { expect, test } from "vitest";
import { valueAt } from "../../src/base/paths.ts";
import { linkTo } from "../../src/case/link.ts";
import { readCase } from "../../src/io/case-file.ts";
import { parseCase } from "../../src/studies/registry.ts";
import { runCase } from "../../src/studies/run.ts";
import { expectClose, expectRefusal, imageOf, SEEDED } from "../support.ts";

const BASE = "https://example.org/lab/";
const caseOf = (micro, rest = {}) =>
  parseCase({ version: 1, study: "cell", micro, phases: [{ a: 1 }, { a: 10 }], ...rest });
const blobs = [
  [60, 70, 40],
  [170, 60, 33],
  [120, 180, 52],
  [225, 200, 22],
  [30, 215, 18],
];
const painted = caseOf(
  imageOf(256, 256, (i, j) => blobs.some(([x, y, r]) => Math.hypot(i - x, j - y) < r + 4 * Math.sin(i / 7 + j / 11))),
);

test("pitfall 18: a painted 256 × 256 cell comes back pixel for pixel from a short link of safe characters", () => {
  const link = linkTo(painted, BASE);
  expect(link).toMatch(/^https:\/\/example\.org\/lab\/#[\w-]+$/);
  expect(link.length).toBeLessThan(2000);
  expect(readCase(link)).toEqual(painted);
  expect(readCase(link.replace(/.{70}/g, "$&\r\n"))).toEqual(painted);
});

test("pitfall 18: a link that is cut or altered anywhere is refused", async () => {
  const link = linkTo(painted, BASE);
  await expectRefusal(() => readCase(link.slice(0, -10)), /cut short or damaged: its case stops after \d+ characters/);
  for (let at = BASE.length + 1; at < link.length; at += 7) {
    await expectRefusal(() => readCase(link.slice(0, at)), /link/);
    await expectRefusal(
      () => readCase(link.slice(0, at) + (link[at] === "A" ? "B" : "A") + link.slice(at + 1)),
      /link/,
    );
  }
});

test("any image and any text survive the link", () => {
  const property = fc.property(
    fc.integer({ min: 1, max: 9 }),
    fc.array(fc.nat(255), { maxLength: 300 }),
    fc.string({ unit: "binary" }),
    (width, data, notes) => {
      const document = caseOf({ kind: "pixels", size: [width, 1], data }, { notes });
      expect(readCase(linkTo(document, BASE))).toEqual(document);
    },
  );
  fc.assert(property, SEEDED);
});

// Never edit or regenerate these samples: they stand for what users have stored. Add new ones beside them.
const FROZEN = "test/case/frozen";

test.each(readdirSync(FROZEN))("pitfall 19: the stored sample %s opens whole and gives its result", async (file) => {
  const { link, text, expected } = JSON.parse(readFileSync(`${FROZEN}/${file}`, "utf8"));
  const document = readCase(link);
  expect(document).toMatchObject(JSON.parse(text));
  expect(readCase(text)).toEqual(document);
  const { values } = await runCase(document);
  for (const [key, value] of Object.entries(expected)) expectClose(valueAt(values, key.split(".")), value, 1e-5);
});
