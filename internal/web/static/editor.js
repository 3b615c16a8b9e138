import { find, make } from "./dom.js";

const tokens = /(?<string>"[^"]*"|'[^']*')|(?<comment>(?<!\S)#.*)|(?<key>\w+(?=:(\s|$)))|(?<number>(?<![\w.])-?\d[\d.e]*%?(?!\w))/g;

/** The YAML pane: a transparent text area over a coloured copy of its text. */
export class Editor {
  #area = find("text", HTMLTextAreaElement);
  #highlight = find("highlight", HTMLDivElement);
  #faultLine = 0;

  /** @param {() => void} typed */
  constructor(typed) {
    this.#area.addEventListener("input", () => {
      this.#paint();
      typed();
    });
  }

  get text() {
    return this.#area.value;
  }

  set text(text) {
    const { selectionStart, selectionEnd } = this.#area;
    this.#area.value = text;
    this.#area.setSelectionRange(selectionStart, selectionEnd);
    this.#paint();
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
    const lines = this.text.split("\n").map((line, i) => make("div", { className: i + 1 === this.#faultLine ? "fault" : "" }, ...colored(line)));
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
