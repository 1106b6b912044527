import { createHash } from "node:crypto";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import type { Plugin } from "vite";
import { caseJsonSchema, SCHEMA_FILE } from "../io/json-schema.ts";
import { caseTypes } from "./case-types.ts";

const MODULE = "virtual:release";

/** The version and a hash of the sources that numbers depend on, since builds of one version may differ. */
function releaseOf(root: string): string {
  const sources = readdirSync(join(root, "src"), { recursive: true, encoding: "utf8" })
    .map((name) => name.replaceAll("\\", "/"))
    .filter((name) => name.endsWith(".ts") && !/^(?:ui|lessons|cli|io)\//.test(name))
    .toSorted();
  const hash = createHash("sha256");
  for (const name of sources) hash.update(readFileSync(join(root, "src", name), "utf8").replaceAll("\r", ""));
  const { version } = JSON.parse(readFileSync(join(root, "package.json"), "utf8"));
  return `${version}+${hash.digest("hex").slice(0, 8)}`;
}

/** `api.ts`, with the types of a case written out in place of their import. */
function libraryTypes(root: string): string {
  const api = readFileSync(join(root, "src/cli/api.ts"), "utf8");
  return `${api.slice(api.indexOf("\n", api.indexOf("import type"))).trim()}\n\n${caseTypes()}\n`;
}

/** Offers `virtual:release`, and adds the JSON Schema to the site and the type declarations to the library. */
export function packagePlugin(root: string): Plugin {
  return {
    name: "package",
    resolveId: (id) => (id === MODULE ? `\0${MODULE}` : undefined),
    load: (id) => (id === `\0${MODULE}` ? `export default ${JSON.stringify(releaseOf(root))};` : undefined),
    generateBundle() {
      const file = this.environment.config.build.ssr
        ? { fileName: "library.d.ts", source: libraryTypes(root) }
        : { fileName: SCHEMA_FILE, source: `${JSON.stringify(caseJsonSchema(), undefined, 2)}\n` };
      this.emitFile({ type: "asset", ...file });
    },
  };
}
