/** A linked pair of shaders. */
export class Program {
  #gl;
  #program;
  /** @type {{name: string, type: number, location: WebGLUniformLocation | null}[]} */
  #uniforms = [];

  /**
   * @param {WebGL2RenderingContext} gl
   * @param {{vertex: string, fragment: string}} sources
   */
  constructor(gl, { vertex, fragment }) {
    const program = gl.createProgram();
    for (const [type, source] of new Map([[gl.VERTEX_SHADER, vertex], [gl.FRAGMENT_SHADER, fragment]])) {
      const shader = gl.createShader(type);
      if (!shader) throw new Error("WebGL has stopped");
      gl.shaderSource(shader, source);
      gl.compileShader(shader);
      gl.attachShader(program, shader);
    }
    gl.linkProgram(program);
    if (!gl.getProgramParameter(program, gl.LINK_STATUS)) {
      throw new Error(gl.getProgramInfoLog(program) ?? "a shader is faulty");
    }
    for (let i = 0; i < gl.getProgramParameter(program, gl.ACTIVE_UNIFORMS); i++) {
      const { name = "", type = 0 } = gl.getActiveUniform(program, i) ?? {};
      this.#uniforms.push({ name, type, location: gl.getUniformLocation(program, name) });
    }
    this.#gl = gl;
    this.#program = program;
  }

  /**
   * Makes this the current program, and sets its uniforms.
   * @param {Record<string, any>} values by the uniforms' names; other entries are ignored
   */
  use(values) {
    const gl = this.#gl;
    gl.useProgram(this.#program);
    let unit = 0;
    for (const { name, type, location } of this.#uniforms) {
      const value = values[name];
      if (value === undefined) continue;
      if (type === gl.FLOAT_VEC2) gl.uniform2fv(location, value);
      else if (type === gl.FLOAT_VEC3) gl.uniform3fv(location, value);
      else if (type === gl.FLOAT_VEC4) gl.uniform4fv(location, value);
      else if (type === gl.FLOAT_MAT3) gl.uniformMatrix3fv(location, false, value);
      else if (type === gl.FLOAT_MAT4) gl.uniformMatrix4fv(location, true, value);
      else if (type !== gl.SAMPLER_2D && type !== gl.SAMPLER_2D_ARRAY) gl.uniform1f(location, Number(value));
      else {
        gl.activeTexture(gl.TEXTURE0 + unit);
        gl.bindTexture(type === gl.SAMPLER_2D ? gl.TEXTURE_2D : gl.TEXTURE_2D_ARRAY, value);
        gl.uniform1i(location, unit++);
      }
    }
  }
}

/**
 * Returns a texture that repeats and has mipmaps.
 * @param {WebGL2RenderingContext} gl
 * @param {number} target
 * @param {() => void} upload sets its finest level
 */
export function repeatingTexture(gl, target, upload) {
  const texture = gl.createTexture();
  gl.bindTexture(target, texture);
  upload();
  gl.generateMipmap(target);
  gl.texParameteri(target, gl.TEXTURE_MIN_FILTER, gl.LINEAR_MIPMAP_LINEAR);
  const anisotropy = gl.getExtension("EXT_texture_filter_anisotropic");
  if (anisotropy) gl.texParameterf(target, anisotropy.TEXTURE_MAX_ANISOTROPY_EXT, 4);
  return texture;
}

/** A mesh has at most this many cells a side. Light and colour keep every sample. */
const meshCells = 512;

/** The GPU's textures and mesh for one sheet. They are reused for the next sheet that is loaded. */
export class SheetBuffers {
  #gl;
  #indices;
  #textures;
  #target;
  /** @type {[number, number]} */
  #size = [0, 0];
  /** @type {[number, number]} */
  #grid = [0, 0];
  #where = { corner: [0, 0], extent: [0, 0] };

