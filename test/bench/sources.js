import { createServer } from "vite";

/** The exports of some files under src/, as one object. The package itself exports no kernels. */
export async function sources(files) {
  const root = `${import.meta.dirname}/../..`;
  const server = await createServer({
    root,
    server: { middlewareMode: true, ws: false, watch: null },
    appType: "custom",
  });
  const all = {};
  try {
    for (const file of files) Object.assign(all, await server.ssrLoadModule(`/src/${file}.ts`));
  } finally {
    await server.close();
  }
  return all;
}
