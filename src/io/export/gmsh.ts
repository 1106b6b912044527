// Gmsh's MSH format as text. Each region and each named boundary is one entity in a physical group of its own.
import { range, threeAxes } from "../../base/arrays.ts";
import { linearised } from "../../geometry/linearised.ts";
import { countOf, type Mesh, meshBounds, nodeAt, nodesOf } from "../../geometry/mesh.ts";
import { codesOf } from "../meshes/elements.ts";
import { addTo } from "../meshes/regions.ts";
import { isTooHighToWrite } from "./sheet.ts";

interface Group {
  dimension: number;
  name: string;
  /** Lists of Gmsh's node numbers, by element type. */
  blocks: Map<number, string[]>;
}

function groupOf(dimension: number, name: string, elements: Int32Array[], numbers: Map<number, number>): Group {
  const byCount = new Map<number, Int32Array[]>();
  for (const nodes of elements) addTo(byCount, nodes.length, nodes);
  const blocks = Array.from(byCount, ([count, lists]) => {
    const { gmsh, order = range(count) } = codesOf(dimension, count);
    const places = range(count).map((place) => order.indexOf(place));
    return [gmsh, lists.map((nodes) => places.map((place) => numbers.get(nodes[place])).join(" "))] as const;
  });
  return { dimension, name: name.replace(/[\p{C}"\\]/gu, " ").slice(0, 127), blocks: new Map(blocks) };
}

function section(name: string, lines: (string | number)[]): string {
  return `$${name}\n${lines.join("\n")}\n$End${name}\n`;
}

function version2(groups: Group[], points: string[]): string {
  let element = 0;
  const elements = groups.flatMap(({ blocks }, group) =>
    [...blocks].flatMap(([type, lists]) =>
      lists.map((nodes) => `${++element} ${type} 2 ${group + 1} ${group + 1} ${nodes}`),
    ),
  );
  return (
    section("Nodes", [points.length, ...points.map((point, node) => `${node + 1} ${point}`)]) +
    section("Elements", [element, ...elements])
  );
}

function version4(groups: Group[], points: string[], mesh: Mesh): string {
  const [min, max] = Object.values(meshBounds(mesh)).map((corner) => threeAxes(corner, 0).join(" "));
  const ofDimension = range(4).map((dimension) =>
    range(groups.length).filter((group) => groups[group].dimension === dimension),
  );
  const entities = ofDimension.flatMap((members, dimension) =>
    members.map((group) => {
      const [[first]] = groups[group].blocks.values();
      return dimension === 0
        ? `${group + 1} ${points[Number(first) - 1]} 1 ${group + 1}`
        : `${group + 1} ${min} ${max} 1 ${group + 1} 0`;
    }),
  );
  let element = 0;
  const blocks = groups.flatMap(({ dimension, blocks: own }, group) =>
    Array.from(own, ([type, lists]) =>
      [`${dimension} ${group + 1} ${type} ${lists.length}`, ...lists.map((nodes) => `${++element} ${nodes}`)].join(
        "\n",
      ),
    ),
  );
  const count = points.length;
  return (
    section("Entities", [ofDimension.map(({ length }) => length).join(" "), ...entities]) +
    section("Nodes", [
      `1 ${count} 1 ${count}`,
      `${mesh.dimension} 1 0 ${count}`,
      ...range(count).map((node) => node + 1),
      ...points,
    ]) +
    section("Elements", [`${blocks.length} ${element} 1 ${element}`, ...blocks])
  );
}

/** `names` gives the name of each of the mesh's regions. Nodes that no cell uses are left out. */
export function writeGmsh(mesh: Mesh, names: readonly string[], version: "2.2" | "4.1"): string {
  if (isTooHighToWrite(mesh)) return writeGmsh(linearised(mesh).mesh, names, version);
  const { dimension, cells, facets, regions } = mesh;
  const used = [...new Set(cells.nodes.toSorted())];
  const numbers = new Map(used.map((node, index) => [node, index + 1]));
  const byRegion = new Map<number, Int32Array[]>();
  for (let cell = 0; cell < countOf(cells); cell++) addTo(byRegion, regions?.[cell] ?? 0, nodesOf(cells, cell));
  const groups = [
    ...[...byRegion]
      .toSorted(([a], [b]) => a - b)
      .map(([region, members]) => groupOf(dimension, names[region] ?? `region ${region}`, members, numbers)),
    ...[...mesh.boundaries]
      .filter(([name, members]) => name !== "all" && members.length > 0)
      .map(([name, members]) =>
        groupOf(
          dimension - 1,
          name,
          members.map((facet) => nodesOf(facets, facet)),
          numbers,
        ),
      ),
  ];
  const points = used.map((node) => threeAxes(nodeAt(mesh, node), 0).join(" "));
  // Two phases may share a name, but a reader would merge their groups.
  const unique = groups.map(({ name }, group) =>
    groups.findIndex((other) => other.name === name) < group ? `${name} (${group + 1})` : name,
  );
  return (
    section("MeshFormat", [`${version} 0 8`]) +
    section("PhysicalNames", [
      groups.length,
      ...groups.map((own, group) => `${own.dimension} ${group + 1} "${unique[group]}"`),
    ]) +
    (version === "2.2" ? version2(groups, points) : version4(groups, points, mesh))
  );
}
