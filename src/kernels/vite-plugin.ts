import { createHash, randomUUID } from "node:crypto";
import { existsSync, mkdirSync, readdirSync, readFileSync, renameSync } from "node:fs";
import { basename, join, resolve } from "node:path";
import type { Plugin } from "vite";

const MODULE = "virtual:kernels";
/** The first 32 MB cost nothing until they are touched, and spare most runs the growing of memory. */
const FLAGS = ["-O3", "--enable", "simd", "--runtime", "stub", "--noAssert", "--initialMemory", "512"];

/** AssemblyScript's decorators on functions are not TypeScript, so the sources keep them in comments. */
function readSource(name: string, folder: string): string | null {
  const path = resolve(folder, name);
  return existsSync(path) ? readFileSync(path, "utf8").replace(/^\/\/ (@inline|@unmanaged)$/gm, "$1") : null;
}

async function compile(sources: string[], entry: string, flags: string[], cache: string): Promise<Buffer> {
  const hash = createHash("sha256").update([basename(entry), ...flags].join(" "));
  for (const source of sources) hash.update(readFileSync(source));
  const binary = join(cache, `${hash.digest("hex").slice(0, 16)}.wasm`);
  if (!existsSync(binary)) {
    mkdirSync(cache, { recursive: true });
    const unfinished = `${binary}.${randomUUID()}.wasm`;
    const { main } = await import("assemblyscript/asc");
    const { error, stderr } = await main([entry, "--outFile", unfinished, ...flags], { readFile: readSource });
    if (error) throw new Error(`The kernels do not compile:\n${stderr.toString()}`);
    renameSync(unfinished, binary);
  }
  return readFileSync(binary);
}

/**
 * Compiles the AssemblyScript kernels and offers the binary, in base64, as the module `virtual:kernels`. The module
 * `virtual:kernels/NAME` is that one file, compiled to work in the memory of the first.
 */
export function kernelsPlugin(root: string): Plugin {
  const folder = join(root, "src/kernels/assembly");
  return {
    name: "kernels",
    resolveId: (id) => (id.startsWith(MODULE) ? `\0${id}` : undefined),
    async load(id) {
      if (!id.startsWith(`\0${MODULE}`)) return undefined;
      const [, entry = "index"] = id.split("/");
      const flags = entry === "index" ? FLAGS : [...FLAGS, "--importMemory"];
      const sources = readdirSync(folder).map((name) => join(folder, name));
      for (const source of sources) this.addWatchFile(source);
      const binary = await compile(
        sources,
        join(folder, `${entry}.ts`),
        flags,
        join(root, "node_modules/.cache/kernels"),
      );
      return `export default ${JSON.stringify(binary.toString("base64"))};`;
    },
  };
}
