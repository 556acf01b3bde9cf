// One notebook's kernel: set up before its first use, and started again if it has gone.

import { lab } from "./jupyter.js";
import { keepingForm } from "./outputs.js";
import { plainCall, quoted } from "./python.js";

const GONE = ["restarting", "autorestarting", "terminating", "dead"];
const STOPPED = "Python stopped before it had answered. Try again.";

const literal = (value) => (typeof value === "string" ? quoted(value) : Number.isFinite(value) ? `${value}` : "None");
const callOf = (module, name, given) => `__import__("epiworkbook.${module}", fromlist=["_"]).${name}(${given.map(literal).join(", ")})`;

export class Kernel {
  constructor(panel, onGone) {
    this.panel = panel;
    this.session = panel.sessionContext;
    this.isSetUp = false;
    const gone = () => {
      this.isSetUp = false;
      onGone();
    };
    this.session.kernelChanged.connect((_, { oldValue }) => oldValue && gone(), panel);
    this.session.statusChanged.connect((_, status) => GONE.includes(status) && gone(), panel);
  }

  get connection() {
    return this.session.session?.kernel;
  }

  // Sends the notebook's first cell ahead of whatever comes next, if it does nothing but set the workbook up.
  setUp() {
    if (this.isSetUp || !this.connection) return;
    const cells = this.panel.content.widgets.filter((cell) => cell.model.type === "code");
    const sources = cells.map((cell) => cell.model.sharedModel.getSource()).filter((source) => source.includes("epiworkbook"));
    const isPlain = (source) => plainCall(source)?.kind === "setup";
    // In an assignment, a bare import would judge by the wrong numbers, and give verdicts that are turned off.
    const code = sources.find((source) => source.includes("ew.assignment(")) ?? sources.find(isPlain);
    this.setUpReply = null;
    if (!code || !isPlain(code)) return;
    this.isSetUp = true;
    const failed = () => (this.isSetUp = false);
    const request = this.connection.requestExecute({ code, silent: true, store_history: false, stop_on_error: false });
    this.setUpReply = request.done.then(({ content }) => (content.status === "error" ? (failed(), content) : null), () => void failed());
  }

  async ready() {
    await this.session.ready;
    if (!this.connection || this.connection.status === "dead") {
      this.starting ??= this.session.changeKernel({ name: this.panel.model.defaultKernelName || "python3" }).finally(() => (this.starting = null));
      await this.starting;
    }
    await this.connection.info;
    this.setUp();
    // With the first cell failing, a check would judge by the wrong numbers.
    const failure = await this.setUpReply;
    if (failure) throw new Error(`The notebook's first cell fails: ${failure.evalue}`);
  }

  // A restart from another window sends no signal, and shows only in that `ew` is unknown.
  async ask(send) {
    await this.ready();
    const reply = await send();
    if (reply?.ename !== "NameError" || !this.isSetUp) return reply;
    this.isSetUp = false;
    await this.ready();
    return send();
  }

  run(cell) {
    return this.ask(() => this.execute(cell));
  }

  async execute(cell) {
    if (cell.isDisposed || !plainCall(cell.model.sharedModel.getSource())) return;
    const executed = keepingForm(cell.model, () => lab.cells.CodeCell.execute(cell, this.session));
    let future = cell.outputArea.future;
    let reply = await executed.catch(() => null);
    // Running the cell again cancels this run, and answers for it.
    while (!reply && !cell.isDisposed && cell.outputArea.future !== future) {
      future = cell.outputArea.future;
      reply = await future?.done.catch(() => null);
    }
    if (!reply) throw new Error(STOPPED);
    return reply.content;
  }

  // Calls a function of the package with text or numbers, leaving no trace in the notebook.
  call(module, name, ...given) {
    return this.evaluate(callOf(module, name, given));
  }

  // Like the cell, it needs `ew`: without the first cell, the package would not know the assignment.
  preview(...given) {
    return this.evaluate(`ew and ${callOf("exercises.checking", "preview", given)}`);
  }

  async evaluate(expression) {
    const user_expressions = { value: `__import__("IPython").display.JSON(${expression})` };
    const request = { code: "", silent: true, store_history: false, user_expressions };
    const value = await this.ask(() => this.connection.requestExecute(request).done.then(({ content }) => content.user_expressions?.value, () => null));
    if (value?.status !== "ok") throw new Error(value?.evalue ?? STOPPED);
    return value.data["application/json"];
  }
}
