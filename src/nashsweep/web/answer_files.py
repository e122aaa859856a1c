"""An answer's downloads. They come with it, so that they are the very answer on the screen."""

import tempfile
from collections.abc import Callable, Iterable
from pathlib import Path
from typing import Any

from nashsweep.present.document import Showing
from nashsweep.present.showing import answer_lines
from nashsweep.timing import Stop
from nashsweep.web.page_task import PageTask
from nashsweep.web.views import DECIMALS

_PART = 2**20  # characters; a browser cannot hold a very long file in one string


def send_files(task: PageTask, answer: object, **more: Any) -> bool:
    """Each with fractions, and then with decimals. False if that was stopped."""
    task.begin("Writing the downloads")
    try:
        for prefix, decimals in (("", None), ("rounded ", DECIMALS)):
            for kind, style in (("json", "json"), ("tex", "latex")):
                _send(task, prefix + kind, answer_lines(answer, Showing(decimals, style, **more)))
    except Stop:
        task.note("Stopped before all downloads were written.")
        return False
    return True


def _send(task: PageTask, kind: str, lines: Iterable[str]) -> None:
    part, size = list[str](), 0
    for line in lines:
        task.check_time()
        part.append(line + "\n")
        if (size := size + len(line)) > _PART:
            task.tell(part={kind: "".join(part)})
            part, size = [], 0
    task.tell(files={kind: "".join(part)})


def send_certificate(task: PageTask, solve: Callable[..., object]) -> None:
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "certificate.json")
        solve(certificate=path, progress=task.progress)
        task.check_time()  # after a stop, the file would have no proof
        task.tell(file=path.read_text(encoding="utf-8"))
