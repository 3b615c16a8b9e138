import { find, make } from "./dom.js";

const tokens = /(?<string>"[^"]*"|'[^']*')|(?<comment>(?<!\S)#.*)|(?<key>\w+(?=:(\s|$)))|(?<number>(?<![\w.])-?\d[\d.e]*%?(?!\w))/g;

/** Pauses in typing, in milliseconds. The first ends an undo step, and the second sends the text to be parsed. */
const [stepPause, restPause] = [1000, 200];

/** The YAML pane: a transparent text area over a coloured copy of its text. */
export class Editor {
  #area = find("text", HTMLTextAreaElement);
  #highlight = find("highlight", HTMLDivElement);
  #faultLine = 0;
  /** @type {Set<number>} the indices of the lines that the page's last edit changed */
  #changedLines = new Set();

  /**
   * @param {(step: string) => void} typed is called for each key; keys with no long pause between share an undo step
   * @param {() => void} rested is called when the typing pauses
   */
  constructor(typed, rested) {
    let [step, last, timer] = [0, 0, 0];
    this.#area.addEventListener("input", ({ timeStamp }) => {
      if (timeStamp - last > stepPause) step++;
      [last, this.#changedLines] = [timeStamp, new Set()];
      this.#paint();
      typed(`typing ${step}`);
      clearTimeout(timer);
      timer = setTimeout(rested, restPause);
    });
  }

  get text() {
    return this.#area.value;
  }

  /** Replaces the text. It highlights the new lines, unless most lines are new, and scrolls to the first. */
  set text(text) {
    const { selectionStart, selectionEnd } = this.#area;
    const [old, lines] = [new Set(this.text.split("\n")), text.split("\n")];
    const fresh = [...lines.keys()].filter((i) => !old.has(lines[i] ?? ""));
    this.#changedLines = new Set(fresh.length < lines.length / 2 ? fresh : []);
    this.#area.value = text;
    this.#area.setSelectionRange(selectionStart, selectionEnd);
    this.#paint();
    this.#highlight.querySelector(".changed")?.scrollIntoView({ block: "nearest" });
  }

  /** @param {number} line from 1, or 0 for none */
  markFault(line) {
    if (line === this.#faultLine) return;
    this.#faultLine = line;
    this.#paint();
  }

  showFault() {
    const end = this.text.split("\n", this.#faultLine).join("\n").length;
    this.#area.focus();
    this.#area.setSelectionRange(end, end);
    this.#highlight.children[this.#faultLine - 1]?.scrollIntoView({ block: "nearest" });
  }

  #paint() {
    const lines = this.text.split("\n").map((line, i) => {
      const className = i + 1 === this.#faultLine ? "fault" : this.#changedLines.has(i) ? "changed" : "";
      return make("div", { className }, ...colored(line));
    });
    this.#highlight.replaceChildren(...lines);
  }
}

/** @param {string} line */
function* colored(line) {
  let done = 0;
  for (const match of line.matchAll(tokens)) {
    const className = Object.entries(match.groups ?? {}).find(([, text]) => text)?.[0];
    yield line.slice(done, match.index);
    yield make("span", { className }, match[0]);
    done = match.index + match[0].length;
  }
  yield line.slice(done);
}
