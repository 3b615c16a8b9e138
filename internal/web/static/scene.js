import { direction } from "./camera.js";
import { Program, SheetBuffers } from "./gpu.js";
import { Materials } from "./materials.js";
import { Props } from "./props.js";
import { shaders } from "./shaders.js";

/**
 * @typedef {import("./sheet.js").Sheet} Sheet
 * @typedef {import("./land.js").Land} Land
 * @typedef {import("./camera.js").Camera} Camera
 */

/** Trees cast no shadows on a sheet whose cells are this many metres or more, as each would be a blot. */
const coarsestShaded = 3;

/** Beyond this many metres, the ground has only the colour map's colours. */
const materialsInSight = 150;

/** Draws the land in 3D. */
export class Scene {
  #canvas;
  #gl;
  #programs;
  #props;
  #materials;
  /** @type {SheetBuffers[]} */
  #buffers = [];
  /** @type {Land | undefined} */
  #loaded;
  #litBy = "";

  /**
   * @param {HTMLCanvasElement} canvas
   * @param {WebGL2RenderingContext} gl
   */
  constructor(canvas, gl) {
    this.#canvas = canvas;
    this.#gl = gl;
    this.#programs = {
      lighting: new Program(gl, shaders.lighting),
      ground: new Program(gl, shaders.ground),
      props: new Program(gl, shaders.props),
      propShadows: new Program(gl, shaders.propShadows),
      skyDome: new Program(gl, shaders.skyDome),
    };
    this.#props = new Props(gl);
    this.#materials = new Materials(gl);
  }

  /**
   * @param {Land} land
   * @param {Camera} camera
   * @param {{sun: {azimuth: number, altitude: number}, haze: number, isWalking: boolean}} air
   */
  draw(land, camera, { sun, haze, isWalking }) {
    const [gl, canvas] = [this.#gl, this.#canvas];
    const toSun = direction(sun.azimuth, Math.min(sun.altitude, 89));
    const shared = { toSun, haze, isWalking, zScale: land.zScale, eye: camera.eye, toScreen: camera.rows };
    if (land !== this.#loaded || String(toSun) !== this.#litBy) this.#light(land, shared);

    const width = Math.round(canvas.clientWidth * devicePixelRatio);
    const height = Math.round(canvas.clientHeight * devicePixelRatio);
    if (canvas.width !== width || canvas.height !== height) Object.assign(canvas, { width, height });
    gl.viewport(0, 0, width, height);
    gl.clear(gl.COLOR_BUFFER_BIT | gl.DEPTH_BUFFER_BIT);
    if (isWalking) {
      const { right, up, back, lens } = camera;
      const toWorld = [...right.map((v) => v / lens[0]), ...up.map((v) => v / lens[1]), ...back.map((v) => -v)];
      this.#programs.skyDome.use({ ...shared, toWorld });
      gl.drawArrays(gl.TRIANGLES, 0, 3);
    }
    gl.enable(gl.DEPTH_TEST);
    const base = land.zScale * land.lowest - 0.03 * land.whole.span;
    for (const [i, buffers] of this.#buffers.slice(0, land.sheets.length).entries()) {
      const hole = holeFor(land.sheets[i + 1], land.whole);
      // Materials fade out before the widest ring ends, since only rings have their weights.
      const materialReach = i > 0 ? Math.min(materialsInSight, 0.4 * (land.sheets[1]?.span ?? 0)) : 0;
      this.#programs.ground.use({ ...shared, ...buffers.uniforms, ...this.#materials.uniforms, base, hole, materialReach });
      buffers.draw();
    }
    this.#props.draw(this.#programs.props, shared);
    gl.disable(gl.DEPTH_TEST);
  }

  /**
   * @param {Land} land
   * @param {{toSun: import("./camera.js").Vector}} shared uniforms
   */
  #light(land, shared) {
    const gl = this.#gl;
    this.#materials.load(land.assets);
    this.#props.load(land, shared.toSun);
    for (const [i, sheet] of land.sheets.entries()) {
      const buffers = (this.#buffers[i] ??= new SheetBuffers(gl));
      if (sheet !== this.#loaded?.sheets[i]) buffers.load(sheet);
      const whole = (this.#buffers[0] ?? buffers).uniforms;
      const uniforms = {
        ...shared, ...buffers.uniforms, isRing: i > 0, top: land.zScale * land.highest,
        wholeHeights: whole.heights, wholeTexels: whole.texels, wholeCell: land.whole.cells[0],
      };
      buffers.paint("shade", () => {
        if (sheet.cells[0] < coarsestShaded) this.#props.draw(this.#programs.propShadows, uniforms);
      });
      buffers.paint("lit", () => {
        this.#programs.lighting.use(uniforms);
        gl.drawArrays(gl.TRIANGLES, 0, 3);
      });
    }
    [this.#loaded, this.#litBy] = [land, String(shared.toSun)];
  }
}

/**
 * Returns the west, north, east and south of the area that a finer sheet draws instead.
 * The two sheets overlap a little, to hide the seam.
 * @param {Sheet | undefined} finer
 * @param {Sheet} whole
 */
function holeFor(finer, whole) {
  if (!finer) return [0, 0, 0, 0];
  const { corner: [west, north], extent: [width, depth], cells: [cell] } = finer;
  const overlap = 4 * cell;
  return [
    west < cell ? -overlap : west + overlap,
    north < cell ? -overlap : north + overlap,
    west + width + (west + width > whole.extent[0] - cell ? overlap : -overlap),
    north + depth + (north + depth > whole.extent[1] - cell ? overlap : -overlap),
  ];
}
