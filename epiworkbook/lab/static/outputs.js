// The workbook's own kinds of output.

import { h } from "./dom.js";
import { lab, markdownFor } from "./jupyter.js";

export const FORM = "application/vnd.epiworkbook.form+json";
export const CONTENTS = "application/vnd.epiworkbook.contents+json";
export const PICTURE = "application/vnd.epiworkbook.picture+json";
export const WIDGET = "application/vnd.jupyter.widget-view+json";
const BELOW_A_LIVE_WIDGET = 20;

export const isExplorer = (data) => [data["text/plain"]].flat().join("").startsWith("Explorer: ");

export const dataOf = ({ outputs }) => Array.from({ length: outputs?.length ?? 0 }, (_, index) => outputs.get(index).data);
export const widgetIds = (cellModel) => dataOf(cellModel).flatMap((data) => data[WIDGET]?.model_id ?? []);

export function addRenderers(rendermime) {
  const markdown = markdownFor(rendermime);

  // A form stands in its cell and not in the output, which goes at each check. This is what shows without one.
  class Fallback extends lab.widgets.Widget {
    async renderModel(model) {
      this.addClass("ew-fallback");
      this.node.ewShow = () => markdown(this.node, [model.data["text/markdown"]].flat().join(""));
      if (this.isAttached) this.onAfterAttach();
    }

    onAfterAttach() {
      queueMicrotask(() => this.node.closest(".ew-has-view") || this.node.ewShow?.());
    }
  }

  // JupyterLab's own renderer drops the alt text.
  class Still extends lab.widgets.Widget {
    async renderModel({ data, metadata }) {
      const src = `data:image/png;base64,${[data["image/png"]].flat().join("")}`;
      const image = h("img", { class: "ew-still", src, alt: String(data[PICTURE]?.alt ?? "") });
      if (metadata["image/png"]?.width) image.width = metadata["image/png"].width;
      this.node.replaceChildren(image);
    }
  }

  rendermime.addFactory({ safe: true, mimeTypes: [FORM, CONTENTS], createRenderer: () => new Fallback() }, BELOW_A_LIVE_WIDGET);
  rendermime.addFactory({ safe: true, mimeTypes: [PICTURE], createRenderer: () => new Still() }, BELOW_A_LIVE_WIDGET);
}

// Running a cell empties it at once. Saved then, it would open without its questions, so they stay until the new ones come.
export function keepingForm({ outputs }, run) {
  const form = outputs.toJSON().findLast((output) => output.data?.[FORM]);
  const running = run();
  if (form) {
    outputs.add(form);
    outputs.clear(true);
  }
  return running;
}

// A saved widget has no kernel behind it, and would only say "model not found". Its picture stays.
export function dropDeadWidgets(notebookModel, cells = notebookModel.cells) {
  const wasDirty = notebookModel.dirty;
  for (const { outputs } of cells) {
    for (let index = 0; index < (outputs?.length ?? 0); index++) {
      const output = outputs.get(index).toJSON();
      const { [WIDGET]: widget, ...data } = output.data ?? {};
      if (widget && isExplorer(data)) {
        outputs.set(index, { ...output, data: { [PICTURE]: { alt: output.metadata?.["image/png"]?.alt }, ...data } });
      } else if (widget && data["text/plain"] === "Run this cell to draw.") {
        outputs.set(index, { ...output, data }); // a pad of release 0.1.0
      }
    }
  }
  notebookModel.dirty = wasDirty;
}
