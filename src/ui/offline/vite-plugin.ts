import { createHash } from "node:crypto";
import { readdirSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import type { Plugin } from "vite";

const WORKER = "sw.js";
const PAGE = "index.html";
/** Hidden files, which hosts do not serve, and the fonts for browsers that lack WOFF2, which cannot run the lab. */
const UNUSED = /(?:^|\/)\.|\.(?:ttf|woff|map)$/;

function filesIn(folder: string): [string, Uint8Array][] {
  return readdirSync(folder, { recursive: true, encoding: "utf8" })
    .filter((name) => statSync(join(folder, name)).isFile())
    .map((name) => [name.replaceAll("\\", "/"), readFileSync(join(folder, name))]);
}

/** Adds the service worker to the site, and gives it and the page a hash of the site's content as their version. */
export function offlinePlugin(): Plugin {
  return {
    name: "offline",
    enforce: "post",
    apply: (_, { command, isSsrBuild }) => command === "build" && !isSsrBuild,
    buildStart() {
      this.emitFile({ type: "chunk", id: join(import.meta.dirname, "service-worker.ts"), fileName: WORKER });
    },
    generateBundle: {
      order: "post",
      handler(_, bundle) {
        const [worker, page] = [bundle[WORKER], bundle[PAGE]];
        if (worker.type !== "chunk" || page.type !== "asset") return this.error("The page or its worker is missing.");
        const contents = new Map<string, string | Uint8Array>(filesIn(this.environment.config.publicDir));
        for (const [name, file] of Object.entries(bundle))
          contents.set(name, file.type === "chunk" ? file.code : file.source);
        const names = [...contents.keys()].filter((name) => !UNUSED.test(name)).toSorted();
        const hash = createHash("sha256");
        for (const name of names) hash.update(name).update(contents.get(name)!);
        const version = hash.digest("hex").slice(0, 12);
        const files = names.filter((name) => name !== WORKER && name !== PAGE).map(encodeURI);
        worker.code = `const HOMLAB_BUILD = ${JSON.stringify({ version, files })};\n${worker.code}`;
        page.source = String(page.source).replace("<html ", `<html data-version="${version}" `);
      },
    },
  };
}
