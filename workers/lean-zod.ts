// Every zod schema links to parts of zod that the page never calls. It is spared their weight.
import type { Plugin } from "vite";

const WRITER = /[\\/]zod[\\/]v4[\\/]core[\\/](?:json-schema-processors|to-json-schema)\.js$/;
const SCHEMAS = /[\\/]zod[\\/]v4[\\/]classic[\\/]schemas\.js$/;
const EXPORTED = /^export (?:const|function) (\w+)/gm;
/** A method such as `z.string().email()`. */
const TEXT_FORMAT = /^ {4}\w+\(params\) \{\n {8}return this\.check\(core\._\w+\(Zod\w+, params\)\);\n {4}\},\n/gm;

function withoutWriter(code: string): string {
  return [
    'const absent = () => () => { throw new Error("The page writes no JSON Schema."); };',
    ...Array.from(code.matchAll(EXPORTED), ([, name]) => `export { absent as ${name} };`),
    ...(code.includes("processSchema as process") ? ["export { absent as process };"] : []),
  ].join("\n");
}

export function leanZodPlugin(): Plugin {
  return {
    name: "lean-zod",
    apply: (_, { command, isSsrBuild }) => command === "build" && !isSsrBuild,
    transform: {
      filter: { id: [WRITER, SCHEMAS] },
      handler: (code, id) => (WRITER.test(id) ? withoutWriter(code) : code.replace(TEXT_FORMAT, "")),
    },
  };
}
