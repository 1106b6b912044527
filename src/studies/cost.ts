/** Lets something costly happen now and then, taking no more than a fifth of the time. */
export function throttled(interval: number, work: () => void): () => void {
  let due = performance.now() + interval;
  return () => {
    const start = performance.now();
    if (start < due) return;
    work();
    const end = performance.now();
    due = end + Math.max(interval, 4 * (end - start));
  };
}
