// Installs the package into empty projects, from a copy of the working tree that has no node_modules and no build.
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { cpSync, existsSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { afterAll, beforeAll, expect, onTestFinished, test } from "vitest";
import { diagonal, expectClose } from "../support.ts";

const { name, version } = JSON.parse(readFileSync("package.json", "utf8"));
const top = mkdtempSync(join(tmpdir(), "homlab-"));
const source = join(top, "source");

/** Without what `npm run` and Vitest have set, which would point npm at this checkout and make a development build. */
const env = Object.fromEntries(
  Object.entries(process.env).filter(([key]) => !/^(?:npm_(?!config_(?:cache|registry))|NODE_ENV$|GIT_)/.test(key)),
);
const call = (cwd, command, ...args) => execFileSync(command, args, { cwd, env, encoding: "utf8", stdio: "pipe" });

const CONSUMER = `
import { type CaseInput, InputError, parseCase, run, runCase } from "${name}";
const { values } = await run({ version: 1, study: "cell", micro: { kind: "formula", a: "2+cos(2*pi*y1)" } }, { threads: 2 });
const tensor: number[][] = values.tensor;
console.log(JSON.stringify(tensor));
export async function typesOnly(written: CaseInput, error: unknown) {
  const widened = { version: 1, study: "cell", micro: { kind: "formula", a: 1 } };
  await Promise.all([run(written), run(widened), run("{}"), run(parseCase(written)), runCase(parseCase(written))]);
  // @ts-expect-error
  await run({ version: 1, study: "cell", micro: { kind: "formla" } });
  // @ts-expect-error
  await run(written, { threads: "2" });
  // @ts-expect-error
  const wrong: string = values.tensor;
  return error instanceof InputError ? error.place.path : wrong;
}`;

beforeAll(() => {
  const files = call(".", "git", "ls-files", "-z", "--cached", "--others", "--exclude-standard").split("\0");
  for (const file of files.filter((own) => existsSync(own) && own !== "node_modules")) cpSync(file, join(source, file));
  call(source, "git", "init", "-q");
  call(source, "git", "add", "-A");
  const author = ["-c", "user.name=Test", "-c", "user.email=test@example.org", "-c", "commit.gpgsign=false"];
  call(source, "git", ...author, "commit", "-qm", "Copy");
}, 60_000);
afterAll(() => rmSync(top, { recursive: true }), 60_000);

const WAYS = {
  git: () => [`git+${pathToFileURL(source)}`, "--prefer-offline"],
  tarball() {
    call(source, "npm", "ci", "--prefer-offline", "--no-audit");
    expect(existsSync(join(source, "dist"))).toBe(false);
    return [join(source, call(source, "npm", "pack", "--silent").trim()), "--offline"];
  },
};

test.each(Object.keys(WAYS))(
  "an install from %s gives the command, the site, the schema and the library",
  async (way) => {
    const project = join(top, way);
    mkdirSync(project);
    writeFileSync(join(project, "package.json"), '{"type":"module"}');
    call(project, "npm", "install", "--no-audit", ...WAYS[way]());
    expect(readdirSync(join(project, "node_modules")).filter((own) => own[0] !== ".")).toEqual([name]);

    const homlab = join(project, "node_modules/.bin/homlab");
    expect(call(project, homlab, "--version").trim()).toBe(version);
    expect(call(project, homlab, "--help")).toMatch(/homlab merge[^]*homlab serve/);
    const { checks } = JSON.parse(call(project, homlab, "run", "--demo", "fe-hmm", "--threads", "2"));
    expect(checks[0]).toMatchObject({ expected: 0.2129, pass: true });

    const server = spawn(homlab, ["serve", "--port", "0"], { cwd: project });
    onTestFinished(() => server.kill());
    const site = /http\S+/.exec(String((await once(server.stdout, "data"))[0]))[0];
    const [, script] = /src="([^"]+\.js)"/.exec(await (await fetch(site)).text());
    expect((await fetch(new URL(script, site))).status).toBe(200);
    const schema = JSON.parse(call(project, homlab, "schema"));
    expect(await (await fetch(`${site}case.schema.json`)).json()).toEqual(schema);
    expect(JSON.parse(call(project, "node", "-p", `JSON.stringify(require("${name}/case.schema.json"))`))).toEqual(
      schema,
    );

    writeFileSync(join(project, "use.ts"), CONSUMER);
    call(project, resolve("node_modules/.bin/tsc"), "--strict", "--module", "nodenext", "--target", "es2022", "use.ts");
    expectClose(JSON.parse(call(project, "node", "use.js")), diagonal(Math.sqrt(3), 2), 3e-4);
  },
);
