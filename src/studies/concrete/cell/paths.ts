// Cells of one or more sizes under proportional loads, with their cracks (Rezakhani, Zhou and Cusatis 2017, §3.1.2).
import { range, sum } from "../../../base/arrays.ts";
import { InputError } from "../../../base/errors.ts";
import { grouped } from "../../../base/text.ts";
import type { Arena } from "../../../kernels/heap.ts";
import { throttled } from "../../cost.ts";
import { type Result, resultOf } from "../../result.ts";
import { dealt } from "../../sharding.ts";
import { crewOf, type JobHandler, type RunContext } from "../../study.ts";
import type { ConcreteCase } from "../schema.ts";
import { sectionOf } from "../settings.ts";
import { distinctSizes, expectedFacets, PARTIAL_MS, smallCellWarnings } from "./cells.ts";
import { UPDATES_PER_SECOND, UPDATES_TO_BUILD } from "./cells.ts";
import { loadPath } from "./loads.ts";
import { type Frame, type FrameJob, FRAMES, pathBench, type PathOrder, POINTS } from "./path-bench.ts";
import { componentPlots, type PathGroup, pathNotes, pathPicture } from "./path-results.ts";
import { pathSeries, pathValues, pathWarnings } from "./path-results.ts";
import type { PathsValues } from "./values.ts";

/** So many steps suit a cell of up to so many facets; a wider one takes longer to settle. */
const USUAL = { steps: 3000, facets: 16_000 };
/** All cells are held at once, with about half a kilobyte for each facet. */
const MAX_FACETS = 3e6;
const MEANS_NOTE = "The values are means over the cells of a size, and the picture shows the first.";

interface Task {
  order: PathOrder;
  facets: number;
  cost: number;
  film: Frame[];
}

export function createHandler(document: ConcreteCase, arena: Arena): JobHandler<FrameJob, Frame[]> {
  return pathBench(document, arena);
}

function tasksOf(document: ConcreteCase, { load, size, films }: PathGroup): Task[] {
  const facets = expectedFacets(document, size);
  const steps = sectionOf(document, "paths").steps ?? USUAL.steps * Math.max(1, Math.cbrt(facets / USUAL.facets));
  const stepsPerPoint = Math.ceil(steps / POINTS);
  const cost = facets * (UPDATES_TO_BUILD + stepsPerPoint * POINTS);
  return films.map((film, sample) => ({ order: { load, size, sample, stepsPerPoint }, facets, cost, film }));
}

const costOf = (tasks: readonly Task[]): number => sum(tasks.map(({ cost }) => cost));

function handsOf(tasks: readonly Task[], threads: number): Task[][] {
  const threadOf = dealt(
    tasks.map(({ cost }) => cost),
    threads,
  );
  return range(Math.min(threads, tasks.length)).map((thread) => tasks.filter((_, task) => threadOf[task] === thread));
}

function resultSoFar(groups: readonly PathGroup[]): Result<PathsValues> {
  const lasts = groups.flatMap(({ films }) => films.map((film) => film[film.length - 1]));
  const own = groups.findLast(({ load }) => load === "custom");
  const components = own ? componentPlots(own) : { plots: [], series: [] };
  const values = {
    paths: groups.map(pathValues),
    facetUpdates: sum(lasts.map(({ updates }) => updates)),
    imbalance: Math.max(...lasts.map(({ imbalance }) => imbalance)),
    damped: Math.max(...lasts.map(({ damped, work }) => damped && damped / work)),
  };
  return resultOf(values, {
    plots: [...groups.filter(({ colour }) => colour === 0).map(({ path }) => path.plot), ...components.plots],
    series: [...groups.flatMap(pathSeries), ...components.series],
    times: range(FRAMES + 1).map((frame) => frame / FRAMES),
    timeAxis: { name: "Share of the path", symbol: "λ" },
    concrete: { particles: groups.map(pathPicture) },
  });
}

export async function run(document: ConcreteCase, context: RunContext): Promise<Result<PathsValues>> {
  const { pool, arena, signal } = context;
  const keys = sectionOf(document, "paths");
  const sizes = distinctSizes(keys.sizes ?? [sectionOf(document, "rve").size]);
  const groups = [...new Set(keys.loads)].flatMap((load) =>
    sizes.map((size, colour): PathGroup => {
      const films = range(keys.samples).map((): Frame[] => []);
      return { load, size, colour, path: loadPath(load, keys, size), films };
    }),
  );
  const tasks = groups.flatMap((group) => tasksOf(document, group));
  const facets = sum(tasks.map((task) => task.facets));
  if (facets > MAX_FACETS) {
    const problem = `These cells would have about ${grouped(facets)} facets, past the limit of ${grouped(MAX_FACETS)}.`;
    throw new InputError(`${problem} Choose fewer or smaller ones, or leave the finest aggregate to the mortar.`, {
      path: keys.sizes ? ["paths", "sizes"] : ["rve", "size"],
    });
  }
  const hands = handsOf(tasks, pool.crew ? pool.threads : 1);
  context.forecast(Math.max(...hands.map(costOf)) / UPDATES_PER_SECOND);

  let frame = 0;
  const report = (): void =>
    context.progress({ share: frame / (FRAMES + 1), label: frame === 0 ? "Packing the cells" : "Straining the cells" });
  const handler = pathBench(document, arena, throttled(PARTIAL_MS, report));
  const crew = crewOf<FrameJob>(pool, { document, handler, signal });
  const show = throttled(PARTIAL_MS, () => context.partial?.(resultSoFar(groups)));
  for (; frame <= FRAMES; frame++) {
    report();
    const jobs = hands.map((hand) => ({ frame, orders: hand.map(({ order }) => order) }));
    const answers = (await crew.ask(jobs)) as Frame[][];
    hands.forEach((hand, thread) => hand.forEach(({ film }, index) => film.push(answers[thread][index])));
    show();
  }
  return {
    ...resultSoFar(groups),
    warnings: [...smallCellWarnings(document, sizes), ...groups.flatMap(pathWarnings)],
    notes: [...(keys.samples > 1 ? [MEANS_NOTE] : []), ...groups.flatMap(pathNotes)],
  };
}
