// Shows the workbook's answer cells as forms, and its pictures before anything is run.

import { listen } from "./documents.js";
import { h } from "./dom.js";
import { connect, lab } from "./jupyter.js";
import { addRenderers } from "./outputs.js";
import { Page } from "./page.js";

// Left alone, the notebook would take a, b or dd on a button for a command, and Ctrl+Z in a box for its own undo.
function keepKeys(event) {
  const withCtrl = event.ctrlKey || event.metaKey;
  const runs = event.key === "Enter" && (event.shiftKey || withCtrl);
  const isForNotebook = runs || event.key === "Escape" || (withCtrl && !/^[azycvx]$/i.test(event.key));
  // JupyterLab 4.4 heeds this only on the focused element itself.
  if (event.target.closest?.(".ew-view, .marking, .jp-Cell summary")) event.target.toggleAttribute("data-lm-suppress-shortcuts", !isForNotebook);
}

// Inside a cell, JupyterLab cancels the browser's own new line and undo, even where shortcuts are suppressed.
function keepEdits(event) {
  const { target } = event;
  if (target.closest?.(".ew-view, .ew-explorer, .marking") && target.closest("[data-lm-suppress-shortcuts]")) event.stopPropagation();
}

function activate(app, tracker, rendermime) {
  document.head.append(h("link", { rel: "stylesheet", href: new URL("style.css", import.meta.url).href }));
  addRenderers(rendermime);
  listen(app);
  const pages = new WeakMap();
  const open = (panel) => pages.set(panel.content, new Page(panel, app, tracker));
  // Only a listener here comes before the shortcuts of both JupyterLab and Notebook 7.
  const onKey = (event) => {
    keepKeys(event);
    pages.get(tracker.currentWidget?.content)?.enterCell(event);
  };
  window.addEventListener("keydown", onKey, true);
  window.addEventListener("beforeinput", keepEdits, true);
  tracker.forEach(open);
  tracker.widgetAdded.connect((_, panel) => open(panel));
  tracker.currentChanged.connect((_, panel) => panel && pages.get(panel.content)?.refreshContents());
  lab.notebook.NotebookActions.executionScheduled.connect((_, { notebook }) => pages.get(notebook)?.kernel.setUp());
}

export async function plugins(shared) {
  await connect(shared);
  const requires = [lab.notebook.INotebookTracker, lab.rendermime.IRenderMimeRegistry];
  return [{ id: "epiworkbook:plugin", autoStart: true, requires, activate }];
}
