// Draws GLB files with three.js, and reports what they hold.
import * as THREE from "three";
import { GLTFLoader } from "three/addons/loaders/GLTFLoader.js";

/**
 * Lists a line for each vertex of the ground, the water and the bridges, and for each pad and tree.
 * @param {THREE.Object3D} level
 * @returns {string}
 */
function describe(level) {
  const lines = [];
  /** @type {(kind: string, at: THREE.Vector3, more?: string) => void} */
  const print = (kind, at, more = "") => void lines.push(`${kind} ${at.toArray().join(" ")} ${more}`);
  /** @type {(thing: THREE.Object3D) => {vertex: THREE.Vector3, mesh: THREE.Mesh}[]} */
  const vertices = (thing) => thing.getObjectsByProperty("isMesh", true).flatMap((mesh) => {
    const positions = mesh.geometry.attributes.position;
    return Array.from({ length: positions.count }, (_, i) => ({ vertex: new THREE.Vector3().fromBufferAttribute(positions, i), mesh }));
  });
  for (const group of level.children) {
    const name = group.userData.name;
    if (name === "pads") {
      group.children.forEach((pad) => print("pad", pad.position, encodeURIComponent(pad.userData.name)));
    } else if (group.isMesh || name === "bridges") {
      const kind = { bridges: "bridge", water: "water", surround: "surround" }[name] ?? "ground";
      vertices(group).forEach(({ vertex, mesh }) => print(kind, mesh.localToWorld(vertex)));
    } else {
      const tip = vertices(group.children[0]).reduce((best, next) => (next.vertex.x > best.vertex.x ? next : best)).vertex;
      for (const node of group.children) {
        const mesh = node.getObjectByProperty("isMesh", true);
        for (let i = 0; i < (mesh.isInstancedMesh ? mesh.count : 1); i++) {
          const instance = new THREE.Matrix4();
          if (mesh.isInstancedMesh) mesh.getMatrixAt(i, instance);
          print("tip", mesh.localToWorld(tip.clone().applyMatrix4(instance)));
        }
      }
    }
  }
  return lines.join("\n") + "\n";
}

/**
 * @param {string[]} urls
 * @param {number[]} eye
 * @param {number[]} focus
 * @returns {Promise<{lines: string, picture: string}>} The picture is a PNG in base 64, and clear where nothing was drawn.
 */
window.survey = async (urls, eye, focus) => {
  const [width, height] = [800, 500];
  const scene = new THREE.Scene();
  let lines = "";
  for (const url of urls) {
    const level = (await new GLTFLoader().loadAsync(url)).scene;
    scene.add(level).updateMatrixWorld();
    lines += describe(level);
  }
  const sun = new THREE.DirectionalLight(0xfff4e0, 3);
  sun.position.set(-1, 1, 1);
  scene.add(sun, new THREE.HemisphereLight(0xcfe0ff, 0x504838, 1.5));
  const camera = new THREE.PerspectiveCamera(50, width / height, 1, 20000);
  camera.position.fromArray(eye);
  camera.lookAt(new THREE.Vector3().fromArray(focus));
  const renderer = new THREE.WebGLRenderer({ alpha: true });
  renderer.setSize(width, height);
  renderer.render(scene, camera);
  return { lines, picture: renderer.domElement.toDataURL().split(",")[1] };
};
