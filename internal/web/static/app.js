// Joins the parts of the page. The YAML text is the only state: every change edits it, and the rest is drawn from it.
import { Fault, fetchPreset, fetchSetup } from "./api.js";
import { Chooser } from "./chooser.js";
import { Controls } from "./controls.js";
import { find, segments } from "./dom.js";
import { offerDownloads } from "./downloads.js";
import { Drawing } from "./drawing.js";
import { Editor } from "./editor.js";
import { Edits } from "./edits.js";
import { History } from "./history.js";
import { Messages } from "./messages.js";
import { followPointer, showSize } from "./readout.js";
import { Refiner } from "./refiner.js";
import { randomSeed, seeding, Seeds } from "./seeds.js";
import { followShortcuts } from "./shortcuts.js";
import { presetsOf } from "./starters.js";
import { firstVersion, Storage } from "./storage.js";
import { Viewport } from "./viewport.js";

const setup = await fetchSetup();
const status = find("status", HTMLElement);
/** How many changes there have been, and the number of the last one that the server has parsed. */
let [changes, read] = [0, 0];
let [isReadable, hasPreset] = [true, false];

const history = new History(firstVersion(setup, setup.file));
const edits = new Edits(history, (error) => changed().then(() => error && messages.report(error)));
const editor = new Editor(typed, changed);
const [chooser, seeds] = [new Chooser(), new Seeds()];
const storage = new Storage(history, setup, (importsToo) => {
  drawing.releaseMask();
  if (importsToo) refiner.invalidate();
  changed();
});
const viewport = new Viewport(setup.maps, outdated, drawn);
const drawing = new Drawing(viewport, setup, {
  edit: (batch) => edit(batch, true),
  provide,
  added: (path) => (controls.cards.awaited = path),
  chosen: (path) => controls.cards.reveal(path),
});
const controls = new Controls(setup, { edit, provide }, drawing);
const messages = new Messages(reveal, (notes) => {
  editor.markFault(messages.fault instanceof Fault ? messages.fault.line : 0);
  controls.cards.showNotes(notes);
  drawing.noted = notes.map(({ key }) => key);
  drawing.draw();
});
const refiner = new Refiner({ show, settled, complete: (request, signal) => viewport.complete(request, signal) });

/** @type {Edits["make"]} */
function edit(batch, checked) {
  status.classList.add("busy");
  return edits.make(batch, checked);
}

/** @param {string} heightmap */
function provide(heightmap) {
  return edits.finished.then(() => storage.provide(heightmap)).catch(failed);
}

/** @param {unknown} error */
function failed(error) {
  messages.report(error);
  return false;
}

/** @param {string} step */
function typed(step) {
  drawing.releaseMask();
  history.record({ ...history.present, text: editor.text }, step);
  showFile();
}

/** Brings all of the page up to date with the text. */
async function changed() {
  const [version, change] = [history.present, ++changes];
  if (editor.text !== version.text) editor.text = version.text;
  showFile();
  status.classList.add("busy");
  const preset = await fetchPreset(version).catch((error) => error);
  if (change < read) return;
  [read, isReadable] = [change, !(preset instanceof Error)];
  messages.report(isReadable ? undefined : preset);
  if (!isReadable) return status.classList.remove("busy");
  hasPreset = true;
  seeds.see(String(preset.seed));
  viewport.showPreset(preset);
  if (change === changes && !edits.pending) {
    controls.show(preset);
    drawing.show(preset);
  }
  refiner.restart({ ...version, preset });
}

function outdated() {
  if (!hasPreset) return;
  status.classList.add("busy");
  refiner.restart();
}

function showFile() {
  const label = find("file-name", HTMLElement);
  Object.assign(label, { textContent: setup.builtIn ? history.present.name : setup.name, title: setup.path });
  label.classList.toggle("unsaved", storage.unsaved);
  document.title = `${label.textContent} · terrain`;
  find("revert", HTMLElement).hidden = !storage.unsaved;
  find("undo", HTMLButtonElement).disabled = history.past.length === 0;
  find("redo", HTMLButtonElement).disabled = history.future.length === 0;
  storage.keep();
}

/** @param {import("./api.js").Terrain} terrain */
function show(terrain) {
  showSize(terrain);
  drawing.lines = terrain.lines;
  viewport.showTerrain(terrain);
  controls.showSurfaces(terrain.surfaces);
  messages.show(terrain.notes);
}

function drawn() {
  drawing.draw();
  find("save-view", HTMLButtonElement).disabled = viewport.previewKeys().length === 0;
}

/** @param {unknown} [error] */
function settled(error) {
  if (read === changes && !edits.pending) status.classList.remove("busy");
  if (error && isReadable) messages.report(error);
  drawn();
}

/** @param {string} key */
function reveal(key) {
  controlsPanel?.click();
  controls.cards.reveal(key);
  drawing.select(key);
}

/** @param {"undo" | "redo"} way */
async function undoOrRedo(way) {
  if (way === "undo" && drawing.undoPoint()) return;
  await edits.finished;
  history[way]();
  drawing.releaseMask();
  changed();
}

function chooseSeed() {
  const choices = seeds.offer().map(({ seed, label }) => ({
    label,
    request: { ...history.present, set: [`seed=${seed}`] },
    choose: () => edit([seeding(seed)]),
  }));
  chooser.open("Pick a seed. These are drafts, so valleys will differ.", choices, chooseSeed);
}

function choosePreset() {
  const choices = presetsOf(setup.presets).map(({ name, text, label, about }) => ({
    label, about, request: { text, name },
    choose() {
      history.record({ text, name: setup.builtIn ? name : history.present.name });
      refiner.forget();
      seeds.forget();
      drawing.release();
      changed();
    },
  }));
  chooser.open("Start from a preset. Undo brings your own back.", choices);
}

/** @param {string} kind */
async function downloadRequest(kind) {
  await edits.finished;
  return { ...history.present, set: kind === "preview.png" ? viewport.previewOverrides() : [] };
}

const [controlsPanel, yamlPanel] = segments("nav button", (button) => {
  document.body.dataset.panel = button.dataset.panel;
});
const actions = {
  error() {
    const { fault } = messages;
    if (fault instanceof Fault && isReadable && /^\w+\.\d/.test(fault.key)) return reveal(fault.key);
    yamlPanel?.click();
    editor.showFault();
  },
  undo: () => undoOrRedo("undo"),
  redo: () => undoOrRedo("redo"),
  presets: choosePreset,
  seeds: chooseSeed,
  save: () => edits.finished.then(() => storage.save()).then(showFile, failed),
  "save-view": () => edit(viewport.previewKeys().map((key) => ({ action: "set", ...key }))),
};
for (const [id, action] of Object.entries(actions)) find(id, HTMLElement).addEventListener("click", action);
followShortcuts({ ...actions, reseed: () => edit([seeding(randomSeed())]) });
followPointer(find("stage", HTMLElement), viewport);
offerDownloads(setup.downloads, downloadRequest, messages);
changed();
