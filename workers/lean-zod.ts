// Every zod schema links to the writer of JSON Schema, which only the build uses. The page is spared its weight.
import type { Plugin } from "vite";

const WRITER = /[\\/]zod[\\/]v4[\\/]core[\\/](?:json-schema-processors|to-json-schema)\.js$/;
const EXPORTED = /^export (?:const|function) (\w+)/gm;

export function leanZodPlugin(): Plugin {
  return {
    name: "lean-zod",
    apply: (_, { command, isSsrBuild }) => command === "build" && !isSsrBuild,
    transform: {
      filter: { id: WRITER },
      handler: (code) =>
        [
          'const absent = () => () => { throw new Error("The page writes no JSON Schema."); };',
          ...Array.from(code.matchAll(EXPORTED), ([, name]) => `export { absent as ${name} };`),
          ...(code.includes("processSchema as process") ? ["export { absent as process };"] : []),
        ].join("\n"),
    },
  };
}
