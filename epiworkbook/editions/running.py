"""Runs a notebook, and keeps of its outputs only what reads well with no kernel."""

import re
import tempfile

from .notebook import Notebook, assemble

_WIDGET_VIEW = "application/vnd.jupyter.widget-view+json"
_SECONDS_A_CELL = 300
UNCOMPARED = "nbval-ignore-output"


def run(unrun: Notebook, name: str) -> Notebook:
    from nbclient import NotebookClient
    from nbclient.exceptions import CellExecutionError
    from nbformat import from_dict

    notebook = from_dict(unrun)
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        client = NotebookClient(
            notebook,
            timeout=_SECONDS_A_CELL,
            extra_arguments=["--log-level=ERROR"],
            record_timing=False,
            store_widget_state=False,
            coalesce_streams=True,
            resources={"metadata": {"path": folder}},
        )
        try:
            client.execute()
        except CellExecutionError as error:
            traceback = re.sub(r"\x1b\[[0-9;]*m", "", str(error))
            raise ValueError(f"{name} does not run. {traceback}") from None
    for cell in notebook.cells:
        for output in cell.get("outputs", []):
            if output.get("name") == "stderr":
                raise ValueError(f"{name}: this cell gives a warning.\n{cell.source}\n{output.text}")
            # Without its kernel a widget shows "model not found", and its still picture does not.
            was_live = output.get("data", {}).pop(_WIDGET_VIEW, None) is not None
            # The bytes of a drawing depend on the machine.
            if was_live or "data:image/" in output.get("data", {}).get("text/markdown", ""):
                cell.metadata["tags"] = [UNCOMPARED]
    return assemble(notebook.cells, notebook.metadata.get("epiworkbook_edition"))
