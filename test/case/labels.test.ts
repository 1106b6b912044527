import { expect, test } from "vitest";
import * as z from "zod";
import { sharedKeys } from "../../src/case/shared-schema.ts";
import { EXPERIMENT_NAMES } from "../../src/studies/concrete/labels.ts";
import { specimenSchema } from "../../src/studies/concrete/shared-schema.ts";
import { STUDY_KEYS } from "../../src/studies/registry.ts";

/** Every schema within a value, with the name of the nearest key above it. */
function schemasIn(value, key = "") {
  if (value instanceof z.ZodType) {
    const { shape, innerType, element, options } = value.def;
    return [{ key, schema: value }, ...schemasIn(shape), ...schemasIn([innerType, element, options], key)];
  }
  if (Array.isArray(value)) return value.flatMap((entry) => schemasIn(entry, key));
  return Object.entries(value ?? {}).flatMap(([name, entry]) => schemasIn(entry, name));
}

// A label is put on the schema itself. One such as `positive` serves many keys, and those made from it inherit.
test("the labels of concrete's keys, which arrive late, name no other key", () => {
  const { experiment, seed, ...sections } = STUDY_KEYS.concrete;
  expect(experiment.meta().labels).toBe(EXPERIMENT_NAMES);
  const shapes = [
    { experiment, seed },
    specimenSchema.shape,
    ...Object.values(sections).map((own) => own.unwrap().shape),
  ];
  const labelled = shapes.flatMap(Object.entries).filter(([, schema]) => z.globalRegistry.has(schema));
  const all = schemasIn([sharedKeys, STUDY_KEYS]);
  const inherits = (heir, schema) => heir !== undefined && (heir === schema || inherits(heir._zod.parent, schema));
  const strays = labelled.flatMap(([key, schema]) =>
    all
      .filter((other) => other.key !== key && inherits(other.schema, schema))
      .map((other) => `${key} names ${other.key}`),
  );
  expect(labelled.length).toBeGreaterThan(50);
  expect([...new Set(strays)]).toEqual([]);
});
