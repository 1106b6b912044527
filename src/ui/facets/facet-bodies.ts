// The graph of a field on a broken plane mesh. The plane's y runs into the picture, and the field upwards.
import { clamp, extent, range } from "../../base/arrays.ts";
import { briefPoint } from "../../base/text.ts";
import { interpolate, type Location, Locator } from "../../fem/locate.ts";
import { type Mesh, meshBounds, nodeAt } from "../../geometry/mesh.ts";
import { type Bounds, distance } from "../../geometry/polygon.ts";
import { blendAt, SkinBuilder } from "../../geometry/skin.ts";
import { moved } from "../../geometry/space-vectors.ts";
import { figure } from "../format.ts";
import { addTurned, type Body } from "../space/bodies.ts";
import { drawnMesh } from "../viewport/fine-surface.ts";
import { type ColourScale, scaleOf, type Surface } from "../viewport/layers.ts";
import { continuousPart } from "./continuous-part.ts";

/** The height of the graph, as a share of the part's diagonal. */
const HEIGHT = 0.36;
const MOST_MARKERS = 3000;
/** Shares of the height, and radii, of a marker's bead. */
const BEAD = [0, 0.15, 0.5, 0.85, 1].map((share) => [share, Math.sqrt(share * (1 - share)) * 2]);

export class FacetGraph {
  readonly bounds: Bounds;
  readonly scale: ColourScale;
  /** The greatest distance of the field from a continuous one, as a share of its range. */
  readonly roughness: number;
  private readonly mesh: Mesh;
  private readonly surface: Surface;
  private readonly least: number;
  private readonly rise: number;
  /** By node: the continuous part, and what the field has beyond it. */
  private readonly smooth: Float64Array;
  private readonly rough: Float64Array;
  private readonly markers: { at: number[]; location: Location }[];

  constructor(mesh: Mesh, values: ArrayLike<number>, markers: ArrayLike<number> = []) {
    const { min, max } = meshBounds(mesh);
    const height = HEIGHT * distance(min, max);
    const [least, greatest] = extent(values);
    const span = Math.max(greatest - least, 1e-5 * Math.abs(greatest)) || 1;
    this.mesh = mesh;
    this.surface = drawnMesh(mesh).surface();
    this.bounds = { min: [min[0], 0, -max[1]], max: [max[0], height, -min[1]] };
    this.scale = scaleOf({ id: "solution", label: "", on: "nodes", values: Float32Array.from(values) });
    this.least = least;
    this.rise = height / span;
    this.smooth = continuousPart(mesh, values);
    this.rough = this.smooth.map((mean, node) => values[node] - mean);
    this.roughness = Math.max(...extent(this.rough).map(Math.abs)) / span;
    const count = markers.length / 2 > MOST_MARKERS ? 0 : markers.length / 2;
    const locator = count > 0 ? new Locator(mesh) : undefined;
    this.markers = range(count).flatMap((index) => {
      const at = [markers[2 * index], markers[2 * index + 1]];
      const location = locator!.locate(at);
      return location ? [{ at, location }] : [];
    });
  }

  /** The jumps are drawn `magnification` times as high as they are. The colours and the readout stay true. */
  bodies(magnification: number, symbol: string): Body[] {
    const { surface, smooth, rough, scale } = this;
    const { triangles, lines } = surface;
    const magnified = smooth.map((mean, node) => mean + magnification * rough[node]);
    const [raised, level] = [magnified, smooth].map((field) => this.pointsOf(field));
    const truth = this.sampled(smooth.map((mean, node) => mean + rough[node]));

    const facets = new SkinBuilder();
    for (let at = 0; at < triangles.length; at += 3)
      facets.add([raised[triangles[at]], raised[triangles[at + 1]], raised[triangles[at + 2]]]);
    const walls = new SkinBuilder();
    for (let at = 0; at < lines.length; at += 2) {
      const [a, b] = [lines[at], lines[at + 1]];
      // Where a side crosses the continuous part, its wall is two triangles that meet there.
      const [above, below] = [a, b].map((end) => raised[end][1] - level[end][1]);
      const share = above * below < 0 ? above / (above - below) : 1;
      walls.add([raised[a], level[a], moved(level[a], moved(level[b], level[a], -1), share)]);
      walls.add([raised[b], level[b], moved(raised[a], moved(raised[b], raised[a], -1), share % 1)]);
    }
    const skin = facets.build();
    const values = Float32Array.from(triangles, (point) => truth[point]);
    const describe: Extract<Body, { kind: "solid" }>["describe"] = (hit) => {
      const [x, , z] = blendAt(hit, skin.points, 3);
      return `${symbol} = ${figure(blendAt(hit, values)[0])}\nat ${briefPoint([x, -z])}`;
    };
    const edges = Float32Array.from(Array.from(lines, (point) => raised[point]).flat());
    return [
      { kind: "solid", skin, paint: { values, scale }, open: true, describe },
      { kind: "solid", skin: walls.build(), paint: "--accent", open: true },
      { kind: "wires", points: edges, ink: "#141c28", opacity: clamp(25 / Math.sqrt(lines.length), 0.15, 0.6) },
      { kind: "wires", points: this.floor(), ink: "--muted", opacity: 0.7 },
      ...this.beads(magnified),
    ];
  }

  private sampled(field: Float64Array): Float32Array {
    return drawnMesh(this.mesh).sampled({ id: "", label: "", on: "nodes", values: Float32Array.from(field) }).values;
  }

  private pointsOf(field: Float64Array): number[][] {
    const { points } = this.surface;
    return Array.from(this.sampled(field), (value, point) => this.raise(points.subarray(2 * point), value));
  }

  private raise(at: ArrayLike<number>, value: number): number[] {
    return [at[0], this.rise * (value - this.least), -at[1]];
  }

  /** The outline of the part, under the graph. */
  private floor(): Float32Array {
    const { mesh } = this;
    const { start, nodes } = mesh.facets;
    const ends = range(start.length - 1).flatMap((facet) => {
      const [first, last, ...inner] = nodes.subarray(start[facet], start[facet + 1]);
      return [first, ...inner.flatMap((node) => [node, node]), last];
    });
    return Float32Array.from(ends.flatMap((node) => this.raise(nodeAt(mesh, node), this.least)));
  }

  private beads(field: Float64Array): Body[] {
    const { markers, bounds } = this;
    if (markers.length === 0) return [];
    const radius = distance(bounds.min, bounds.max) * Math.min(0.008, 0.07 / Math.sqrt(markers.length));
    const profile = BEAD.map(([share, width]) => [share, width * radius]);
    const skin = new SkinBuilder();
    for (const { at, location } of markers) {
      const centre = this.raise(at, interpolate(location, field, 1)[0]);
      addTurned(skin, moved(centre, [0, -radius, 0]), moved(centre, [0, radius, 0]), profile, 6);
    }
    return [{ kind: "solid", skin: skin.build(), paint: "--good", glossy: true }];
  }
}
