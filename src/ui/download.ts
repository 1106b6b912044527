import { writeJson } from "../io/case-file.ts";
import type { Case } from "../studies/registry.ts";

export function download(name: string, content: BlobPart, type: string): void {
  const anchor = document.createElement("a");
  anchor.href = URL.createObjectURL(new Blob([content], { type }));
  anchor.download = name;
  anchor.click();
  setTimeout(() => URL.revokeObjectURL(anchor.href), 10_000);
}

export function downloadCase(saved: Case): void {
  const name =
    saved.title
      ?.toLowerCase()
      .match(/[a-z0-9]+/g)
      ?.join("-")
      .slice(0, 60) || "case";
  download(`${name}.json`, `${writeJson(saved)}\n`, "application/json");
}
