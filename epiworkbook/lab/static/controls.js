// What a student answers with. Each has a `node`, is told the cell's text by `show`, and gives its own to `part.write`.

import { button, h, isEnter, newId, onEnter } from "./dom.js";
import { Pad } from "./pad.js";
import { Steps } from "./steps.js";

const RAW = { autocomplete: "off", spellcheck: false, autocapitalize: "off" };
const LONGEST_PAUSE_MS = 600;

function symbolButtons(symbols = [], target) {
  const insert = (symbol) => () => {
    const box = target();
    const isJoined = /[\p{L}\p{N}]/u.test(box.value[box.selectionStart - 1] ?? "") && /^[A-Za-z]/.test(symbol);
    box.setRangeText(isJoined ? ` ${symbol}` : symbol, box.selectionStart, box.selectionEnd, "end");
    box.focus();
    box.dispatchEvent(new Event("input"));
  };
  // They can all be typed, so they would only lengthen the way to Check by keyboard.
  const keys = symbols.map(String).map((symbol) => button(symbol, insert(symbol), { tabIndex: -1, "aria-label": `Insert ${symbol}` }));
  return keys.length ? h("div", { class: "ew-row ew-symbols" }, ...keys) : null;
}

class Box {
  constructor(part, checker) {
    this.box = h("input", { ...RAW, type: "text", placeholder: part.data.how, "aria-labelledby": part.labelId });
    this.box.oninput = () => part.write(this.box.value);
    this.box.onkeydown = onEnter(() => part.check());
    this.node = h("div", {}, h("div", { class: "ew-row" }, this.box, checker), symbolButtons(part.data.symbols, () => this.box));
  }

  show(text) {
    this.box.value = text.trim().replace(/\s*\n\s*/g, "; ");
  }
}

class Options {
  constructor(part, checker) {
    const { options, several } = part.data;
    const name = newId();
    const letter = (index) => String.fromCharCode(65 + index);
    const onchange = () => part.write(this.boxes.filter((box) => box.checked).map((box) => box.value).join(" "));
    const onkeydown = onEnter(() => part.check());
    this.boxes = options.map((_, index) => h("input", { type: several ? "checkbox" : "radio", name, value: letter(index), onchange, onkeydown }));
    const rows = options.map((text, index) => h("label", { class: "ew-option" }, this.boxes[index], h("b", {}, `${letter(index)}.`), part.form.text(text)));
    this.typed = h("p", { class: "ew-note" });
    this.node = h("div", {}, ...rows, this.typed, h("div", { class: "ew-row" }, checker));
  }

  show(text) {
    const letters = text.toUpperCase().replace(/\bAND\b|[\s,;().]/g, "");
    const isLetters = [...letters].every((letter) => this.boxes.some((box) => box.value === letter));
    for (const box of this.boxes) box.checked = isLetters && letters.includes(box.value);
    this.typed.textContent = isLetters ? "" : `Typed in the cell: ${text}`;
    for (const box of this.boxes) box.onclick = () => (this.typed.textContent = "");
  }
}

// A derivation or a list of flows. Enter goes on to a new line, and on an empty last line it checks.
class Lines {
  constructor(part, checker) {
    this.part = part;
    this.list = h("ol", { class: "ew-lines" });
    const more = button("Add a line", () => this.add("", this.list.lastChild).focus());
    const symbols = symbolButtons(part.data.symbols, () => (this.latest?.isConnected ? this.latest : this.boxes.at(-1)));
    const tip = h("span", { class: "ew-note" }, "Enter starts a new line. On an empty line, it checks.");
    this.node = h("div", {}, this.list, symbols, h("div", { class: "ew-row" }, checker, more, tip));
  }

  get boxes() {
    return [...this.list.querySelectorAll("input")];
  }

  add(text, after) {
    const box = h("input", { ...RAW, type: "text", value: text });
    box.oninput = () => this.write();
    box.onfocus = () => (this.latest = box);
    box.onkeydown = (event) => this.key(event, box);
    box.onpaste = (event) => this.paste(event, box);
    const row = h("li", {}, box);
    after ? after.after(row) : this.list.append(row);
    this.number();
    return box;
  }

  number() {
    this.boxes.forEach((box, index) => {
      box.setAttribute("aria-label", `Line ${index + 1}`);
      box.placeholder = index ? "" : this.part.data.how;
    });
  }

