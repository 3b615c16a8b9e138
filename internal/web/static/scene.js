import { direction, Orbit } from "./orbit.js";
import { drawing, lighting } from "./shaders.js";

/** The mesh has at most this many cells a side. Light and colour keep every sample. */
const meshCells = 512;
const units = { heights: 0, texels: 1, lit: 2 };

/** The terrain in 3D. */
export class Scene {
  #canvas;
  #gl;
  #orbit;
  #programs;
  #sun = direction(250, 25);
  #frame = 0;
  #needsLight = false;
  /** @type {{size: [number, number], grid: [number, number], top: number, level: number} | undefined} */
  #shape;

  /**
   * @param {HTMLCanvasElement} canvas
   * @param {WebGL2RenderingContext} gl
   */
  constructor(canvas, gl) {
    this.#canvas = canvas;
    this.#gl = gl;
    this.#programs = { lighting: link(gl, lighting), drawing: link(gl, drawing), target: gl.createFramebuffer() };
    for (const unit of Object.values(units)) {
      const smooth = unit === units.lit;
      gl.activeTexture(gl.TEXTURE0 + unit);
      gl.bindTexture(gl.TEXTURE_2D, gl.createTexture());
      gl.texParameteri(gl.TEXTURE_2D, gl.TEXTURE_MIN_FILTER, smooth ? gl.LINEAR_MIPMAP_LINEAR : gl.NEAREST);
      gl.texParameteri(gl.TEXTURE_2D, gl.TEXTURE_MAG_FILTER, smooth ? gl.LINEAR : gl.NEAREST);
      gl.texParameteri(gl.TEXTURE_2D, gl.TEXTURE_WRAP_S, gl.CLAMP_TO_EDGE);
      gl.texParameteri(gl.TEXTURE_2D, gl.TEXTURE_WRAP_T, gl.CLAMP_TO_EDGE);
    }
    // The lit texture is the last, and stays active.
    const anisotropy = gl.getExtension("EXT_texture_filter_anisotropic");
    if (anisotropy) gl.texParameterf(gl.TEXTURE_2D, anisotropy.TEXTURE_MAX_ANISOTROPY_EXT, 4);
    gl.bindFramebuffer(gl.FRAMEBUFFER, this.#programs.target);
    gl.framebufferTexture2D(gl.FRAMEBUFFER, gl.COLOR_ATTACHMENT0, gl.TEXTURE_2D, gl.getParameter(gl.TEXTURE_BINDING_2D), 0);
    gl.bindBuffer(gl.ELEMENT_ARRAY_BUFFER, gl.createBuffer());
    gl.enable(gl.DEPTH_TEST);
    this.#orbit = new Orbit(canvas, () => this.#redraw());
    new ResizeObserver(() => this.#redraw()).observe(canvas);
  }

  /** @param {import("./api.js").Terrain} terrain */
  show({ width, height, cell, lowest, highest, heights, texels, preset }) {
    const gl = this.#gl;
    const cells = Math.max(width, height) - 1;
    const scale = preset.mesh.exaggeration / (cells * cell);
    const scaled = heights.map((z) => (z - lowest) * scale);
    gl.activeTexture(gl.TEXTURE0 + units.heights);
    gl.texImage2D(gl.TEXTURE_2D, 0, gl.R32F, width, height, 0, gl.RED, gl.FLOAT, scaled);
    for (const unit of [units.texels, units.lit]) {
      gl.activeTexture(gl.TEXTURE0 + unit);
      gl.texImage2D(gl.TEXTURE_2D, 0, gl.RGBA8, width, height, 0, gl.RGBA, gl.UNSIGNED_BYTE, texels);
    }
    const thinning = Math.min(meshCells / cells, 1);
    /** @type {[number, number]} */
    const grid = [Math.ceil((width - 1) * thinning), Math.ceil((height - 1) * thinning)];
    if (String(grid) !== String(this.#shape?.grid)) gl.bufferData(gl.ELEMENT_ARRAY_BUFFER, triangles(grid[0] + 2, grid[1] + 2), gl.STATIC_DRAW);
    this.#shape = { size: [width, height], grid, top: (highest - lowest) * scale, level: ((highest - lowest) * scale) / 3 - 0.03 };
    this.#needsLight = true;
    this.#redraw();
  }

  /**
   * @param {number} azimuth
   * @param {number} altitude
   */
  setSun(azimuth, altitude) {
    this.#sun = direction(azimuth, Math.min(altitude, 89));
    this.#needsLight = true;
    this.#redraw();
  }

  #redraw() {
    if (this.#frame) return;
    this.#frame = requestAnimationFrame(() => {
      this.#frame = 0;
      if (this.#canvas.clientWidth > 0) this.#draw();
    });
  }

  /**
   * Makes a program current, and returns a function that finds its uniforms.
   * @param {WebGLProgram} program
   */
  #use(program) {
    const gl = this.#gl;
    const uniform = (/** @type {string} */ name) => gl.getUniformLocation(program, name);
    gl.useProgram(program);
    for (const [name, unit] of Object.entries(units)) gl.uniform1i(uniform(name), unit);
    gl.uniform3fv(uniform("toSun"), this.#sun);
    return uniform;
  }

  #draw() {
    if (!this.#shape) return;
    const [gl, canvas, { size, grid, top, level }] = [this.#gl, this.#canvas, this.#shape];
    if (this.#needsLight) {
      this.#needsLight = false;
      gl.bindFramebuffer(gl.FRAMEBUFFER, this.#programs.target);
      gl.viewport(0, 0, ...size);
      gl.uniform1f(this.#use(this.#programs.lighting)("top"), top);
      gl.drawArrays(gl.TRIANGLES, 0, 3);
      gl.generateMipmap(gl.TEXTURE_2D);
    }
    const [width, height] = [Math.round(canvas.clientWidth * devicePixelRatio), Math.round(canvas.clientHeight * devicePixelRatio)];
    if (canvas.width !== width || canvas.height !== height) Object.assign(canvas, { width, height });
    gl.bindFramebuffer(gl.FRAMEBUFFER, null);
    gl.viewport(0, 0, width, height);
    gl.clear(gl.COLOR_BUFFER_BIT | gl.DEPTH_BUFFER_BIT);
    const uniform = this.#use(this.#programs.drawing);
    const { eye, rows } = this.#orbit.camera(width / height, level);
    gl.uniformMatrix4fv(uniform("toScreen"), true, rows);
    gl.uniform3fv(uniform("eye"), eye);
    gl.uniform2fv(uniform("grid"), grid);
    gl.uniform2fv(uniform("extent"), size.map((n) => (n - 1) / (Math.max(...size) - 1)));
    gl.drawElements(gl.TRIANGLES, 6 * (grid[0] + 2) * (grid[1] + 2), gl.UNSIGNED_INT, 0);
  }
}

/**
 * @param {number} columns
 * @param {number} rows
 */
function triangles(columns, rows) {
  const indices = new Uint32Array(6 * columns * rows);
  for (let cell = 0; cell < columns * rows; cell++) {
    const corner = cell + Math.floor(cell / columns);
    const below = corner + columns + 1;
    indices.set([corner, below, corner + 1, corner + 1, below, below + 1], 6 * cell);
  }
  return indices;
}

/**
 * @param {WebGL2RenderingContext} gl
 * @param {{vertex: string, fragment: string}} sources
 */
function link(gl, { vertex, fragment }) {
  const program = gl.createProgram();
  for (const [type, source] of new Map([[gl.VERTEX_SHADER, vertex], [gl.FRAGMENT_SHADER, fragment]])) {
    const shader = gl.createShader(type);
    if (!shader) throw new Error("WebGL has stopped");
    gl.shaderSource(shader, source);
    gl.compileShader(shader);
    gl.attachShader(program, shader);
  }
  gl.linkProgram(program);
  if (!gl.getProgramParameter(program, gl.LINK_STATUS)) throw new Error(gl.getProgramInfoLog(program) ?? "a shader is faulty");
  return program;
}
