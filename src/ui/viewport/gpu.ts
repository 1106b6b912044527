// The few WebGL calls that plane pictures need. They do without three, which is a third of a first visit's budget.

export interface Shaders {
  vertexShader: string;
  fragmentShader: string;
}

/** Bytes are RGBA colours, and floats are single values. */
interface Texels {
  data: Uint8Array | Float32Array;
  width: number;
  height: number;
}

/** Each is a float or a vec4. */
export type Uniforms = Record<string, number | number[]>;

/** One draw call, as plain data. */
export interface DrawCall {
  shaders: Shaders;
  mode: "TRIANGLES" | "LINES" | "POINTS";
  /** Two numbers per point. */
  position: Float32Array;
  attributes?: Record<string, Float32Array>;
  index?: Uint32Array | Int32Array;
  textures?: Record<string, Texels>;
  uniforms?: Uniforms;
}

/** A draw call whose data are on the GPU. */
export interface Uploaded {
  draw(shared: Uniforms): void;
  release(): void;
}

const HEADER = "#version 300 es\nprecision highp float;\nprecision highp int;\nprecision highp sampler2D;\n";

/** A linked pair of shaders. Places are remembered, since to ask for one may wait for the GPU. */
export class Program {
  private readonly gl: WebGL2RenderingContext;
  private readonly handle: WebGLProgram;
  private readonly places = new Map<string, WebGLUniformLocation | null>();

  /** Attributes get their slots in the order of `attributes`. */
  constructor(gl: WebGL2RenderingContext, { vertexShader, fragmentShader }: Shaders, attributes: string[]) {
    this.gl = gl;
    this.handle = gl.createProgram();
    for (const [kind, source] of [
      [gl.VERTEX_SHADER, vertexShader],
      [gl.FRAGMENT_SHADER, fragmentShader],
    ] as const) {
      const shader = gl.createShader(kind);
      if (!shader) return;
      gl.shaderSource(shader, HEADER + source);
      gl.compileShader(shader);
      gl.attachShader(this.handle, shader);
      gl.deleteShader(shader);
    }
    attributes.forEach((name, slot) => gl.bindAttribLocation(this.handle, slot, name));
    gl.linkProgram(this.handle);
    if (!gl.getProgramParameter(this.handle, gl.LINK_STATUS) && !gl.isContextLost())
      throw new Error(`A picture's shaders do not compile: ${gl.getProgramInfoLog(this.handle)}`);
  }

  use(uniforms: Uniforms, textures: [name: string, texture: WebGLTexture][]): void {
    const { gl } = this;
    gl.useProgram(this.handle);
    for (const [name, value] of Object.entries(uniforms)) {
      if (typeof value === "number") gl.uniform1f(this.placeOf(name), value);
      else gl.uniform4fv(this.placeOf(name), value);
    }
    textures.forEach(([name, texture], unit) => {
      gl.activeTexture(gl.TEXTURE0 + unit);
      gl.bindTexture(gl.TEXTURE_2D, texture);
      gl.uniform1i(this.placeOf(name), unit);
    });
  }

  release(): void {
    this.gl.deleteProgram(this.handle);
  }

  private placeOf(name: string): WebGLUniformLocation | null {
    if (!this.places.has(name)) this.places.set(name, this.gl.getUniformLocation(this.handle, name));
    return this.places.get(name)!;
  }
}

function textureOf(gl: WebGL2RenderingContext, { data, width, height }: Texels): WebGLTexture {
  const texture = gl.createTexture();
  const [stored, format, type] =
    data instanceof Float32Array ? [gl.R32F, gl.RED, gl.FLOAT] : [gl.RGBA8, gl.RGBA, gl.UNSIGNED_BYTE];
  gl.bindTexture(gl.TEXTURE_2D, texture);
  gl.texParameteri(gl.TEXTURE_2D, gl.TEXTURE_MIN_FILTER, gl.NEAREST);
  gl.texParameteri(gl.TEXTURE_2D, gl.TEXTURE_MAG_FILTER, gl.NEAREST);
  gl.texImage2D(gl.TEXTURE_2D, 0, stored, width, height, 0, format, type, data);
  return texture;
}

/** `programs` holds those that this context has compiled so far. */
export function upload(gl: WebGL2RenderingContext, programs: Map<Shaders, Program>, call: DrawCall): Uploaded {
  const { shaders, mode, position, index, uniforms } = call;
  const attributes = { position, ...call.attributes };
  const program = programs.get(shaders) ?? new Program(gl, shaders, Object.keys(attributes));
  programs.set(shaders, program);

  const bufferOf = (target: GLenum, data: ArrayBufferView): WebGLBuffer => {
    const buffer = gl.createBuffer();
    gl.bindBuffer(target, buffer);
    gl.bufferData(target, data, gl.STATIC_DRAW);
    return buffer;
  };
  const pointCount = position.length / 2;
  const vertices = gl.createVertexArray();
  gl.bindVertexArray(vertices);
  const buffers = Object.values(attributes).map((data, slot) => {
    const buffer = bufferOf(gl.ARRAY_BUFFER, data);
    gl.enableVertexAttribArray(slot);
    gl.vertexAttribPointer(slot, data.length / pointCount || 1, gl.FLOAT, false, 0, 0);
    return buffer;
  });
  if (index) buffers.push(bufferOf(gl.ELEMENT_ARRAY_BUFFER, index));
  const indexCount = index?.length;
  const textures = Object.entries(call.textures ?? {}).map(([name, texels]): [string, WebGLTexture] => [
    name,
    textureOf(gl, texels),
  ]);

  return {
    draw(shared) {
      program.use({ ...shared, ...uniforms }, textures);
      gl.bindVertexArray(vertices);
      if (indexCount === undefined) gl.drawArrays(gl[mode], 0, pointCount);
      else gl.drawElements(gl[mode], indexCount, gl.UNSIGNED_INT, 0);
    },
    release() {
      gl.deleteVertexArray(vertices);
      for (const buffer of buffers) gl.deleteBuffer(buffer);
      for (const [, texture] of textures) gl.deleteTexture(texture);
    },
  };
}
