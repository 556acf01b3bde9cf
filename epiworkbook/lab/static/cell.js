// One cell: which of its source and its view is shown.

import { Contents } from "./contents.js";
import { button, h } from "./dom.js";
import { Form } from "./form.js";
import { lab } from "./jupyter.js";
import { CONTENTS, dataOf, FORM, isExplorer, WIDGET } from "./outputs.js";
import { plainCall, quoted } from "./python.js";

const ERROR = "application/vnd.jupyter.error";
const EARLIER = "This cell builds on earlier ones. Click it, choose Run → Run All Above Selected Cell, and then press Shift+Enter.";
const ROLES = ["exercise", "answer", "help", "check", "call"];

// What the build made a cell for. A cell that someone typed has no role, and its source is never tucked away.
export function roleOf(cell) {
  const role = cell.model.getMetadata("epiworkbook");
  if (ROLES.includes(role)) return role;
  return cell.model.sharedModel.getSource().startsWith("# Solution, as typed.") ? "check" : "";
}

export class CellView {
  constructor(cell, page) {
    Object.assign(this, { cell, page, role: roleOf(cell), isAsleep: false });
    if (this.role) cell.addClass(`ew-${this.role}`);
    // A double click or a search would show all the hints at once.
    if (cell.model.type === "markdown" && this.isFixed) cell.showEditorForReadOnly = false;
    if (cell.model.type !== "code") return;
    this.status = h("p", { class: "ew-status", role: "status" });
    this.earlier = h("p", { class: "ew-note" }, EARLIER);
    this.slot = h("div");
    this.node = h("div", { class: "ew-view" }, this.slot, this.status);
    cell.model.contentChanged.connect(() => this.update(), cell);
    this.update();
    cell.ready.then(() => this.attach());
  }

  get isOurs() {
    return Boolean(this.role && this.call);
  }

  get isFixed() {
    return this.role === "help" || this.role === "exercise" || this.cell.model.sharedModel.getSource().startsWith("<details>\n<summary><b>");
  }

  get showsPython() {
    return this.page.notebook.hasClass("ew-show-python");
  }

  attach() {
    if (this.cell.isDisposed) return;
    this.cell.layout.addWidget(new lab.widgets.Widget({ node: this.node }));
    this.cell.outputArea.node.addEventListener("click", () => this.cell.hasClass("ew-asleep") && this.call && this.run());
    // JupyterLab sends no signal when a cell is opened.
    const input = this.cell.node.querySelector(".jp-Cell-inputWrapper");
    if (this.role === "check") new MutationObserver(() => this.keepShut()).observe(input, { childList: true });
    this.isAttached = true;
    this.update();
  }

  // A search opens a collapsed cell, and the notebook would save it so.
  keepShut() {
    if (this.role === "check" && !this.showsPython && this.isAttached && !this.cell.inputHidden) queueMicrotask(() => (this.cell.inputHidden = true));
  }

  update() {
    if (!this.node || this.cell.isDisposed) return;
    const { model } = this.cell;
    const source = model.sharedModel.getSource();
    if (source !== this.source) [this.source, this.call] = [source, plainCall(source)];
    const outputs = dataOf(model);
    if (!outputs.length) this.isAsleep = false;
    const saved = (type) => outputs.findLast((data) => data[type]?.version === 1)?.[type];
    const hadView = this.cell.hasClass("ew-has-view");
    const view = this.isAttached && (this.form(saved(FORM)) ?? this.contents(saved(CONTENTS)));
    const picture = outputs.find(isExplorer);
    const isAsleep = Boolean(picture) && (this.isAsleep || !picture[WIDGET]);
    const isBlank = this.isOurs && !outputs.length && this.call.kind !== "setup" && !this.isRunning;
    const lacksNames = this.page.isWorkbook && outputs.some((data) => data[ERROR]?.ename === "NameError");
    const needsEarlier = (isAsleep && !this.call) || (lacksNames && !this.role);
    const shown = view?.node ?? (needsEarlier ? this.earlier : isAsleep || isBlank ? this.waker(isAsleep) : null);
    if (shown !== this.slot.firstChild) this.slot.replaceChildren(...(shown ? [shown] : []));
    this.cell.toggleClass("ew-has-view", Boolean(view));
    this.cell.toggleClass("ew-asleep", isAsleep);
    this.cell.toggleClass("ew-tucked", this.isOurs && (this.call.kind !== "answer" || Boolean(view) || !outputs.length));
    for (const node of this.cell.node.querySelectorAll(".ew-explorer")) node.inert = isAsleep;
    if (hadView && !view) this.cell.node.querySelectorAll(".ew-fallback").forEach((node) => node.ewShow?.());
    this.keepShut();
  }

  // The form outlives its output, so that nothing moves during a check, and clearing outputs takes nothing away.
  form(data) {
    try {
      if (data && this.isAttached) {
        if (!this.madeForm?.fits(data)) this.madeForm = new Form(data, this);
        this.madeForm.judged(data);
      } else if (!this.isRunning) this.madeForm?.asked(); // the notebook itself is running the cell
      return this.call?.kind === "answer" && this.madeForm?.show(this.call) ? this.madeForm : null;
    } catch (error) {
      console.warn("epiworkbook: this saved form cannot be shown.", error);
      return (this.madeForm = null);
    }
  }

  contents(data) {
    if (data && this.isOurs) (this.madeContents ??= new Contents(this)).show(data);
    return this.call?.shape === "ew.contents()" ? this.madeContents : null;
  }

  waker(isAsleep) {
    const words = isAsleep ? "▶ Wake this picture, to move it" : this.call.kind === "answer" ? "▶ Show the questions" : "▶ Show";
    this.madeWaker ??= button("", () => this.run(), { class: "ew-wake" });
    this.madeWaker.textContent = words;
    return this.madeWaker;
  }

  fallAsleep() {
    this.isAsleep = true;
    this.update();
  }

  // Says so if `work` is slow or fails: a button that does nothing would be a puzzle.
  async busy(work, status = this.status) {
    const slow = setTimeout(() => (status.textContent = "Waiting for Python…"), 700);
    try {
      await work();
      status.textContent = "";
    } catch (error) {
      status.textContent = `That did not work. ${error.message} Nothing that you typed is lost.`;
    } finally {
      clearTimeout(slow);
    }
  }

  async run(status) {
    const hadFocus = this.madeWaker?.contains(document.activeElement);
    // The page must not jump while the output is away.
    const area = this.cell.outputArea.node;
    if (!this.cell.hasClass("ew-has-view")) area.style.minHeight = `${area.offsetHeight}px`;
    this.isRunning = true;
    await this.busy(() => this.page.kernel.run(this.cell), status);
    this.isRunning = false;
    this.update();
    setTimeout(() => (area.style.minHeight = ""), 1000);
    if (hadFocus) this.cell.node.focus({ preventScroll: true });
  }

  write(part, text) {
    const { from, to } = this.call.parts.get(part);
    this.cell.model.sharedModel.updateSource(from, to, quoted(text));
  }
}
