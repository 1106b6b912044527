// Left alone, the bundler cuts the first picture's code into forty files, which compress 12 kB worse than a few do.
import type { Rolldown } from "vite";

const PAGE = /\/src\/ui\/main\.tsx$/;
const WORKERS = /(?:-worker|\/web-thread)\.ts$/;
const FIRST_STUDIES = /\/src\/studies\/(?:cell|hmm)\/run\.ts$/;
const LATER_VIEWS = /\.tsx$/;
/** What needs a document, and so must stay out of the workers' reach. */
const VIEWS = /\/src\/ui\/|\/node_modules\/(?:react|react-dom|scheduler|zustand|lucide-react)\//;

/** Whether one of these modules imports it, directly or not, without `import()`. */
function isReached(id: string, from: RegExp, graph: Rolldown.ChunkingContext): boolean {
  const importers = new Set([id]);
  for (const own of importers) {
    if (from.test(own.replaceAll("\\", "/"))) return true;
    for (const importer of graph.getModuleInfo(own)?.importers ?? []) importers.add(importer);
  }
  return false;
}

function chunkOf(id: string, graph: Rolldown.ChunkingContext): string | null {
  if (!isReached(id, PAGE, graph)) {
    if (!isReached(id, FIRST_STUDIES, graph)) return null;
    return isReached(id, LATER_VIEWS, graph) || isReached(id, WORKERS, graph) ? "common" : "solvers";
  }
  return VIEWS.test(id.replaceAll("\\", "/")) && !isReached(id, WORKERS, graph) ? "page" : "shared";
}

/** In this order, since a chunk also takes whatever its modules import that no earlier one holds. */
const IN_ORDER: Rolldown.CodeSplittingGroup[] = ["shared", "page", "common", "solvers"].map((name) => ({
  debugName: name,
  name: (id, graph) => (chunkOf(id, graph) === name ? name : null),
}));

/** The plane mesher reaches these through their package's index, but only particles use them. They weigh 4 kB. */
const PREDICATES_IN_SPACE: Rolldown.CodeSplittingGroup = {
  name: "predicates",
  test: /robust-predicates[\\/]esm[\\/](?:orient3d|insphere)\.js$/,
  includeDependenciesRecursively: false,
};

export const FIRST_CHUNKS = [PREDICATES_IN_SPACE, ...IN_ORDER];
