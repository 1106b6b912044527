import { writeJson } from "../io/case-file.ts";
import { fileStem } from "../io/export/catalogue.ts";
import type { Case } from "../studies/registry.ts";

export function download(name: string, content: BlobPart, type: string): void {
  const anchor = document.createElement("a");
  anchor.href = URL.createObjectURL(new Blob([content], { type }));
  anchor.download = name;
  anchor.click();
  setTimeout(() => URL.revokeObjectURL(anchor.href), 10_000);
}

export function downloadCase(saved: Case): void {
  download(`${fileStem(saved)}.json`, `${writeJson(saved)}\n`, "application/json");
}

/** Resolves to false where the browser does not allow it. */
export async function copyText(text: string): Promise<boolean> {
  try {
    await navigator.clipboard.writeText(text);
    return true;
  } catch {
    return false;
  }
}
