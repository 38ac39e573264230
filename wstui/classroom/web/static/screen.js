// A screen of text in a <pre>. It reads the few escape codes that wstui/classroom/repaint.py writes.

const ESCAPE_OR_TEXT = /\x1b\[([\d;]*)([A-Za-z])|([^\x1b]+)/g;
// A font may lack Greek letters, arrows or blocks, and borrow wider ones. Each gets one column.
const SYMBOL = /([\u0370-\u03ff\u2010-\u2bff])/;
const BLANK = { character: " ", style: "" };
const COLUMNS = 80;
const ROWS = 24;

export class Screen {
  #cells = [];
  #x = 0;
  #y = 0;
  #colour = "";
  #attributes = new Set();
  #changedRows = new Set();

  constructor(element) {
    this.element = element;
    for (let y = 0; y < ROWS; y++) element.append(document.createElement("span"), "\n");
    this.#clear();
  }

  write(output) {
    for (const [, numbers, command, text] of output.matchAll(ESCAPE_OR_TEXT)) {
      if (text) this.#print(text);
      else this.#obey(command, numbers.split(";").map(Number));
    }
    for (const y of this.#changedRows) this.#drawRow(y);
    this.#changedRows.clear();
  }

  // The rows after these say nothing that the page does not, so page.css may hide them.
  markRepeated(pictureRows = ROWS) {
    [...this.element.children].forEach((row, y) => row.classList.toggle("repeated", y >= pictureRows));
  }

  // The column and the row under a pointer.
  cellAt({ clientX, clientY }) {
    const { left, top, width, height } = this.element.children[0].getBoundingClientRect();
    return [Math.floor(((clientX - left) / width) * COLUMNS), Math.floor((clientY - top) / height)];
  }

  #clear() {
    this.#cells = Array.from({ length: ROWS }, () => []);
    this.#changedRows = new Set(this.#cells.keys());
  }

  #print(text) {
    const style = [this.#colour, ...this.#attributes].join(" ").trim();
    for (const character of text) this.#cells[this.#y][this.#x++] = { character, style };
    this.#changedRows.add(this.#y);
  }

  #obey(command, numbers) {
    if (command === "H") {
      this.#y = (numbers[0] || 1) - 1;
      this.#x = (numbers[1] || 1) - 1;
    } else if (command === "C") {
      this.#x += numbers[0];
    } else if (command === "J") {
      this.#clear();
    } else if (command === "K") {
      this.#cells[this.#y].splice(this.#x);
      this.#changedRows.add(this.#y);
    } else if (command === "m") {
      numbers.forEach((number) => this.#setStyle(number));
    }
  }

  // Each number is a class in page.css.
  #setStyle(number) {
    if (number === 0) {
      this.#colour = "";
      this.#attributes.clear();
    } else if (number >= 30) {
      this.#colour = `s${number}`;
    } else {
      this.#attributes.add(`s${number}`);
    }
  }

  #drawRow(y) {
    const runs = [];
    for (const { character, style } of Array.from(this.#cells[y], (cell) => cell ?? BLANK)) {
      if (runs.at(-1)?.style === style) runs.at(-1).text += character;
      else runs.push({ style, text: character });
    }
    this.element.children[y].replaceChildren(...runs.map(drawRun));
  }
}

function drawRun({ style, text }) {
  const span = document.createElement("span");
  span.className = style;
  text.split(SYMBOL).forEach((part, index) => {
    const isSymbol = index % 2 === 1;
    const parent = isSymbol ? span.appendChild(document.createElement("i")) : span;
    if (part) parent.append(part);
  });
  return span;
}
