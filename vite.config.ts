import react from "@vitejs/plugin-react";
import type { BuildEnvironmentOptions } from "vite";
import { defineConfig } from "vitest/config";
import { SlowFirst } from "./scripts/slow-first.ts";
import { packagePlugin } from "./src/cli/package-plugin.ts";
import { demosPlugin } from "./src/io/demos-plugin.ts";
import { kernelsPlugin } from "./src/kernels/vite-plugin.ts";
import { colourMapsPlugin } from "./src/ui/colour-maps-plugin.ts";
import { directIconsPlugin } from "./src/ui/icons-plugin.ts";
import { offlinePlugin } from "./src/ui/offline/vite-plugin.ts";
import { FIRST_CHUNKS } from "./workers/first-chunks.ts";
import { leanZodPlugin } from "./workers/lean-zod.ts";
import { sharedWorkersPlugin } from "./workers/vite-plugin.ts";

const root = import.meta.dirname;

/** The one chunk near the limit is Plotly, which comes as a single file and is fetched for the first plot. */
const site: BuildEnvironmentOptions = {
  outDir: "dist/site",
  target: "es2023",
  chunkSizeWarningLimit: 1100,
  rolldownOptions: {
    treeshake: { moduleSideEffects: [{ test: /robust-predicates/, sideEffects: false }] },
    output: { codeSplitting: { groups: FIRST_CHUNKS } },
  },
};

/** `vite build --ssr`: the command, the library, and the entries of their threads. */
const node: BuildEnvironmentOptions = {
  outDir: "dist/node",
  target: "node20",
  copyPublicDir: false,
  emitAssets: true,
  rolldownOptions: {
    input: {
      homlab: "src/cli/homlab.ts",
      thread: "workers/node-thread.ts",
      library: "src/cli/library.ts",
      "library-thread": "src/cli/library-thread.ts",
    },
  },
};

export default defineConfig(({ isSsrBuild }) => ({
  base: "./",
  logLevel: "warn",
  plugins: [
    sharedWorkersPlugin(),
    react(),
    leanZodPlugin(),
    directIconsPlugin(),
    colourMapsPlugin(),
    kernelsPlugin(root),
    demosPlugin(root),
    packagePlugin(root),
    offlinePlugin(),
  ],
  worker: { format: "es" },
  build: isSsrBuild ? node : site,
  ssr: isSsrBuild ? { noExternal: true } : {},
  test: {
    testTimeout: 120_000,
    // Loading the sources anew for each file would take longer than most files do. So files share the kernels' memory.
    isolate: false,
    maxWorkers: "100%",
    sequence: { sequencer: SlowFirst },
    projects: [
      { extends: true, test: { name: "unit", include: ["test/**/*.test.ts"] } },
      { extends: true, test: { name: "long", include: ["test/**/*.long.ts"], testTimeout: 900_000 } },
    ],
  },
}));
