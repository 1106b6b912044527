import { dirname, resolve } from "node:path";
import type { Plugin } from "vite";

const WORKER_ADDRESS = /(?<=new Worker\()new URL\("([^"]+)", import\.meta\.url\)/g;

/**
 * Builds the page's workers as further entries of the page's own bundle. Vite would bundle each apart, and a visitor
 * would then fetch the code that they share with the page twice.
 */
export function sharedWorkersPlugin(): Plugin {
  return {
    name: "shared-workers",
    enforce: "pre",
    apply: (_, { command, isSsrBuild }) => command === "build" && !isSsrBuild,
    config: () => ({
      build: {
        // A script cannot preload for its imports, since that takes a document, which a worker lacks.
        modulePreload: {
          polyfill: false,
          resolveDependencies: (_, all, { hostType }) => (hostType === "html" ? all : []),
        },
      },
    }),
    transform: {
      filter: { code: ["new Worker(new URL(", "vite:preloadError"] },
      handler(code, id) {
        // Vite announces a failed import on `window`, which a worker lacks too.
        if (id.includes("vite/preload-helper")) return code.replace("window.dispatchEvent", "self.dispatchEvent");
        return code.replace(WORKER_ADDRESS, (_, path: string) => {
          const chunk = this.emitFile({ type: "chunk", id: resolve(dirname(id), path) });
          return `import.meta.ROLLUP_FILE_URL_${chunk}`;
        });
      },
    },
  };
}
