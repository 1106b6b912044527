// Runs the demos whose gallery picture is missing or out of date, and draws it. Name demos, or give --all, to redraw.
import { createServer } from "vite";

const server = await createServer({ server: { middlewareMode: true, ws: false, watch: null }, appType: "custom" });
try {
  const { updateThumbnails } = await server.ssrLoadModule("/scripts/thumbnails/update.ts");
  await updateThumbnails(process.argv.slice(2));
} finally {
  await server.close();
}
