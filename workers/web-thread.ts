import type { Thread } from "./pool.ts";

export function threadOf(worker: Worker): Thread {
  const death = new Promise<never>((_, reject) => {
    worker.addEventListener("error", (event) => {
      event.preventDefault();
      reject(new Error(event.message || "The solver could not be loaded."));
    });
  });
  return { endpoint: worker, death, terminate: () => worker.terminate() };
}
