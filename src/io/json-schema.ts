// The JSON Schema of a case, made from the schemas that check one.
import * as z from "zod";
import "../studies/concrete/labels.ts";
import { caseSchema } from "../studies/registry.ts";

export type JsonSchema = z.core.JSONSchema.JSONSchema;

export const SCHEMA_FILE = "case.schema.json";

/** A key whose schema has more characters than this is defined once, under its own name. */
const LONG = 600;

/** Moves the long schemas of the keys of `object` into `definitions`, unless another has taken the name. */
function hoist(object: JsonSchema, definitions: Record<string, JsonSchema>): void {
  const keys = (object.properties ?? {}) as Record<string, JsonSchema>;
  for (const [key, schema] of Object.entries(keys)) {
    if (key === "drafts")
      for (const draft of Object.values(schema.properties!)) hoist(draft as JsonSchema, definitions);
    const text = JSON.stringify(schema);
    if (text.length > LONG && JSON.stringify((definitions[key] ??= schema)) === text)
      keys[key] = { $ref: `#/definitions/${key}` };
  }
}

/** Strict validators warn of a list of types, so each becomes a choice. */
function withSingleTypes(schemas: JsonSchema[]): JsonSchema[] {
  return JSON.parse(JSON.stringify(schemas), (_, value) =>
    Array.isArray(value?.type)
      ? { ...value, type: undefined, anyOf: value.type.map((type: string) => ({ type })) }
      : value,
  );
}

/** Describes a case as it is written or, for "output", with its defaults filled in. */
export function caseJsonSchema(io: "input" | "output" = "input"): JsonSchema {
  const { $schema, oneOf } = z.toJSONSchema(caseSchema, {
    io,
    target: "draft-7",
    unrepresentable: "any",
    override({ jsonSchema }) {
      // These are for the lab's forms, and strict validators refuse keywords that they do not know.
      delete jsonSchema.labels;
      delete jsonSchema.unit;
      if (jsonSchema.maximum === Number.MAX_SAFE_INTEGER) delete jsonSchema.maximum;
    },
  });
  const definitions = {};
  const studies = withSingleTypes(oneOf!);
  for (const study of studies) hoist(study, definitions);
  return {
    $schema,
    title: "Homogenization Lab case",
    description: "The structure of a case. Faults of meaning, such as a typo in a formula, are found by the run.",
    oneOf: studies,
    definitions,
  };
}
