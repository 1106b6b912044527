import { existsSync } from "node:fs";
import { join } from "node:path";
import demos from "virtual:demos";
import { InputError } from "../base/errors.ts";
import { linkTo } from "../case/link.ts";
import { writeJson } from "../io/case-file.ts";
import { caseJsonSchema } from "../io/json-schema.ts";
import { type Command, wholeNumber } from "./command.ts";
import { exportCommand } from "./export-command.ts";
import { importCommand } from "./import-command.ts";
import { caseOf } from "./input.ts";
import { mergeCommand } from "./merge-command.ts";
import { runCommand } from "./run-command.ts";
import { DEFAULT_PORT, serve } from "./serve.ts";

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

const schema: Command = {
  usage: "schema",
  summary: "Print the JSON Schema of a case",
  flags: [],
  arguments: 0,
  async run() {
    console.log(writeJson(caseJsonSchema()));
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
  Object.entries({
    run: runCommand,
    merge: mergeCommand,
    demos: listDemos,
    schema,
    link,
    import: importCommand,
    export: exportCommand,
    serve: serveSite,
  }),
);
