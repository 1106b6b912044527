import { existsSync } from "node:fs";
import { availableParallelism } from "node:os";
import { join } from "node:path";
import demos from "virtual:demos";
import { nodePool } from "../../workers/node-pool.ts";
import { InputError } from "../base/errors.ts";
import { linkTo } from "../case/link.ts";
import { writeJson } from "../io/case-file.ts";
import { throttled } from "../studies/cost.ts";
import { loadStudy, runCase } from "../studies/run.ts";
import { type Command, wholeNumber } from "./command.ts";
import { exportCommand } from "./export-command.ts";
import { importCommand } from "./import-command.ts";
import { caseOf } from "./input.ts";
import { DEFAULT_PORT, serve } from "./serve.ts";

const run: Command = {
  usage: "run CASE | --demo NAME [--threads N]",
  summary: "Run a file, a link or - (standard input), and print the result as JSON",
  flags: ["demo", "threads"],
  arguments: 1,
  async run([argument], flags, { site, threadEntry }) {
    const threads = wholeNumber("threads", flags.threads, 1, 256) ?? availableParallelism();
    const document = await caseOf(argument, flags.demo, join(site, "demos"));
    await loadStudy(document.study);
    const pool = nodePool(threads, threadEntry);
    let line = "";
    const showProgress = throttled(1000, () => console.error(line));
    try {
      const start = performance.now();
      const { values, series, checks, warnings, notes, converged, measured } = await runCase(document, {
        pool,
        onProgress({ share, label }) {
          line = `${label} (${Math.floor(100 * share)} %)`;
          showProgress();
        },
      });
      const seconds = (performance.now() - start) / 1000;
      const curves = series.map(({ frames: _frames, ...curve }) => curve);
      console.log(writeJson({ values, series: curves, checks, warnings, notes, converged, measured, seconds }));
      return converged && checks.every(({ pass }) => pass) ? 0 : 1;
    } finally {
      pool.close();
    }
  },
};

const listDemos: Command = {
  usage: "demos",
  summary: "List the demos",
  flags: [],
  arguments: 0,
  async run() {
    console.log(writeJson(demos));
    return 0;
  },
};

const link: Command = {
  usage: "link CASE | --demo NAME [--base URL]",
  summary: "Print the link that opens a case in the lab at URL",
  flags: ["demo", "base"],
  arguments: 1,
  async run([argument], { demo, base = `http://127.0.0.1:${DEFAULT_PORT}/` }, { site }) {
    if (!/^https?:\/\/\S+$/i.test(base))
      throw new InputError(`--base takes an address that starts with http, not "${base}".`);
    console.log(linkTo(await caseOf(argument, demo, join(site, "demos")), base));
    return 0;
  },
};

const serveSite: Command = {
  usage: "serve [--port N] [--path /SUB/]",
  summary: "Serve the lab on this computer",
  flags: ["port", "path"],
  arguments: 0,
  async run(_, { port, path = "/" }, { site }) {
    if (!existsSync(join(site, "index.html"))) throw new InputError('The site is not built. Run "npm run build".');
    if (!/^[\w/-]*$/.test(path)) throw new InputError(`--path takes letters, digits, - and /, not "${path}".`);
    const base = `/${path}/`.replace(/\/+/g, "/");
    console.log(`The lab is at ${await serve(site, wholeNumber("port", port, 0, 65535) ?? DEFAULT_PORT, base)}`);
    return 0;
  },
};

export const COMMANDS = new Map(
  Object.entries({ run, demos: listDemos, link, import: importCommand, export: exportCommand, serve: serveSite }),
);
