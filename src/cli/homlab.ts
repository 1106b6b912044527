#!/usr/bin/env node
import { fileURLToPath } from "node:url";
import { parseArgs } from "node:util";
import { version } from "../../package.json";
import { InputError } from "../base/errors.ts";
import { suggest } from "../base/text.ts";
import { type Command, type Flags, tell } from "./command.ts";
import { COMMANDS } from "./commands.ts";

const here = import.meta.url;

function helpOn(commands: Iterable<Command>): string {
  return [
    "Usage: homlab COMMAND, or homlab --version",
    ...Array.from(commands, ({ usage, summary }) => `\n  homlab ${usage}\n      ${summary}`),
    "\nExit codes: 0 done, 1 not converged or a check failed, 2 bad input.",
    `The manual is in ${fileURLToPath(new URL("../../docs", here))}.`,
  ].join("\n");
}

function readArguments(command: Command, args: string[]): [string[], Flags] {
  const options = Object.fromEntries(command.flags.map((flag) => [flag, { type: "string" } as const]));
  const { values, positionals } = parseArgs({ args, options, strict: false });
  for (const [flag, value] of Object.entries(values)) {
    if (!command.flags.includes(flag)) throw new InputError(`Unknown option --${flag}. Usage: homlab ${command.usage}`);
    if (typeof value !== "string") throw new InputError(`--${flag} needs a value. Usage: homlab ${command.usage}`);
  }
  const extra = positionals[command.arguments];
  if (extra !== undefined) throw new InputError(`Unexpected "${extra.slice(0, 60)}". Usage: homlab ${command.usage}`);
  return [positionals, values as Flags];
}

async function main([name, ...args]: string[]): Promise<number> {
  if (name === "--version" || [name, ...args].some((arg) => arg === "--help" || arg === "-h") || name === "help") {
    const asked = COMMANDS.get(name === "help" ? args[0] : name);
    console.log(name === "--version" ? version : helpOn(asked ? [asked] : COMMANDS.values()));
    return 0;
  }
  if (name === undefined) throw new InputError(`Give a command.\n${helpOn(COMMANDS.values())}`);
  const command = COMMANDS.get(name);
  if (!command) throw new InputError(`Unknown command "${name}". ${suggest(name, [...COMMANDS.keys()])}`);
  const installed = { site: fileURLToPath(new URL("../site", here)), threadEntry: new URL("thread.js", here) };
  return command.run(...readArguments(command, args), installed);
}

// A reader that has seen enough, such as `head`, is no fault.
process.stdout.on("error", (error: NodeJS.ErrnoException) => {
  if (error.code !== "EPIPE") throw error;
});

try {
  process.exitCode = await main(process.argv.slice(2));
} catch (error) {
  const input = error instanceof InputError;
  tell(`homlab: ${input ? error.message : String((error as Error).stack)}`);
  process.exitCode = input ? 2 : 1;
}
