import { expect } from "vitest";
import { EXPORT_KINDS } from "../../src/io/export/catalogue.ts";
import { exportCase } from "../../src/io/export/export.ts";
import { regionMeasures } from "../../src/io/meshes/mesh-case.ts";
import { openFile } from "../../src/io/open.ts";
import { parseCase } from "../../src/studies/registry.ts";

export const bytesOf = (content) => (typeof content === "string" ? Buffer.from(content) : content);
export const open = (content, name = "", options = {}) => openFile(bytesOf(content), name, options);
export const named = (files) => Object.entries(files).map(([name, content]) => ({ name, bytes: bytesOf(content) }));

/** The area or volume of each region, by name. */
export function measures(mesh) {
  return Object.fromEntries(
    regionMeasures(mesh).map((measure, region) => [mesh.regions.names[region], Number(measure.toPrecision(12))]),
  );
}

/** An image's size, then its values with the bottom row first. */
export function valuesOf({ image }) {
  return [image.size, [...image.grey]];
}

export function exported(keys, of, format, load = 0) {
  const kind = EXPORT_KINDS.find((candidate) => candidate.of === of && candidate.format === format);
  expect(kind).toBeDefined();
  return exportCase({ document: parseCase({ version: 1, study: "cell", ...keys }), kind, load });
}

/** Numbers of one type as bytes, such as packed("Int32", [1, 2], true) for big-endian. */
export function packed(type, values, big = false) {
  const bytes = Buffer.from(globalThis[`${type}Array`].from(values, type.startsWith("Big") ? BigInt : Number).buffer);
  const bits = /\d+/.exec(type)[0];
  return big && bits !== "8" ? bytes[`swap${bits}`]() : bytes;
}

export const joined = (...parts) => Buffer.concat(parts.map(bytesOf));
