// Prints what the Khronos validator has to say about each GLB file, as JSON.
const fs = require("node:fs");
const validator = require("gltf-validator");

async function main(files) {
  const reports = {};
  for (const file of files) {
    const report = await validator.validateBytes(new Uint8Array(fs.readFileSync(file)));
    reports[file] = { ...report.issues, triangles: report.info?.totalTriangleCount };
  }
  console.log(JSON.stringify(reports));
}

main(process.argv.slice(2));
