// Reads a lesson file. docs/course.md describes the format.
import { InputError } from "../base/errors.ts";
import { pathOf, withValue } from "../base/paths.ts";
import { suggest } from "../base/text.ts";
import { readCase } from "../io/case-file.ts";
import { type Case, parseCase } from "../studies/registry.ts";
import { differences } from "./compare.ts";
import { type Paragraph, parseParagraph, quantitiesOf } from "./prose.ts";
import { parseQuantity, type Quantity } from "./quantity.ts";

export interface Task {
  title: string;
  question: Paragraph;
  /** The run decides which is right. */
  choices: { text: Paragraph; condition: Quantity }[];
  /** How to make the change by hand. */
  instruction: Paragraph;
  before: Case;
  after: Case;
  answer: Paragraph[];
  /** What the answer says in words, as conditions on the run; first, the choice that it was written for. */
  claims: Quantity[];
}

export interface Lesson {
  name: string;
  title: string;
  summary: string;
  text: Paragraph[];
  start: Case;
  tasks: Task[];
}

/** The title of a lesson's case starts with this. */
export const CASE_TITLE = "Lesson: ";

const FRONT_KEYS = ["title", "summary", "case"];
const TASK_KEYS = ["predict", "choice", "try", "set", "expect", "answer", "claim"];

/** A line with the indented lines that follow it. */
interface Entry {
  line: number;
  text: string;
}

function at<T>({ line, text }: Entry, read: (text: string) => T): T {
  try {
    return read(text);
  } catch (error) {
    throw error instanceof InputError ? new InputError(`line ${line}: ${error.message}`) : error;
  }
}

function refuse(entry: Entry, problem: string): never {
  throw new InputError(`line ${entry.line}: ${problem}`);
}

/** Joins each line for which `continues` holds to the one before, unless a blank line parts them. */
function joined(lines: Entry[], continues: (text: string) => boolean): Entry[] {
  const entries: Entry[] = [];
  lines.forEach(({ line, text }, index) => {
    if (text.trim() === "") return;
    if (lines[index - 1]?.text.trim() && continues(text)) entries[entries.length - 1].text += `\n${text}`;
    else entries.push({ line, text });
  });
  return entries;
}

/** The `key: value` entries under a heading. */
class Fields {
  private readonly heading: Entry;
  private readonly entries: (Entry & { key: string })[];

  constructor([heading, ...lines]: Entry[], known: string[]) {
    this.heading = heading;
    this.entries = joined(lines, (text) => /^\s/.test(text)).map((entry) => {
      const [, key, text] =
        /^(\w+):(.*)$/s.exec(entry.text) ?? refuse(entry, 'Expected "key: value". Indent a line that continues one.');
      if (!known.includes(key)) refuse(entry, `There is no key "${key}" here. ${suggest(key, known)}`);
      return { key, line: entry.line, text: text.trim() };
    });
  }

  all(key: string, least = 0): Entry[] {
    const found = this.entries.filter((entry) => entry.key === key);
    if (found.length < least)
      refuse(this.heading, `This section needs ${least} of "${key}:", and has ${found.length}.`);
    return found;
  }

  one(key: string): Entry {
    const [first, second] = this.all(key, 1);
    return second ? refuse(second, `"${key}:" is given twice.`) : first;
  }
}

/** Text that is shown ahead of the run. */
function parseFixed(text: string): Paragraph {
  const paragraph = parseParagraph(text);
  if (quantitiesOf(paragraph).length > 0) throw new InputError("A {{value}} can stand only in an answer.");
  return paragraph;
}

function parseChoice(source: string): Task["choices"][number] {
  const parts = /^(.+?)\s\[if\s(.+)\]$/s.exec(source);
  if (!parts) throw new InputError('A choice ends in the condition under which it is right, as "[if energy > 1]".');
  return { text: parseFixed(parts[1]), condition: parseQuantity(parts[2]) };
}

function changed(document: Case, setting: string): Case {
  const [, path, json] = /^([^=]+)=(.+)$/s.exec(setting) ?? [];
  let value: unknown;
  try {
    value = JSON.parse(json);
  } catch {
    throw new InputError('Expected a path and a JSON value, as in "phases.1.a = 10".');
  }
  const keys = pathOf(path);
  // The entry after the last of a list is a new one.
  const put = (within: unknown, [key, ...rest]: typeof keys): unknown => {
    if (key === undefined) return value;
    const entry = put((within as Record<string, unknown> | undefined)?.[key], rest);
    if (!Array.isArray(within)) return withValue(within, [key], entry);
    if (typeof key === "number" && key <= within.length) return within.toSpliced(key, 1, entry);
    throw new InputError(`The list in "${path.trim()}" has no entry ${key}.`);
  };
  return put(document, keys) as Case;
}

function parseTask(lines: Entry[], before: Case): Task {
  const fields = new Fields(lines, TASK_KEYS);
  const settings = fields.all("set", 1);
  const edited = settings.reduce((document, entry) => at(entry, (text) => changed(document, text)), before);
  const after = at(settings[0], () => parseCase(edited));
  if (differences(before, after).length === 0) refuse(settings[0], "This changes nothing in the case.");
  const choices = fields.all("choice", 2).map((entry) => at(entry, parseChoice));
  const expectation = fields.one("expect");
  const expected =
    choices[Number(expectation.text) - 1] ?? refuse(expectation, `Expected a number from 1 to ${choices.length}.`);
  return {
    title: lines[0].text.slice("## ".length).trim(),
    question: at(fields.one("predict"), parseFixed),
    choices,
    instruction: at(fields.one("try"), parseFixed),
    before,
    after,
    answer: fields.all("answer", 1).map((entry) => at(entry, parseParagraph)),
    claims: [expected.condition, ...fields.all("claim").map((entry) => at(entry, parseQuantity))],
  };
}

function parseSections(name: string, source: string): Lesson {
  const lines = source.split(/\r?\n/).map((text, index) => ({ line: index + 1, text: text.trimEnd() }));
  const sections: Entry[][] = [];
  if (lines[0].text.trim() !== "---") refuse(lines[0], 'A lesson starts with a line "---".');
  for (const entry of lines) {
    if (sections.length < 2 ? entry.text.trim() === "---" : entry.text.startsWith("## ")) sections.push([]);
    sections[sections.length - 1].push(entry);
  }
  const [front, body, ...rest] = sections;
  if (!body) refuse(lines[0], 'The front matter is not closed by a line "---".');
  const fields = new Fields(front, FRONT_KEYS);
  const title = fields.one("title").text;
  const start = { ...at(fields.one("case"), readCase), title: CASE_TITLE + title };
  const tasks: Task[] = [];
  for (const section of rest) tasks.push(parseTask(section, tasks.at(-1)?.after ?? start));
  if (tasks.length === 0) refuse(body[0], 'A lesson needs a task, under a heading "## …".');
  const text = joined(body.slice(1), () => true).map((entry) => at(entry, parseFixed));
  return { name, title, summary: fields.one("summary").text, text, start, tasks };
}

export function parseLesson(name: string, source: string): Lesson {
  try {
    return parseSections(name, source);
  } catch (error) {
    throw error instanceof InputError ? new InputError(`Lesson "${name}", ${error.message}`) : error;
  }
}

export function casesOf({ start, tasks }: Lesson): Case[] {
  return [start, ...tasks.map(({ after }) => after)];
}
