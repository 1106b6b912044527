// Holds the direction of imports: a layer may use only those before it, and only the last two know of a platform.
import { readdirSync, readFileSync } from "node:fs";
import { posix } from "node:path";

const LAYERS =
  "base kernels linalg reduction formula geometry fem materials micro macro case studies io workers lessons ui cli".split(
    " ",
  );

/** Build plugins run in Node, whatever folder they serve. */
const usesNode = (file) => /^(?:src\/cli\/|workers\/node-)|-plugin\.ts$/.test(file);
const usesPage = (file) => file.startsWith("src/ui/");
const PAGE_PACKAGES = /^(?:react|three|zustand|plotly|katex|lucide|@radix-ui)/;
const PAGE_GLOBALS =
  /\b(?:localStorage|requestAnimationFrame|HTML\w*Element|document\.(?:createElement|querySelector|body))\b/;

function rankOf(file) {
  const [top, folder] = file.split("/");
  return LAYERS.indexOf(top === "src" ? folder : top);
}

function faultsOf(file) {
  if (rankOf(file) < 0) return ["is in no known layer"];
  const source = readFileSync(file, "utf8");
  const faults = Array.from(source.matchAll(/(?:\bfrom |\bimport ?\(?)"([^"]+)"/g), ([, name]) => {
    if (name.startsWith("node:")) return !usesNode(file) && `imports ${name}, but must also run in a browser`;
    if (PAGE_PACKAGES.test(name)) return !usesPage(file) && `imports ${name} outside src/ui`;
    if (!name.startsWith(".")) return false;
    const target = posix.join(posix.dirname(file), name);
    const allowed = rankOf(target) <= rankOf(file) && (usesPage(file) || !usesPage(target));
    return !allowed && `imports ${target}, against the order of the layers`;
  });
  return [...faults, !usesPage(file) && PAGE_GLOBALS.test(source) && "touches the page outside src/ui"].filter(Boolean);
}

const files = ["src", "workers"].flatMap((top) =>
  readdirSync(top, { recursive: true })
    .map((name) => `${top}/${name.replaceAll("\\", "/")}`)
    .filter((file) => /\.tsx?$/.test(file)),
);
const faults = files.flatMap((file) => faultsOf(file).map((fault) => `${file} ${fault}`));
console.log(faults.join("\n") || `Imports of ${files.length} files point the right way.`);
process.exitCode = Math.min(1, faults.length);