  key(event, box) {
    const index = this.boxes.indexOf(box);
    const neighbour = this.boxes[index + ({ ArrowUp: -1, ArrowDown: 1 }[event.key] ?? NaN)];
    if (neighbour) neighbour.focus();
    else if (isEnter(event) && !box.value.trim()) this.part.check();
    else if (isEnter(event) && !event.ctrlKey) {
      const next = this.boxes[index + 1];
      (next && !next.value ? next : this.add("", box.parentNode)).focus();
      this.write();
    } else if (event.key === "Backspace" && !box.value && index) {
      this.boxes[index - 1].focus();
      box.parentNode.remove();
      this.number();
      this.write();
    } else return;
    event.preventDefault();
  }

  // A box holds one line, and would run pasted lines together.
  paste(event, box) {
    const [first, ...more] = event.clipboardData.getData("text").trim().split(/\r?\n/);
    if (!more.length) return;
    event.preventDefault();
    box.setRangeText(first, box.selectionStart, box.selectionEnd, "end");
    more.reduce((last, line) => this.add(line, last.parentNode), box).focus();
    this.write();
  }

  write() {
    this.part.write(this.boxes.map((box) => box.value).join("\n").trimEnd());
  }

  show(text) {
    const lines = text.trimEnd().split("\n");
    const first = Math.max(0, lines.findIndex((line) => line.trim()));
    this.list.replaceChildren();
    for (const line of lines.slice(first)) this.add(line.trim());
    while (this.boxes.length < 3) this.add("");
  }

  mark(verdict) {
    const filled = this.boxes.filter((box) => box.value.trim());
    for (const box of this.boxes) box.setAttribute("aria-invalid", box === filled[verdict?.line - 1]);
  }
}

class Proof {
  constructor(part, checker) {
    this.part = part;
    this.box = h("textarea", { rows: 6, placeholder: part.data.how, "aria-labelledby": part.labelId });
    this.preview = h("div", { class: "ew-preview", role: "group", "aria-label": "How your text will look" });
    this.box.oninput = () => {
      part.write(this.box.value);
      // Typesetting a long proof would hold up the next key, so it waits for a pause.
      clearTimeout(this.pause);
      this.pause = setTimeout(() => this.typeset(), Math.min(this.box.value.length, LONGEST_PAUSE_MS));
    };
    checker.textContent = "Keep";
    this.node = h("div", {}, this.box, this.preview, h("div", { class: "ew-row" }, checker), part.data.rubric && this.rubric());
  }

  // The ticks are the learner's own opinion, so they stay beside the answer and count for no grade.
  rubric() {
    const { model } = this.part.view.cell;
    const { rubric, name } = this.part.data;
    const saved = () => Object(model.getMetadata("epiworkbook_ticks"));
    const total = h("p", { class: "ew-note", role: "status" });
    const points = (items) => items.reduce((sum, [, worth]) => sum + Number(worth), 0);
    const show = () => {
      boxes.forEach((box, index) => (box.checked = saved()[name]?.[index] === true));
      total.textContent = `You give yourself ${points(rubric.filter((_, index) => boxes[index].checked))} of ${points(rubric)}.`;
    };
    const onchange = () => model.setMetadata("epiworkbook_ticks", { ...saved(), [name]: boxes.map((box) => box.checked) });
    const boxes = rubric.map(() => h("input", { type: "checkbox", onchange }));
    const rows = rubric.map(([text], index) => h("label", { class: "ew-option" }, boxes[index], this.part.form.text(text)));
    model.metadataChanged.connect(show, this.part.view.cell);
    show();
    return h("details", { class: "ew-rubric" }, h("summary", {}, "Mark it yourself, when you have finished"), ...rows, total);
  }

  typeset() {
    // As in the instructor's view, a student's HTML is text.
    this.part.view.page.markdown(this.preview, this.box.value.replace(/(\$\$[^]+?\$\$|\$[^$]+\$|`[^`]+`)|</g, (all, kept) => kept ?? "&lt;"));
  }

  show(text) {
    this.box.value = text;
    this.typeset();
  }
}

class Drawing {
  constructor(part, checker) {
    this.pad = new Pad(part.data.pad, (text) => part.write(text), checker);
    this.node = this.pad.node;
  }

  show(text) {
    this.pad.show(text);
  }

  mark(verdict) {
    this.pad.mark(verdict?.picture);
  }
}

export const CONTROLS = { box: Box, options: Options, lines: Lines, proof: Proof, steps: Steps, drawing: Drawing };
