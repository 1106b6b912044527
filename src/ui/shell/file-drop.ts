import { useEffect, useState } from "react";
import { openLocalFile } from "../state/opening.ts";

export const FILE_INPUT_ID = "file-input";

export function chooseFile(): void {
  document.getElementById(FILE_INPUT_ID)!.click();
}

/** Opens a file that is dropped or pasted anywhere on the page. Returns true while one hovers over it. */
export function useFileDrop(): boolean {
  const [hovering, setHovering] = useState(false);
  useEffect(() => {
    const listening = new AbortController();
    const options = { signal: listening.signal };
    const take = (event: Event, files: FileList | undefined): void => {
      setHovering(false);
      if (!files?.length) return;
      event.preventDefault();
      void openLocalFile(files[0]);
    };
    const hover = (event: DragEvent): void => {
      if (!event.dataTransfer?.types.includes("Files")) return;
      event.preventDefault();
      setHovering(true);
    };
    addEventListener("dragover", hover, options);
    addEventListener("dragleave", (event) => event.relatedTarget ?? setHovering(false), options);
    addEventListener("drop", (event) => take(event, event.dataTransfer?.files), options);
    addEventListener("paste", (event) => take(event, event.clipboardData?.files), options);
    return () => listening.abort();
  }, []);
  return hovering;
}
