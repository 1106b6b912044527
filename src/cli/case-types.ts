// TypeScript types for a case, written out from its JSON Schema so that users of the package need no other.
import { caseJsonSchema, type JsonSchema } from "../io/json-schema.ts";

const capitalised = (word: string): string => word[0].toUpperCase() + word.slice(1);

/** `suffix` ends the name of each definition. */
function typeOf(schema: JsonSchema, suffix: string, indent = ""): string {
  const inner = (part: unknown, depth = indent): string => typeOf(part as JsonSchema, suffix, depth);
  const choices = schema.oneOf ?? schema.anyOf;
  if (schema.$ref) return capitalised(schema.$ref.split("/").at(-1)!) + suffix;
  if (choices) return choices.map((choice) => inner(choice)).join(" | ");
  if ("const" in schema) return JSON.stringify(schema.const);
  if (schema.enum) return schema.enum.map((value) => JSON.stringify(value)).join(" | ");
  if (schema.type === "integer") return "number";
  if (schema.type === "array") {
    const entry = Array.isArray(schema.items) ? { anyOf: schema.items } : (schema.items ?? {});
    return `${suffix === "Input" ? "ReadonlyArray" : "Array"}<${inner(entry)}>`;
  }
  if (schema.type !== "object") return (schema.type as string | undefined) ?? "unknown";
  if (!schema.properties) return `Record<string, ${inner(schema.additionalProperties ?? {})}>`;
  const lines = Object.entries(schema.properties).flatMap(([key, own]) => {
    const { description = (own as JsonSchema).title } = own as JsonSchema;
    const name = /^[a-z_$][\w$]*$/i.test(key) ? key : JSON.stringify(key);
    const line = `${name}${schema.required?.includes(key) ? "" : "?"}: ${inner(own, `${indent}  `)};`;
    return description ? [`/** ${description.replaceAll("*/", "* /")} */`, line] : [line];
  });
  return `{\n${lines.map((line) => `${indent}  ${line}\n`).join("")}${indent}}`;
}

function declarations(io: "input" | "output", name: string, comment: string): string[] {
  const schema = caseJsonSchema(io);
  const suffix = capitalised(io);
  return [
    `/** ${comment} */\nexport type ${name} = ${typeOf(schema, suffix)};`,
    ...Object.entries(schema.definitions as Record<string, JsonSchema>).map(
      ([key, own]) => `export type ${capitalised(key)}${suffix} = ${typeOf(own, suffix)};`,
    ),
  ];
}

export function caseTypes(): string {
  return [
    ...declarations("input", "CaseInput", "A case as it is written."),
    ...declarations("output", "Case", "A case that has been checked, with its defaults filled in."),
  ].join("\n\n");
}
