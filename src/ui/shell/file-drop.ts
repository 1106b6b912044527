import { useEffect, useState } from "react";
import { LIMITS } from "../../base/limits.ts";
import { openLocalFiles } from "../state/opening.ts";
import { showProblem, useView } from "../state/view-store.ts";

export const FILE_INPUT_ID = "file-input";

export function chooseFile(): void {
  document.getElementById(FILE_INPUT_ID)!.click();
}

/** The files of a folder and of the folders in it, up to one more than the limit. */
async function collect(entry: FileSystemEntry, files: File[]): Promise<void> {
  if (files.length > LIMITS.files) return;
  if (entry.isFile) {
    files.push(await new Promise<File>((resolve, reject) => (entry as FileSystemFileEntry).file(resolve, reject)));
    return;
  }
  const reader = (entry as FileSystemDirectoryEntry).createReader();
  const next = (): Promise<FileSystemEntry[]> => new Promise((resolve, reject) => reader.readEntries(resolve, reject));
  for (let batch = await next(); batch.length > 0; batch = await next()) {
    for (const child of batch) await collect(child, files);
  }
}

async function openDropped(transfer: DataTransfer): Promise<void> {
  const entries = [...transfer.items].flatMap((item) => item.webkitGetAsEntry() ?? []);
  if (!entries.some(({ isDirectory }) => isDirectory)) return openLocalFiles([...transfer.files]);
  const files: File[] = [];
  try {
    for (const entry of entries) await collect(entry, files);
  } catch (error) {
    return showProblem("The folder cannot be read", error);
  }
  return openLocalFiles(files);
}

/** A case, a link to one, an SVG, a mesh, or a block of cells from a spreadsheet. */
const OPENABLE =
  /^\s*(?:\{[^]*"study"|https?:\/\/\S*#c\d|<svg\b|<\?xml|\$MeshFormat|# vtk DataFile|[-+.,\d]+[\t;, ][-+.,\d\t; ]+\r?\n\s*[-+.\d])/;

function pastedFile({ target, clipboardData }: ClipboardEvent): File | undefined {
  const typing = target instanceof Element && target.closest("input, textarea, [contenteditable]");
  const text = clipboardData?.getData("text/plain") ?? "";
  return !typing && !useView.getState().dialog && OPENABLE.test(text.slice(0, 5000))
    ? new File([text], "Pasted text")
    : undefined;
}

/** Opens what is dropped or pasted anywhere on the page. Returns true while a file hovers over it. */
export function useFileDrop(): boolean {
  const [hovering, setHovering] = useState(false);
  useEffect(() => {
    const listening = new AbortController();
    const options = { signal: listening.signal };
    const take = (event: Event, transfer: DataTransfer | null, text?: File): void => {
      setHovering(false);
      if (!text && !transfer?.files.length) return;
      event.preventDefault();
      // A spreadsheet puts a picture of its cells on the clipboard too, so the text comes first.
      void (text ? openLocalFiles([text]) : openDropped(transfer!));
    };
    const hover = (event: DragEvent): void => {
      if (!event.dataTransfer?.types.includes("Files")) return;
      event.preventDefault();
      setHovering(true);
    };
    addEventListener("dragover", hover, options);
    addEventListener("dragleave", (event) => event.relatedTarget ?? setHovering(false), options);
    addEventListener("drop", (event) => take(event, event.dataTransfer), options);
    addEventListener("paste", (event) => take(event, event.clipboardData, pastedFile(event)), options);
    return () => listening.abort();
  }, []);
  return hovering;
}
