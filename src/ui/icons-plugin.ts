// Through the icon library's index, every icon of every view would count as part of the first picture.
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import type { Plugin } from "vite";

const FOLDER = "lucide-react/dist/esm";
const IMPORT = /^import \{([^}]*)\} from "lucide-react";/gm;
const REEXPORT = /^export \{(.*)\} from '\.\/(icons\/[^']+)';$/gm;

function iconFiles(): Map<string, string> {
  const index = readFileSync(createRequire(import.meta.url).resolve(`${FOLDER}/lucide-react.mjs`), "utf8");
  const files = new Map<string, string>();
  for (const [, names, file] of index.matchAll(REEXPORT)) {
    for (const [, name] of names.matchAll(/default as (\w+)/g)) files.set(name, `${FOLDER}/${file}`);
  }
  return files;
}

/** Makes each view import its icons from their own files. */
export function directIconsPlugin(): Plugin {
  const files = iconFiles();
  function importOf(specifier: string): string {
    const [name, alias = name] = specifier.split(" as ");
    const file = files.get(name);
    return file ? `import ${alias} from "${file}";` : `import { ${specifier} } from "lucide-react";`;
  }
  function importsOf(_statement: string, list: string): string {
    const specifiers = list.split(",").map((specifier) => specifier.trim());
    return specifiers
      .filter((specifier) => specifier && !specifier.startsWith("type "))
      .map(importOf)
      .join("");
  }
  return {
    name: "direct-icons",
    apply: (_, { command, isSsrBuild }) => command === "build" && !isSsrBuild,
    transform: {
      filter: { id: /[\\/]src[\\/]ui[\\/].*\.tsx?$/, code: "lucide-react" },
      handler: (code) => code.replace(IMPORT, importsOf),
    },
  };
}
