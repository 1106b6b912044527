// A thumbnail carries the hash of the case that it was drawn from.
import { createHash } from "node:crypto";
import { existsSync, readFileSync } from "node:fs";
import { decode } from "fast-png";

export const FOLDER = "public/thumbnails";

export function demoText(name: string): string {
  return readFileSync(`public/demos/${name}.json`, "utf8");
}

export function stampOf(text: string): string {
  const { title: _title, notes: _notes, checks: _checks, demo: _demo, ...problem } = JSON.parse(text);
  return createHash("sha256").update(JSON.stringify(problem)).digest("hex").slice(0, 16);
}

export function isCurrent(name: string): boolean {
  const file = `${FOLDER}/${name}.png`;
  return existsSync(file) && decode(readFileSync(file)).text.Case === stampOf(demoText(name));
}
