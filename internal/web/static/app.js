import { call, Fault, fetchTerrain } from "./api.js";
import { Controls } from "./controls.js";
import { find, make, offer, segments } from "./dom.js";
import { Editor } from "./editor.js";
import { Refiner } from "./refiner.js";
import { Storage } from "./storage.js";
import { Viewport } from "./viewport.js";

/** @type {import("./api.js").Setup} */
const setup = await (await call("setup")).json();
const status = find("status", HTMLElement);
const banner = find("error", HTMLElement);
const picker = find("presets", HTMLSelectElement);
let name = setup.name.replace(/\.[^.]*$/, "");
let typing = 0;
/** @type {import("./controls.js").Edit[]} The first is on its way to the server. */
const edits = [];

const refiner = new Refiner(show, settle);
const editor = new Editor(() => {
  clearTimeout(typing);
  typing = setTimeout(changed, 200);
});
const storage = new Storage(editor, setup, changed);
const controls = new Controls(setup.schema, edit);
const viewport = new Viewport(setup.maps, changed);

function changed() {
  showName();
  status.classList.add("busy");
  refiner.restart();
}

function showName() {
  const label = find("file-name", HTMLElement);
  label.textContent = setup.builtIn ? name : setup.name;
  label.classList.toggle("unsaved", storage.unsaved);
  document.title = `${label.textContent} · terrain`;
}

/**
 * @param {number} side
 * @param {AbortSignal} [signal]
 */
async function show(side, signal) {
  const request = { text: editor.text, name, side };
  const terrain = await fetchTerrain(request, signal);
  report();
  if (request.text === editor.text && edits.length === 0) controls.show(terrain.preset);
  await viewport.show(terrain, request, signal);
  const { width, height, cell, lowest, highest, notes } = terrain;
  const km = (/** @type {number} */ samples) => Number((((samples - 1) * cell) / 1000).toPrecision(3));
  status.textContent = `${km(width)} × ${km(height)} km · ${Math.round(lowest)} to ${Math.round(highest)} m · shown at ${width} × ${height}`;
  Object.assign(find("notes", HTMLElement), { textContent: notes.join("\n"), hidden: notes.length === 0 });
  return Math.max(width, height) === side;
}

/** @param {unknown} [error] */
function settle(error) {
  status.classList.remove("busy");
  if (error) report(error);
}

/**
 * Shows an error over the last good terrain, or with none, clears it.
 * @param {unknown} [error]
 */
function report(error) {
  const line = error instanceof Fault ? error.line : 0;
  banner.hidden = !error;
  banner.textContent = (line ? `Line ${line}: ` : "") + (error instanceof Error ? error.message : "");
  editor.markFault(line);
}

/**
 * Applies edits in order. Of a slider's many values that wait, only the last is sent.
 * @param {import("./controls.js").Edit} next
 */
async function edit(next) {
  const last = edits.at(-1);
  if (edits.length > 1 && last?.path === next.path && last.action === "set") edits.pop();
  if (edits.push(next) > 1) return;
  for (; edits.length > 0; edits.shift()) {
    try {
      const text = editor.text;
      const reply = await (await call("edit", { ...edits[0], text })).json();
      if (editor.text === text) editor.text = reply.text;
      changed();
    } catch (error) {
      report(error);
    }
  }
}

function newSeed() {
  edit({ action: "set", path: "seed", value: String(Math.floor(Math.random() * 1e6)) });
}

function save() {
  storage.save(name).then(showName, report);
}

/** @param {string} kind */
async function download(kind) {
  const button = find("open-downloads", HTMLButtonElement);
  find("downloads", HTMLElement).hidePopover();
  button.textContent = "Making…";
  try {
    const response = await call("download", { text: editor.text, name, kind });
    offer(await response.blob(), response.headers.get("Content-Disposition")?.split("=")[1] ?? kind);
  } catch (error) {
    report(error);
  }
  button.textContent = "Download";
}

for (const group of new Set(setup.downloads.map((d) => d.group))) {
  const buttons = setup.downloads.filter((d) => d.group === group).map((d) => make("button", { name: d.name, onclick: () => download(d.name) }, d.name));
  find("downloads", HTMLElement).append(make("h2", {}, group), make("div", {}, ...buttons));
}

picker.append(make("option", { value: "", hidden: true }, "Presets"), ...Object.keys(setup.presets).map((preset) => make("option", {}, preset)));
picker.addEventListener("change", () => {
  const untouched = !storage.unsaved || Object.values(setup.presets).includes(editor.text);
  if (untouched || confirm("Replace your unsaved edits with this preset?")) {
    if (setup.builtIn) name = picker.value;
    editor.text = setup.presets[picker.value] ?? "";
    changed();
  }
});

const [, yamlPanel] = segments("nav button", (button) => (document.body.dataset.panel = button.dataset.panel));
banner.addEventListener("click", () => {
  yamlPanel?.click();
  editor.showFault();
});
find("new-seed", HTMLElement).addEventListener("click", newSeed);
find("save", HTMLElement).addEventListener("click", save);
addEventListener("keydown", (event) => {
  const commanded = event.ctrlKey || event.metaKey;
  if (commanded && event.key === "s") {
    event.preventDefault();
    save();
  } else if (event.key === "n" && !commanded && event.target instanceof Element && !event.target.matches("input, textarea, select")) {
    newSeed();
  }
});
changed();
