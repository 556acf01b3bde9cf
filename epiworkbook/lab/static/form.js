// An answer cell as a form. The cell's source holds the answers, and its output the questions and verdicts.

import { CONTROLS } from "./controls.js";
import { button, h, newId } from "./dom.js";

// Saving sorts the keys, and the kernel does not.
const sorted = (_, value) => (value?.constructor === Object ? Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1))) : value);
const questionsOf = (data) => JSON.stringify({ ...data, verdicts: null }, sorted);
const isBlank = (text) => ["", "...", "…"].includes(text.trim());

export class Form {
  constructor(data, view) {
    Object.assign(this, { data, view, questions: questionsOf(data) });
    const text = (source) => this.text(source);
    this.parts = data.parts.map((part) => new Part(part, this));
    const another = () => view.page.tryAnother(view.cell, data.exercise, data.again);
    this.node = h(
      "div",
      { class: "ew-form", "data-exercise": data.exercise, "data-variant": data.variant ?? "" },
      data.before && text(data.before),
      ...this.parts.map((part) => part.node),
      data.after && text(data.after),
      data.again?.length && button("Try another", another, { class: "ew-another", title: "The same exercise with other numbers" }),
    );
  }

  text(source, properties = {}) {
    const node = h("div", properties);
    this.view.page.markdown(node, source);
    return node;
  }

  fits(data) {
    return data === this.data || questionsOf(data) === this.questions;
  }

  judged(data) {
    for (const part of this.parts) part.judged(data.verdicts?.[part.name]);
  }

  // The cell is about to be run, which judges every part as it stands now.
  asked() {
    for (const part of this.parts) part.isTypedLate = false;
  }

  // Whether this is the form of that call. If so, it now shows the call's answers.
  show(call) {
    const { exercise, variant } = this.data;
    const isSame = call.exercise === exercise && call.variant === variant && call.parts.size === this.parts.length;
    if (!isSame || !this.parts.every((part) => call.parts.has(part.name))) return false;
    for (const part of this.parts) part.show(call.parts.get(part.name));
    return true;
  }
}

class Part {
  constructor(data, form) {
    Object.assign(this, { data, form, view: form.view, name: data.name, labelId: newId() });
    this.reading = h("div", { class: "ew-reading" });
    this.feedback = h("div", { class: "ew-feedback", role: "status" });
    this.status = h("p", { class: "ew-status", role: "status" });
    const checker = button(form.data.checks ? "Check" : "Keep", () => this.check(), { class: "ew-main" });
    this.control = new CONTROLS[data.control](this, checker);
    const question = form.text(data.text, { id: this.labelId });
    const group = { class: "ew-part", "data-part": data.name, role: "group", "aria-labelledby": this.labelId };
    this.node = h("div", group, question, this.control.node, this.reading, this.feedback, this.status);
  }

  // From the cell to the form.
  show({ text, isText }) {
    this.isText = isText;
    if (text === this.value) return;
    this.isTypedLate = false;
    this.value = text;
    this.control.show(isBlank(text) ? "" : text);
    this.reading.replaceChildren();
    this.showVerdict();
  }

  // From the form to the cell.
  write(text) {
    if (text === this.value) return;
    this.value = text;
    // A check that waits for the kernel to start will take this text along, though nobody asked.
    this.isTypedLate = this.view.isRunning;
    this.view.write(this.name, text);
    this.showVerdict();
    this.preview();
  }

  // From a button of the form to the cell and the control.
  set(text) {
    this.control.show(text);
    this.write(text);
  }

  async check() {
    const checking = (this.checking = { value: this.value });
    this.wasChecked = true;
    this.form.asked();
    this.showVerdict();
    const wasShown = this.scrollToVerdict();
    await this.view.run(this.status);
    if (this.checking !== checking || this.view.cell.isDisposed) return;
    this.checking = null;
    this.showVerdict();
    if (!this.currentVerdict && this.value === checking.value) await this.preview(); // for isAbout
    if (!wasShown) this.scrollToVerdict();
    this.view.page.progressChanged();
  }

  // Whether there is one.
  scrollToVerdict() {
    if (this.feedback.firstChild) setTimeout(() => this.feedback.scrollIntoView({ block: "nearest" }), 60);
    return Boolean(this.feedback.firstChild);
  }

  judged(verdict) {
    if (JSON.stringify(verdict?.answer) !== JSON.stringify(this.verdict?.answer)) this.judgedLiteral = undefined;
    this.verdict = verdict;
    this.showVerdict();
  }

  // A verdict is shown only beside the answer that it is about. The preview's stands in while the cell runs.
  get currentVerdict() {
    if (this.value === undefined) return null;
    const isAsked = !this.isTypedLate && (this.wasChecked || this.verdict?.status !== "unanswered");
    if (this.verdict && isAsked && this.isAbout(this.verdict.answer)) return this.verdict;
    return this.checking?.value === this.value ? this.previewedVerdict : null;
  }

  get previewedVerdict() {
    return (this.previewed?.value === this.value && this.previewed.verdict) || null;
  }

  // Whether a checked answer is what the cell holds now.
  isAbout(answer) {
    if (answer === null) return isBlank(this.value);
    // Text may have been stored otherwise, as when it is too long. The preview knows how.
    if (this.isText) return typeof answer === "string" && (answer.trim() === this.value.trim() || answer === this.previewedVerdict?.answer);
    if (typeof answer === "number") return answer === Number.parseFloat(this.value.replaceAll("_", ""));
    // A list that was typed into the cell. It may have been edited before it was saved, so a saved one must look the same.
    const items = (text) => text.replace(/[\s"'()[\]{}]/g, "");
    if (!this.view.cell.outputArea.future && items(this.value) !== items(JSON.stringify(answer))) return false;
    const literal = this.value.replace(/\s/g, "");
    return literal === (this.judgedLiteral ??= literal);
  }

  showVerdict() {
    const verdict = this.currentVerdict;
    const shown = JSON.stringify(verdict, sorted);
    if (shown === this.shownVerdict) return;
    this.shownVerdict = shown;
    this.control.mark?.(verdict);
    this.feedback.dataset.status = verdict?.status ?? "";
    this.feedback.replaceChildren(...(verdict ? [this.form.text(verdict.text), this.readings(verdict)] : []));
    if (verdict) this.reading.replaceChildren();
  }

  readings({ readings = [] }) {
    const choose = (text) => () => {
      this.set(text);
      this.control.node.querySelector("input, textarea")?.focus();
      this.check();
    };
    const option = ({ text, shown }) => h("button", { type: "button", onclick: choose(String(text)), "aria-label": `I mean ${text}` }, this.form.text(shown));
    return h("div", { class: "ew-row ew-readings" }, ...readings.map(option));
  }

  // Fetches the reading, and the verdict for Check to show. One request at a time, always for the newest text.
  async preview() {
    if (this.isPreviewing) return;
    this.isPreviewing = true;
    const { exercise, variant } = this.form.data;
    for (let asked; asked !== this.value; ) {
      asked = this.value;
      const read = isBlank(asked) ? {} : await this.view.page.kernel.preview(exercise, variant, this.name, asked).catch(() => ({}));
      this.previewed = { value: asked, verdict: read.verdict };
      this.showVerdict();
      if (this.currentVerdict || !this.data.previews) continue;
      this.reading.classList.toggle("ew-unread", !read.isRead);
      await this.view.page.markdown(this.reading, read.text);
    }
    this.isPreviewing = false;
  }
}
