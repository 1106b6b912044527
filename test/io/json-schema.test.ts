import { readdirSync, readFileSync } from "node:fs";
import { expect, test } from "vitest";
import * as z from "zod";
import { caseJsonSchema } from "../../src/io/json-schema.ts";
import { parseCase } from "../../src/studies/registry.ts";
import { disc } from "../support.ts";

const reader = z.fromJSONSchema(JSON.parse(JSON.stringify(caseJsonSchema())));
const fits = (value) => reader.safeParse(value).success;
const cell = { version: 1, study: "cell", micro: disc(0.3), phases: [{ a: 1 }, { a: 2 }] };

test.each(["public/demos", "test/case/frozen"])("every case in %s fits the JSON Schema", (folder) => {
  for (const name of readdirSync(folder)) {
    const file = JSON.parse(readFileSync(`${folder}/${name}`, "utf8"));
    const document = file.text ? JSON.parse(file.text) : file;
    expect([name, fits(document), fits(parseCase(document))]).toEqual([name, true, true]);
  }
});

test("a case may name its schema", () => {
  const document = { $schema: "./case.schema.json", ...cell };
  expect(fits(document)).toBe(true);
  expect(parseCase(document)).toMatchObject(document);
});

test.each([
  { version: 2 },
  { study: "cel" },
  { study: "resonance" },
  { resolutoin: 8 },
  { resolution: 2.5 },
  { dimension: "2" },
  { micro: undefined },
  { micro: disc(-1) },
  { micro: { kind: "pixels", size: [2, 1], data: [0, 256] } },
  { phases: [{ k: 1 }] },
  { sizes: [1] },
])("the JSON Schema and the lab both refuse %j", (mistake) => {
  const document = JSON.parse(JSON.stringify({ ...cell, ...mistake }));
  expect(fits(document)).toBe(false);
  expect(() => parseCase(document)).toThrow(/\w/);
});
