import { readdirSync, readFileSync } from "node:fs";
import { basename, join } from "node:path";
import type { Plugin } from "vite";

const MODULE = "virtual:demos";

/** Offers the list of the cases in public/demos as the module `virtual:demos`, so that adding a demo is adding a file. */
export function demosPlugin(root: string): Plugin {
  const folder = join(root, "public/demos");
  return {
    name: "demos",
    resolveId: (id) => (id === MODULE ? `\0${MODULE}` : undefined),
    load(id) {
      if (id !== `\0${MODULE}`) return undefined;
      const demos = readdirSync(folder)
        .map((file) => ({ name: basename(file, ".json"), ...JSON.parse(readFileSync(join(folder, file), "utf8")) }))
        .toSorted((a, b) => a.demo.order - b.demo.order)
        .map(({ name, title, demo }) => ({ name, title, method: demo.method }));
      return `export default ${JSON.stringify(demos)};`;
    },
  };
}