  /** @param {WebGL2RenderingContext} gl */
  constructor(gl) {
    /** @param {number} minFilter */
    const texture = (minFilter) => {
      const made = gl.createTexture();
      gl.bindTexture(gl.TEXTURE_2D, made);
      gl.texParameteri(gl.TEXTURE_2D, gl.TEXTURE_MIN_FILTER, minFilter);
      gl.texParameteri(gl.TEXTURE_2D, gl.TEXTURE_MAG_FILTER, minFilter === gl.NEAREST ? gl.NEAREST : gl.LINEAR);
      gl.texParameteri(gl.TEXTURE_2D, gl.TEXTURE_WRAP_S, gl.CLAMP_TO_EDGE);
      gl.texParameteri(gl.TEXTURE_2D, gl.TEXTURE_WRAP_T, gl.CLAMP_TO_EDGE);
      return made;
    };
    this.#textures = {
      heights: texture(gl.NEAREST),
      texels: texture(gl.LINEAR),
      shade: texture(gl.LINEAR),
      firstWeights: texture(gl.LINEAR),
      lastWeights: texture(gl.LINEAR),
      lit: texture(gl.LINEAR_MIPMAP_LINEAR), // the last, so still bound
    };
    const anisotropy = gl.getExtension("EXT_texture_filter_anisotropic");
    if (anisotropy) gl.texParameterf(gl.TEXTURE_2D, anisotropy.TEXTURE_MAX_ANISOTROPY_EXT, 8);
    this.#gl = gl;
    this.#indices = gl.createBuffer();
    this.#target = gl.createFramebuffer();
  }

  get uniforms() {
    return { ...this.#textures, ...this.#where, grid: this.#grid };
  }

  /** @param {import("./sheet.js").Sheet} sheet */
  load({ width, height, corner, extent, heights, texels, weights }) {
    const gl = this.#gl;
    /** @type {Record<string, Uint8Array | undefined>} */
    const halves = { firstWeights: weights?.subarray(0, texels.length), lastWeights: weights?.subarray(texels.length) };
    for (const [name, texture] of Object.entries(this.#textures)) {
      if (name in halves && !weights) continue;
      gl.bindTexture(gl.TEXTURE_2D, texture);
      if (texture === this.#textures.heights) {
        gl.texImage2D(gl.TEXTURE_2D, 0, gl.R32F, width, height, 0, gl.RED, gl.FLOAT, heights);
      } else {
        gl.texImage2D(gl.TEXTURE_2D, 0, gl.RGBA8, width, height, 0, gl.RGBA, gl.UNSIGNED_BYTE, halves[name] ?? texels);
      }
    }
    const thinning = Math.min(meshCells / (Math.max(width, height) - 1), 1);
    /** @type {[number, number]} */
    const grid = [Math.ceil((width - 1) * thinning), Math.ceil((height - 1) * thinning)];
    if (String(grid) !== String(this.#grid)) {
      gl.bindBuffer(gl.ELEMENT_ARRAY_BUFFER, this.#indices);
      gl.bufferData(gl.ELEMENT_ARRAY_BUFFER, new Uint32Array(triangles(grid[0] + 2, grid[1] + 2)), gl.STATIC_DRAW);
    }
    [this.#grid, this.#size, this.#where] = [grid, [width, height], { corner, extent }];
  }

  /**
   * Clears one of the textures, and calls draw with that texture as the render target.
   * @param {"shade" | "lit"} name
   * @param {() => void} draw
   */
  paint(name, draw) {
    const gl = this.#gl;
    gl.bindFramebuffer(gl.FRAMEBUFFER, this.#target);
    gl.framebufferTexture2D(gl.FRAMEBUFFER, gl.COLOR_ATTACHMENT0, gl.TEXTURE_2D, this.#textures[name], 0);
    gl.viewport(0, 0, ...this.#size);
    gl.clear(gl.COLOR_BUFFER_BIT);
    draw();
    gl.bindFramebuffer(gl.FRAMEBUFFER, null);
    gl.bindTexture(gl.TEXTURE_2D, this.#textures[name]);
    if (name === "lit") gl.generateMipmap(gl.TEXTURE_2D);
  }

  draw() {
    const gl = this.#gl;
    gl.bindBuffer(gl.ELEMENT_ARRAY_BUFFER, this.#indices);
    gl.drawElements(gl.TRIANGLES, 6 * (this.#grid[0] + 2) * (this.#grid[1] + 2), gl.UNSIGNED_INT, 0);
  }
}

/**
 * Lists the corners of the triangles of a grid of cells.
 * @param {number} columns
 * @param {number} rows
 */
function triangles(columns, rows) {
  const indices = [];
  for (let cell = 0; cell < columns * rows; cell++) {
    const corner = cell + Math.floor(cell / columns);
    const below = corner + columns + 1;
    indices.push(corner, below, corner + 1, corner + 1, below, below + 1);
  }
  return indices;
}
