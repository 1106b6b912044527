// An inclusion dragged round a 128² cell with the mouse.
import { CELL } from "../e2e/lab.js";
import { mainThreadTasks } from "./browser.js";
import { median, rounded } from "./runners.js";

const MOVES = 90;

/** Runs in the page before its scripts. Notes when each move comes, when it is answered, and when that is shown. */
function watchMoves(drawing) {
  const { getContext } = HTMLCanvasElement.prototype;
  HTMLCanvasElement.prototype.getContext = function (kind, options) {
    return drawing || kind === "2d" ? getContext.call(this, kind, options) : null;
  };
  window.moves = [];
  addEventListener("pointermove", () => window.moves.push({ start: performance.now() }), { capture: true });
  window.Worker = class extends Worker {
    constructor(...parameters) {
      super(...parameters);
      this.addEventListener("message", ({ data: { value } }) => {
        const move = window.moves.at(-1);
        if (move && value?.kind === "done") move.solver = 1000 * value.seconds;
      });
    }
  };
  // The status and the tensor change in one task, and an observer is called after both.
  new MutationObserver(() => {
    const move = window.moves.at(-1);
    if (move?.solver && document.documentElement.dataset.status === "done") {
      queueMicrotask(() => (move.delay ??= performance.now() - move.start));
    }
  }).observe(document, { subtree: true, attributeFilter: ["data-status"] });
}

const percentile = (values, share) => values.toSorted((a, b) => a - b)[Math.floor(share * (values.length - 1))];

export function cellToDrag(physics) {
  const phases = [1, 10].map((modulus) => (physics === "conduction" ? { a: modulus } : { E: modulus, nu: 0.3 }));
  const shapes = [
    { type: "circle", center: [0.5, 0.4], radius: 0.2 },
    { type: "ellipse", center: [0.3, 0.85], radii: [0.25, 0.08], angle: 10 },
  ];
  return { study: "cell", physics, phases, resolution: 128, micro: { kind: "shapes", shapes } };
}

/** Without `drawing` the page has no WebGL, whose emulation would take the cores from the solver. */
export async function measureDrag(lab, physics, drawing) {
  const { page } = lab;
  await page.addInitScript(watchMoves, drawing);
  await lab.open();
  await lab.openCase(cellToDrag(physics));
  const [x, y] = await lab.spot(CELL, [0.5, 0.4]);
  async function circle() {
    for (let move = 1; move <= MOVES; move++) {
      const angle = (2 * Math.PI * move) / MOVES;
      await page.mouse.move(x + 90 * Math.sin(angle), y + 90 * (1 - Math.cos(angle)));
      await page.evaluate(async () => {
        while (document.documentElement.dataset.status === "running") await new Promise(requestAnimationFrame);
      });
    }
  }
  await page.mouse.move(x, y);
  await page.mouse.down();
  await circle();
  await circle();
  const moves = (await page.evaluate(() => window.moves)).slice(-MOVES).filter(({ delay }) => delay);
  const tasks = await mainThreadTasks(page, circle);
  await page.mouse.up();

  const delays = moves.map(({ delay }) => delay);
  const perMove = (key) => rounded(tasks.reduce((total, task) => total + task[key], 0) / MOVES);
  return {
    "delay, median": rounded(median(delays)),
    "95 %": rounded(percentile(delays, 0.95)),
    "in the worker": rounded(median(moves.map(({ solver }) => solver))),
    "longest script": rounded(Math.max(...tasks.map(({ script }) => script))),
    "script per move": perMove("script"),
    "rendering per move": perMove("rendering"),
  };
}
